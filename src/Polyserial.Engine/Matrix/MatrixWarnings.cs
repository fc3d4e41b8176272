using Polyserial.Engine.Diagnostics;
using static System.FormattableString;

namespace Polyserial.Engine.Matrix;

/// <summary>Says each kind of thing once, so that thousands of pairs stay readable.</summary>
internal sealed class MatrixWarnings(CorrelationMatrix matrix, MatrixSample sample)
{
    private const int MostNamed = 5;

    public MatrixWarning[] All(CancellationToken cancellation) =>
        [
            .. (
                (MatrixWarning?[])
                    [
                        Incomplete(),
                        NotDefinite(),
                        OfScreening(),
                        FewResamples(),
                        .. OfColumns(cancellation),
                        .. OfPairs(),
                    ]
            ).OfType<MatrixWarning>(),
        ];

    private static string List(IReadOnlyList<string> items) =>
        items.Count > MostNamed + 1 ? $"{string.Join(", ", items.Take(MostNamed))} and {items.Count - MostNamed} more"
        : items.Count > 1 ? $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}"
        : items[0];

    private string Name(int column) => $"'{matrix.Names[column]}'";

    private string Name(PairFit pair) => $"{Name(pair.First)} with {Name(pair.Second)}";

    /// <summary>The column that most of these pairs have, and how many do.</summary>
    private (int Column, int Count) Commonest(IEnumerable<PairFit> pairs)
    {
        int[] counts = new int[matrix.Names.Count];
        foreach (PairFit pair in pairs)
        {
            counts[pair.First]++;
            counts[pair.Second]++;
        }

        return (Array.LastIndexOf(counts, counts.Max()), counts.Max());
    }

    private MatrixWarning? Incomplete()
    {
        PairFit[] lacking = [.. matrix.Pairs.Where(pair => pair.Rho is null)];
        var culprits = new List<int>();
        for (List<PairFit> left = [.. lacking]; left.Count > 0;)
        {
            culprits.Add(Commonest(left).Column);
            left.RemoveAll(pair => pair.First == culprits[^1] || pair.Second == culprits[^1]);
        }

        return lacking.Length == 0
            ? null
            : new(
                "incomplete_matrix",
                $"There is no estimate for {lacking.Length} of the {matrix.Pairs.Count} entries, "
                    + "so the matrix cannot go into a model. "
                    + (
                        matrix.Names.Count - culprits.Count < 2
                            ? "Check the columns."
                            : $"It is complete without {string.Join(", ", culprits.ConvertAll(Name))}."
                    )
            )
            {
                Pairs = lacking,
                Columns = culprits,
            };
    }

    private MatrixWarning? NotDefinite() =>
        matrix.Definiteness is { Repaired: not null, MostChanged: var (first, second) } found
            ? new(
                "not_positive_definite",
                Invariant(
                    $"The matrix is not positive definite: its smallest eigenvalue is {found.SmallestEigenvalue:G3}. "
                )
                    + "The nearest correlation matrix changes no entry by more than "
                    + Invariant($"{found.LargestChange:G2} ({Name(matrix.GetPair(first, second))}). Use it only if ")
                    + "that is small beside the standard errors; otherwise leave out columns that repeat others, "
                    + (
                        matrix.Options.Estimator == CorrelationEstimator.Robust
                            ? "add rows, or use maximum likelihood."
                            : "or add rows."
                    )
            )
            {
                Pairs = [matrix.GetPair(first, second)],
            }
            : null;

    private MatrixWarning? OfScreening() =>
        matrix.Options is { Screen: not null, Estimator: not CorrelationEstimator.Robust }
            ? new(
                "screened_without_robust_fit",
                "Bad rows pull this estimator's matrix toward themselves, and can then pass the screening. Screen with "
                    + "the robust estimator."
            )
            : null;

    private MatrixWarning? FewResamples() =>
        matrix.Pairs.Any(pair => pair.Bootstrap is { StandardError: not null, Percentile: null })
            ? new(
                "too_few_resamples",
                $"{matrix.Options.Resamples} resamples do not reach the ends of the intervals. Draw more, such as "
                    + $"{Math.Round(50 / (1 - matrix.Options.Confidence))}."
            )
            : null;

    private IEnumerable<MatrixWarning> OfColumns(CancellationToken cancellation)
    {
        var found = new FitWarning?[sample.Columns];
        for (int column = 0; column < found.Length; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            found[column] = sample.Ordinal[column] is null ? CheckMargin(column) : null;
        }

        foreach (FitWarning first in found.OfType<FitWarning>().DistinctBy(warning => warning.Code))
        {
            int[] columns = [.. Enumerable.Range(0, found.Length).Where(column => found[column]?.Code == first.Code)];
            string list = columns.Length == 1 ? "" : $"This holds for {List(Array.ConvertAll(columns, Name))}. ";
            yield return new(first.Code, $"{list}With {Name(columns[0])} as x: {first.Message}") { Columns = columns };
        }
    }

    private FitWarning? CheckMargin(int column) =>
        MarginCheck.Run(
            sample.Continuous[column].Span,
            sample.Weights.Values,
            !sample.Weights.AreSampling,
            sample.HasClusters ? sample.Units.Count : 0,
            sample.Transform
        );

    private IEnumerable<MatrixWarning> OfPairs()
    {
        var byCode = new OrderedDictionary<string, List<PairFit>>();
        foreach (PairFit pair in matrix.Pairs)
        {
            foreach (FitWarning warning in pair.Warnings)
            {
                byCode.TryAdd(warning.Code, []);
                byCode[warning.Code].Add(pair);
            }
        }

        foreach ((string code, List<PairFit> pairs) in byCode)
        {
            yield return new(code, Describe(code, pairs)) { Pairs = pairs };
        }
    }

    private string Describe(string code, List<PairFit> pairs)
    {
        var first = new PairTask(sample, pairs[0].First, pairs[0].Second);
        string subject = first.Kind == PairKind.Polyserial
                ? $"{Name(first.X)} as x and {Name(first.Y)} as y"
                : Name(pairs[0]),
            example = $"For {subject}: {pairs[0].Warnings.First(warning => warning.Code == code).Message}";
        (int column, int count) = Commonest(pairs);
        string common =
            pairs.Count <= MostNamed || 2 * count < pairs.Count ? ""
            : count == pairs.Count ? $", all with {Name(column)}"
            : $", {count} of them with {Name(column)}";
        return pairs.Count == 1
            ? example
            : $"{pairs.Count} pairs have '{code}'{common}: {List(pairs.ConvertAll(Name))}. {example}";
    }
}
