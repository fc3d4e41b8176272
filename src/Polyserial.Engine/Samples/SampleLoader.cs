using System.Runtime.CompilerServices;
using Polyserial.Engine.Model;

namespace Polyserial.Engine.Samples;

/// <summary>
/// Sorts raw rows by level into a <see cref="Sample"/>. It is a counting sort: one pass counts the rows of each level,
/// and a second writes each row to its level's next place, so the rows of a level keep their order.
/// </summary>
internal sealed class SampleLoader
{
    // The tables below are indexed by y. Where some y is too large for that, every y is first replaced by its rank.
    private const int TableSize = 256;

    // Any x beyond this has no robust weight and puts the moments out of range, so clamping changes no result.
    private const double LargestX = 1e150;

    private readonly int[] _counts = new int[TableSize];
    private readonly int[] _nextPlaces = new int[TableSize];
    private readonly int[] _levels = new int[TableSize];
    private readonly int[] _sizes = new int[TableSize];
    private int[] _ranks = [];

    private static Phrase TooManyLevels =>
        $"y has more than {ModelParameters.MaxLevels} levels. Merge levels, or check that x and y are not swapped.";

    /// <summary>
    /// Loads a data set. <paramref name="places"/>, if given, takes each row's index among the points, or −1.
    /// </summary>
    public void Load(Sample sample, DataSet data, Span<int> places = default)
    {
        if (data.WeightFault() is { } fault)
        {
            sample.Reject(new(FitStatus.InvalidData, fault));
            return;
        }

        bool sampling = !data.SamplingWeights.IsEmpty;
        var rows = new RawRows(data.CompleteX, data.Y.Span) { Weights = data.Weights, AreSamplingWeights = sampling };
        Load(sample, rows, places);
        if (sample.Defect is null && data.ScoresOf(sample.Levels) is { } scores)
        {
            SetScores(sample, scores);
        }
    }

    public void Load(Sample sample, ReadOnlySpan<double> x, ReadOnlySpan<int> y) => Load(sample, new RawRows(x, y), []);

    private static void SetScores(Sample sample, double[] scores)
    {
        sample.Scores = scores;
        if (PointPolyserialFormula.Fault(sample.Scores, sample.Categories) is { } fault)
        {
            sample.Defect = new(FitStatus.InvalidData, $"{Setting.Scores} cannot be used. {fault}");
        }
    }

    private void Load(Sample sample, RawRows rows, Span<int> places)
    {
        bool isSorted = places.IsEmpty && PlainRows.TrySort(sample, rows, LargestX);
        if (!isSorted && TrySort(sample, rows, places) is { } fault)
        {
            sample.Reject(new(FitStatus.InvalidData, fault));
        }
        else
        {
            sample.Finish();
        }
    }

    /// <summary>Fills the sample's points, or returns why the rows cannot be used.</summary>
    private Phrase? TrySort(Sample sample, RawRows rows, Span<int> places)
    {
        int[]? valuesOfRanks = null;
        if (rows.Y.ContainsAnyExceptInRange(0, TableSize - 1))
        {
            valuesOfRanks = DistinctValues(rows);
            rows = rows with { Y = Ranks(rows.Y, valuesOfRanks) };
        }

        if ((valuesOfRanks?.Length > ModelParameters.MaxLevels ? TooManyLevels : rows.Fault()) is { } fault)
        {
            return fault;
        }

        (int counted, int missing, double totalWeight) = Count(rows);
        Span<int> levels = _levels.AsSpan(0, ListLevels());
        if (levels.Length > ModelParameters.MaxLevels)
        {
            return TooManyLevels;
        }

        sample.Begin(
            valuesOfRanks is null ? levels : Decode(levels, valuesOfRanks),
            _sizes.AsSpan(0, levels.Length),
            n: rows.AreSamplingWeights ? counted : (long)totalWeight,
            missing,
            rows.AreSamplingWeights
        );
        for (int k = 0; k < levels.Length; k++)
        {
            _nextPlaces[levels[k]] = sample.Points.Start(k);
        }

        Scatter(sample, rows, totalWeight, places);
        return null;
    }

    /// <summary>The values of y in order. It stops looking once there are too many.</summary>
    private static int[] DistinctValues(RawRows rows)
    {
        var seen = new HashSet<int>();
        for (int i = 0; i < rows.Y.Length && seen.Count <= ModelParameters.MaxLevels; i++)
        {
            if (!double.IsNaN(rows.X[i]))
            {
                seen.Add(rows.Y[i]);
            }
        }

        return [.. seen.Order()];
    }

    private static int[] Decode(ReadOnlySpan<int> ranks, int[] values) =>
        Array.ConvertAll(ranks.ToArray(), rank => values[rank]);

    private Span<int> Ranks(ReadOnlySpan<int> y, int[] values)
    {
        Span<int> ranks = Buffers.Reserve(ref _ranks, y.Length);
        for (int i = 0; i < y.Length; i++)
        {
            ranks[i] = Math.Max(Array.BinarySearch(values, y[i]), 0);
        }

        return ranks;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Counted, int Missing, double TotalWeight) Count(RawRows rows)
    {
        Span<int> counts = _counts;
        counts.Clear();
        int counted = 0;
        int missing = 0;
        double totalWeight = 0;
        for (int i = 0; i < rows.X.Length; i++)
        {
            if (rows.Counts(i))
            {
                counts[rows.Y[i]]++;
                counted++;
                totalWeight += rows.Weights.IsEmpty ? 1 : rows.Weights[i];
            }
            else if (double.IsNaN(rows.X[i]))
            {
                missing++;
            }
        }

        return (counted, missing, totalWeight);
    }

    /// <summary>Lists the levels that have rows, with their sizes, and returns their number.</summary>
    private int ListLevels()
    {
        int found = 0;
        for (int y = 0, last = _counts.AsSpan().LastIndexOfAnyExcept(0); y <= last; y++)
        {
            if (_counts[y] > 0)
            {
                _levels[found] = y;
                _sizes[found] = _counts[y];
                found++;
            }
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(Sample sample, RawRows rows, double totalWeight, Span<int> places)
    {
        Span<double> x = sample.Points.X,
            weights = sample.Points.Weights;
        Span<int> nextPlaces = _nextPlaces;
        weights.Fill(1 / totalWeight);
        places.Fill(-1);
        for (int i = 0; i < rows.X.Length; i++)
        {
            if (!rows.Counts(i))
            {
                continue;
            }

            int place = nextPlaces[rows.Y[i]]++;
            x[place] = double.MaxNative(double.MinNative(rows.X[i], LargestX), -LargestX);
            if (!rows.Weights.IsEmpty)
            {
                weights[place] = rows.Weights[i] / totalWeight;
            }

            if (!places.IsEmpty)
            {
                places[i] = place;
            }
        }

        for (int i = 0; rows.AreSamplingWeights && i < weights.Length; i++)
        {
            sample.VarianceWeights[i] = weights[i] * weights[i];
        }
    }
}
