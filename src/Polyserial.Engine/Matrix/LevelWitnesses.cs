using System.Numerics;
using System.Runtime.InteropServices;
using Polyserial.Engine.Diagnostics;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// The normal scores of other columns within a column's levels. They come from a pair's table where there is one, and
/// otherwise from the rows.
/// </summary>
internal sealed class LevelWitnesses(CorrelationMatrix matrix, MatrixSample sample)
{
    private const int Witnesses = 3;

    // Evenly spaced rows stand for a larger table.
    private const int MostRows = 20_000;

    private readonly double[]?[] _ofLevels = new double[sample.Columns][];
    private readonly float[]?[] _ofRows = new float[sample.Columns][];

    // A table is read once for both of its columns, and the later one's sum of squares waits here.
    private readonly double[] _ofSecond = new double[PairOrder.Count(sample.Columns)];
    private int _stride;

    private int[] Rows => field ??= SpacedRows();

    private double[] Counts => field ??= Array.ConvertAll(Rows, row => sample.Weights.CountOf(sample.Weights[row]));

    /// <summary>The other columns with the largest sums of squares between this one's levels.</summary>
    public int[] Choose(int column)
    {
        int[] best = new int[Math.Min(Witnesses, sample.Columns - 1)];
        double[] squares = new double[sample.Columns];
        for (int other = 0; other < squares.Length; other++)
        {
            squares[other] =
                other == column ? double.MinValue
                : best.Length == sample.Columns - 1 ? 0
                : Between(column, other);
        }

        foreach (ref int witness in best.AsSpan())
        {
            for (int other = 0; other < squares.Length; other++)
            {
                witness = squares[other] > squares[witness] ? other : witness;
            }

            squares[witness] = double.MinValue;
        }

        return best;
    }

    public LevelProfile Profile(int column, int other)
    {
        if (TableOf(column, other) is not { } table)
        {
            return Profile(column, ScoresOfRows(other));
        }

        var profile = new LevelProfile(sample.Ordinal[column]!.Levels.Length);
        ReadOnlySpan<byte> rows = table.First.Ranks.Span;
        ReadOnlySpan<byte> columns = table.Second.Ranks.Span;
        double[] scores = ScoresOfLevels(other, table, isFirst: other < column);
        for (int row = 0, cell = 0; row < rows.Length; row++)
        {
            foreach (byte second in columns)
            {
                (int level, int answer) = column < other ? (rows[row], second) : (second, rows[row]);
                profile.Add(level, scores[answer], table.Weights[cell++] * table.RowsPerWeight);
            }
        }

        return profile;
    }

