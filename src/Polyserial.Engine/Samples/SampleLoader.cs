using System.Runtime.CompilerServices;
using Polyserial.Engine.Model;
using Polyserial.Kernels;

namespace Polyserial.Engine.Samples;

/// <summary>Checks raw rows and sorts them by level into a <see cref="Sample"/>, in two passes.</summary>
internal sealed class SampleLoader
{
    // Values of y in [0, Direct) index the tables as they are; others are first replaced by their rank.
    private const int Direct = 256;

    // Any x beyond this has no robust weight and puts the moments out of range, so clamping changes no result.
    private const double LargestX = 1e150;

    private readonly int[] _counts = new int[Direct];
    private readonly int[] _next = new int[Direct];
    private readonly int[] _levels = new int[Direct];
    private int[] _ranks = [];

    /// <summary>
    /// Loads a data set. <paramref name="places"/>, if given, takes each row's index among the points, or −1.
    /// </summary>
    public void Load(Sample sample, DataSet data, Span<int> places = default)
    {
        if (!data.Frequencies.IsEmpty && !data.SamplingWeights.IsEmpty)
        {
            sample.Reject(new(FitStatus.InvalidData, "Give either frequencies or sampling weights, not both."));
            return;
        }

        bool sampling = !data.SamplingWeights.IsEmpty;
        Load(
            sample,
            data.CompleteX,
            data.Y.Span,
            (sampling ? data.SamplingWeights : data.Frequencies).Span,
            sampling,
            places
        );
        if (sample.Defect is null && data.Scores is { } scores)
        {
            double[] chosen = Array.ConvertAll(sample.Levels, level => scores.GetValueOrDefault(level, double.NaN));
            sample.Scores = chosen;
            sample.Defect = PointPolyserialFormula.Fault(chosen, chosen.Length) is { } fault
                ? new(FitStatus.InvalidData, fault)
                : null;
        }
    }

    public void Load(
        Sample sample,
        ReadOnlySpan<double> x,
        ReadOnlySpan<int> y,
        ReadOnlySpan<double> weights = default,
        bool sampling = false,
        Span<int> places = default
    )
    {
        int[]? codes = y.ContainsAnyExceptInRange(0, Direct - 1) ? Rank(x, ref y) : null;
        string? fault = codes?.Length > ModelParameters.MaxLevels ? TooManyLevels : WeightFault(weights, sampling);
        int dropped = 0;
        double total = 0;
        fault ??= Count(x, y, weights, out dropped, out total);
        int categories = 0,
            rows = 0;
        for (int code = 0, found; (found = _counts.AsSpan(code).IndexOfAnyExcept(0)) >= 0 && fault is null; code++)
        {
            code += found;
            rows += _counts[code];
            (_levels[categories], _next[categories]) = (code, _counts[code]);
            categories++;
        }

        if ((fault ?? (categories > ModelParameters.MaxLevels ? TooManyLevels : null)) is { } reason)
        {
            sample.Reject(new(FitStatus.InvalidData, reason));
            return;
        }

        Span<int> levels = _levels.AsSpan(0, categories);
        sample.Begin(
            codes is null ? levels : Decode(levels, codes),
            _next.AsSpan(0, categories),
            sampling ? rows : (long)total,
            dropped,
            sampling
        );
        for (int k = 0; k < categories; k++)
        {
            _next[levels[k]] = sample.Points.Start(k);
        }

        Scatter(sample.Points, x, y, weights, total, places);
        for (int i = 0; sampling && i < sample.VarianceWeights.Length; i++)
        {
            sample.VarianceWeights[i] = sample.Points.Weights[i] * sample.Points.Weights[i];
        }

        sample.Finish();
    }

    private static string TooManyLevels =>
        $"y has more than {ModelParameters.MaxLevels} levels. Merge levels, or check that x and y are not swapped.";

    private static int[] Decode(ReadOnlySpan<int> ranks, int[] codes) =>
        Array.ConvertAll(ranks.ToArray(), rank => codes[rank]);

    private static string? WeightFault(ReadOnlySpan<double> weights, bool sampling)
    {
        double total = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            total += weights[i];
            if (!(weights[i] >= 0 && (sampling || double.IsInteger(weights[i])) && double.IsFinite(weights[i])))
            {
                string wanted = sampling ? "finite number" : "whole number";
                return FormattableString.Invariant(
                    $"The weight at index {i} is {weights[i]}. Use a {wanted} of 0 or more."
                );
            }
        }

        return total > (sampling ? 1e300 : 1e15)
            ? "The weights add up to more than can be counted. Scale them down."
            : null;
    }

    private int[] Rank(ReadOnlySpan<double> x, ref ReadOnlySpan<int> y)
    {
        var seen = new HashSet<int>();
        for (int i = 0; i < y.Length && seen.Count <= ModelParameters.MaxLevels; i++)
        {
            if (!double.IsNaN(x[i]))
            {
                seen.Add(y[i]);
            }
        }

        int[] codes = [.. seen.Order()];
        Span<int> ranks = Buffers.Reserve(ref _ranks, y.Length);
        for (int i = 0; i < y.Length; i++)
        {
            ranks[i] = Math.Max(Array.BinarySearch(codes, y[i]), 0);
        }

        y = ranks;
        return codes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string? Count(
        ReadOnlySpan<double> x,
        ReadOnlySpan<int> y,
        ReadOnlySpan<double> weights,
        out int dropped,
        out double total
    )
    {
        Span<int> counts = _counts;
        counts.Clear();
        (dropped, total) = (0, 0);
        for (int i = 0; i < x.Length; i++)
        {
            if (!double.IsFinite(x[i]))
            {
                dropped++;
                if (!double.IsNaN(x[i]))
                {
                    return Infinite(i);
                }
            }
            else if (weights.IsEmpty)
            {
                counts[y[i]]++;
            }
            else if (weights[i] > 0)
            {
                counts[y[i]]++;
                total += weights[i];
            }
        }

        total = weights.IsEmpty ? x.Length - dropped : total;
        return null;

        static string Infinite(int index) =>
            $"x is infinite at index {index}. Correct it, or mark it missing with NaN.";
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(
        PointSet points,
        ReadOnlySpan<double> x,
        ReadOnlySpan<int> y,
        ReadOnlySpan<double> weights,
        double total,
        Span<int> places
    )
    {
        Span<double> toX = points.X,
            toWeights = points.Weights;
        Span<int> next = _next;
        toWeights.Fill(1 / total);
        places.Fill(-1);
        for (int i = 0; i < x.Length; i++)
        {
            if (double.IsNaN(x[i]) || (!weights.IsEmpty && weights[i] == 0))
            {
                continue;
            }

            int place = next[y[i]]++;
            toX[place] = double.MaxNative(double.MinNative(x[i], LargestX), -LargestX);
            if (!weights.IsEmpty)
            {
                toWeights[place] = weights[i] / total;
            }

            if (!places.IsEmpty)
            {
                places[i] = place;
            }
        }
    }
}
