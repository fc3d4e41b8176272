using Polyserial.Engine.Inference;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix;

/// <summary>A row's influence on a statistic of a table, which is that of its cell.</summary>
/// <param name="task">The table's columns.</param>
/// <param name="fit">Its fit.</param>
/// <param name="byCell">Each cell's influence; null for that on ρ.</param>
internal sealed class CellInfluence(PairTask task, TableFit fit, double[]? byCell = null)
    : PairInfluence(fit.Table.Total)
{
    public override double OwnVariance => OwnCovariance(this);

    public override double? VarianceOfIndependentRows => TableSolver.Covariance(fit.Table, ByCell, ByCell);

    private ReadOnlySpan<double> ByCell => byCell is null ? fit.Influence : byCell;

    private int Width => fit.Table.Second.Codes.Levels.Length + 1;

    /// <summary>By the columns' ranks, with NaN for a missing value. Few runs need it.</summary>
    private double[] ByRanks => field ??= SpreadOverRanks();

    /// <summary>The covariance of these statistics of a table, row by row.</summary>
    public static double[] Covariance(PairTask task, TableFit fit, double[][] byCell)
    {
        CellInfluence[] influences = Array.ConvertAll(byCell, own => new CellInfluence(task, fit, own));
        RowVariance[]? clustered = task.Sample.HasClusters
            ? Array.ConvertAll(influences, own => RowVariance.Of(own, task.Sample.Units))
            : null;
        int size = byCell.Length;
        double[] covariance = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariance[(i * size) + j] = covariance[(j * size) + i] =
                    clustered is null ? TableSolver.Covariance(fit.Table, byCell[i], byCell[j])
                    : double.IsNaN(byCell[i][0] + byCell[j][0]) ? double.NaN
                    : clustered[i].CovarianceWith(clustered[j]) + influences[i].OwnCovariance(influences[j]);
            }
        }

        return covariance;
    }

    public override PairInfluence Minus(PairInfluence other)
    {
        double[] difference = ByCell.ToArray();
        Spans.AddScaled(difference, -1, ((CellInfluence)other).ByCell);
        return new CellInfluence(task, fit, difference);
    }

    public override void Write(ReadOnlySpan<int> rows, Span<double> values)
    {
        byte[] first = task.Sample.Ordinal[task.First]!.Ranks;
        byte[] second = task.Sample.Ordinal[task.Second]!.Ranks;
        double[] cells = ByRanks;
        int width = Width;
        for (int i = 0; i < rows.Length; i++)
        {
            values[i] = cells[(first[rows[i]] * width) + second[rows[i]]];
        }
    }

    /// <summary>That of the continuity correction, which no row carries.</summary>
    private double OwnCovariance(CellInfluence other)
    {
        (int cell, double weight) = fit.Table.Correction;
        return weight > 0 ? fit.Table.Squares[cell] * ByCell[cell] * other.ByCell[cell] * PerTotal * PerTotal : 0;
    }

    private double[] SpreadOverRanks()
    {
        double[] cells = new double[(fit.Table.First.Codes.Levels.Length + 1) * Width];
        Array.Fill(cells, double.NaN);
        int next = 0;
        foreach (byte row in fit.Table.First.Ranks.Span)
        {
            foreach (byte column in fit.Table.Second.Ranks.Span)
            {
                cells[(row * Width) + column] = ByCell[next++];
            }
        }

        return cells;
    }
}