    /// <summary>By the mean of several columns' scores, each times its sign.</summary>
    public LevelProfile Profile(int column, int[] others, int[] signs)
    {
        float[] means = NewScores();
        Span<Vector<float>> sums = MemoryMarshal.Cast<float, Vector<float>>(means.AsSpan());
        var known = new Vector<float>[sums.Length];
        for (int k = 0; k < others.Length; k++)
        {
            ReadOnlySpan<Vector<float>> scores = MemoryMarshal.Cast<float, Vector<float>>(ScoresOfRows(others[k]));
            for (int i = 0; i < sums.Length; i++)
            {
                Vector<float> isMissing = Vector.IsNaN(scores[i]);
                sums[i] += Vector.AndNot(scores[i] * signs[k], isMissing);
                known[i] += Vector.AndNot(Vector<float>.One, isMissing);
            }
        }

        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] /= known[i];
        }

        return Profile(column, means);
    }

    /// <summary>Between the levels of one of a table's variables, by the scores of the other's.</summary>
    private static double Between(CrossTable table, double[] scores, bool isFirst)
    {
        ReadOnlySpan<byte> answers = (isFirst ? table.Second : table.First).Ranks.Span;
        ReadOnlySpan<double> weights = table.Weights;
        (int levels, int byLevel, int byAnswer) =
            isFirst ? (table.Rows, table.Columns, 1) : (table.Columns, 1, table.Columns);
        Span<double> counts = stackalloc double[levels];
        Span<double> sums = stackalloc double[levels];
        for (int level = 0; level < levels; level++)
        {
            (double count, double sum) = (0, 0);
            for (int answer = 0, cell = level * byLevel; answer < answers.Length; answer++, cell += byAnswer)
            {
                (count, sum) = (count + weights[cell], sum + (weights[cell] * scores[answers[answer]]));
            }

            (counts[level], sums[level]) = (count, sum);
        }

        return LevelProfile.BetweenOf(counts, sums) * table.RowsPerWeight;
    }

    private LevelProfile Profile(int column, float[] scores)
    {
        OrdinalCodes codes = sample.Ordinal[column]!;
        var profile = new LevelProfile(codes.Levels.Length);
        profile.Add(codes.Ranks, Rows, scores, Counts);
        return profile;
    }

    /// <summary>Every table passes through here, so it makes no profile of one.</summary>
    private double Between(int column, int other)
    {
        ref double ofSecond = ref _ofSecond[PairOrder.IndexOf(column, other, sample.Columns)];
        if (other < column && ofSecond > 0)
        {
            return ofSecond;
        }

        if (TableOf(column, other) is not { } table)
        {
            return Profile(column, other).Between * _stride;
        }

        if (column < other && _ofLevels[column] is { } own)
        {
            ofSecond = Between(table, own, isFirst: false);
        }

        return Between(table, ScoresOfLevels(other, table, other < column), isFirst: column < other);
    }

    /// <summary>Room for the rows, in whole vectors.</summary>
    private float[] NewScores() => new float[Rows.Length + Vector<float>.Count - 1];

    private CrossTable? TableOf(int column, int other) => (matrix.GetPair(column, other).Cells as TableFit)?.Table;

    private int[] SpacedRows()
    {
        int[] used = [.. Enumerable.Range(0, sample.Rows)];
        used = sample.Weights.Values.Length == 0 ? used : Array.FindAll(used, row => sample.Weights[row] > 0);
        _stride = 1 + (used.Length / MostRows);
        return _stride == 1 ? used : [.. used.Where((_, i) => i % _stride == 0)];
    }

    /// <summary>By rank, from a table's margin if that has every level, which spares a pass over the rows.</summary>
    private double[] ScoresOfLevels(int column, CrossTable? table = null, bool isFirst = false)
    {
        if (_ofLevels[column] is { } known)
        {
            return known;
        }

        OrdinalCodes codes = sample.Ordinal[column]!;
        double[] counts = new double[codes.Levels.Length + 1];
        bool hasMargin = (isFirst ? table?.Rows : table?.Columns) == codes.Levels.Length;
        for (int cell = 0; hasMargin && cell < table!.CellCount; cell++)
        {
            counts[isFirst ? cell / table.Columns : cell % table.Columns] += table.Weights[cell];
        }

        for (int i = 0; !hasMargin && i < Rows.Length; i++)
        {
            counts[codes.Ranks[Rows[i]]] += Counts[i];
        }

        return _ofLevels[column] = [.. LevelProfile.LatentMeans(counts[..^1]), double.NaN];
    }

    /// <summary>With NaN where a value is missing.</summary>
    private float[] ScoresOfRows(int column)
    {
        if (_ofRows[column] is { } known)
        {
            return known;
        }

        int[] rows = Rows;
        float[] scores = NewScores();
        if (sample.Ordinal[column] is { Ranks: var ranks })
        {
            float[] ofLevel = Array.ConvertAll(ScoresOfLevels(column), score => (float)score);
            for (int i = 0; i < rows.Length; i++)
            {
                scores[i] = ofLevel[ranks[rows[i]]];
            }
        }
        else
        {
            double[] values = Array.ConvertAll(rows, row => sample.Continuous[column].Span[row]);
            Transforms.Apply(Transform.NormalScores, values, Counts, areFrequencies: true);
            Array.ConvertAll(values, value => (float)value).CopyTo(scores, 0);
        }

        return _ofRows[column] = scores;
    }
}
