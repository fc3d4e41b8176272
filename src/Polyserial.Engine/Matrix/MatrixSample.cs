using Polyserial.Engine.Inference;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// Checked columns as the fits want them. A screened sample and a resample are the same columns with other weights.
/// </summary>
internal sealed class MatrixSample(MatrixData data, Transform transform, OrdinalCodes?[] ordinal, RowWeights weights)
{
    public MatrixData Data => data;

    public Transform Transform => transform;

    public RowWeights Weights => weights;

    /// <summary>Null for a continuous column.</summary>
    public OrdinalCodes?[] Ordinal => ordinal;

    /// <summary>After the transform, and empty for an ordinal column.</summary>
    public ReadOnlyMemory<double>[] Continuous { get; } = new ReadOnlyMemory<double>[ordinal.Length];

    /// <summary>They belong to these weights, so a screened sample has its own.</summary>
    public RowUnits Units => field ??= new(Data, Weights);

    public int[] RowNumbers => field ??= [.. Enumerable.Range(0, Rows).Select(Data.NumberOf)];

    public bool HasClusters => !Data.Clusters.IsEmpty;

    /// <summary>Which resample this is; null for the data itself.</summary>
    public MatrixResample? Resample { get; private init; }

    public int Rows => Data.Rows;

    public int Columns => Ordinal.Length;

    /// <exception cref="ArgumentException">A value or a weight cannot be used.</exception>
    public static MatrixSample Of(MatrixData data, Transform transform, CancellationToken cancellation)
    {
        var sample = new MatrixSample(data, transform, new OrdinalCodes?[data.Columns.Count], RowWeights.Of(data));
        foreach ((int index, MatrixColumn column) in data.Columns.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (column.IsOrdinal)
            {
                var codes = OrdinalCodes.Of($"'{column.Name}'", column.Codes.Span, column.MissingLevel);
                sample.Ordinal[index] = codes with { LevelNames = column.LevelNames };
            }
            else
            {
                sample.CheckFinite(column);
                sample.Continuous[index] = sample.Transformed(column);
            }
        }

        return sample;
    }

    public MatrixSample With(double[] weights, MatrixResample? resample, CancellationToken cancellation)
    {
        var sample = new MatrixSample(Data, Transform, Ordinal, Weights with { Values = weights })
        {
            Resample = resample,
        };
        for (int column = 0; column < Columns; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isRanked = Transform == Transform.NormalScores && Ordinal[column] is null;
            sample.Continuous[column] = isRanked ? sample.Transformed(Data.Columns[column]) : Continuous[column];
        }

        return sample;
    }

    public MatrixSample Without(IEnumerable<int> rows, CancellationToken cancellation)
    {
        double[] kept = [.. Enumerable.Range(0, Rows).Select(row => Weights[row])];
        foreach (int row in rows)
        {
            kept[row] = 0;
        }

        return With(kept, resample: null, cancellation);
    }

    public bool HasValue(int column, int row) =>
        Ordinal[column] is { } codes
            ? codes.Ranks[row] < codes.Levels.Length
            : !double.IsNaN(Continuous[column].Span[row]);

    /// <summary>How many observations each row stands for; 0 where it has fewer than two values.</summary>
    public double[] CountRows()
    {
        int[] lacking = new int[Rows];
        for (int column = 0; column < Columns; column++)
        {
            for (int row = NextMissing(column, 0); row >= 0; row = NextMissing(column, row + 1))
            {
                lacking[row]++;
            }
        }

        double[] counts = new double[Rows];
        for (int row = 0; row < counts.Length; row++)
        {
            counts[row] = Columns - lacking[row] < 2 ? 0 : Weights.CountOf(Weights[row]);
        }

        return counts;
    }

    /// <summary>The observations that have each column's value.</summary>
    public long[] CountColumns()
    {
        long[] counts = new long[Columns];
        Array.Fill(counts, Weights.Values.Length == 0 ? Rows : (long)Weights.Values.Sum(Weights.CountOf));
        for (int column = 0; column < Columns; column++)
        {
            for (int row = NextMissing(column, 0); row >= 0; row = NextMissing(column, row + 1))
            {
                counts[column] -= (long)Weights.CountOf(Weights[row]);
            }
        }

        return counts;
    }

    /// <summary>The first row from this one on that lacks the column's value, or −1.</summary>
    public int NextMissing(int column, int row)
    {
        int found = Ordinal[column] is { } codes
            ? codes.Ranks.AsSpan(row).IndexOf((byte)codes.Levels.Length)
            : Continuous[column].Span[row..].IndexOf(double.NaN);
        return found < 0 ? found : row + found;
    }

    private void CheckFinite(MatrixColumn column)
    {
        ReadOnlySpan<double> values = column.Values.Span;
        for (int row = 0; row < values.Length; row++)
        {
            if (double.IsInfinity(values[row]))
            {
                RowNumber where = new(Data.NumberOf(row));
                throw BadArgument.Of($"'{column.Name}' is infinite in row {where}. Correct it, or mark it missing.");
            }
        }
    }

    private ReadOnlyMemory<double> Transformed(MatrixColumn column)
    {
        if (Transform == Transform.None || column.IsCovariate)
        {
            return column.Values;
        }

        double[] values = column.Values.ToArray();
        (double[] weights, bool areFrequencies) = (Weights.Values, !Weights.AreSampling);
        if (Resample is { } resample && Weights.AreSampling)
        {
            // Ranks run up to the number of rows that were drawn, copies included.
            double SumOf(double[] byRow) => byRow.Where((_, row) => !double.IsNaN(values[row])).Sum();
            double scale = SumOf(resample.Counts) / SumOf(weights);
            (weights, areFrequencies) = (Array.ConvertAll(weights, weight => scale * weight), true);
        }

        if (Transforms.Apply(Transform, values, weights, areFrequencies) is >= 0 and int row)
        {
            throw BadArgument.Of(
                $"'{column.Name}' is {column.Values.Span[row]} in row {new RowNumber(Data.NumberOf(row))}, and only "
                    + $"numbers above 0 have a logarithm. "
                    + $"Transform to normal scores instead{Remedy.Aside(Setting.Transform, "normal-scores")}."
            );
        }

        return values;
    }
}

/// <summary>A resample's index, and how often it drew each row.</summary>
internal sealed record MatrixResample(int Index, double[] Counts);
