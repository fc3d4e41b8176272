using Polyserial.Engine.Diagnostics;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix;

/// <summary>Says each kind of thing once, so that thousands of pairs stay readable.</summary>
internal sealed class MatrixWarnings(CorrelationMatrix matrix, MatrixSample sample, int[] straightRows)
{
    public Warning[] All(CancellationToken cancellation)
    {
        bool diagnoses = matrix.Options.Diagnose;
        Warning?[] ofMatrix =
        [
            diagnoses ? MatrixLevelOrder.Check(matrix, sample, cancellation) : null,
            IdleOptions(),
            Incomplete(),
            diagnoses ? NotDefinite(cancellation) : null,
            OfScreening(),
            StraightRows(),
            FewResamples(),
        ];
        return [.. ofMatrix.OfType<Warning>(), .. diagnoses ? OfColumns(cancellation) : [], .. OfPairs()];
    }

    /// <summary>The first subject's text, after the names of those that share its code.</summary>
    private static Phrase Digest(string code, string plural, IEnumerable<string> subjects, Phrase lead, Phrase first)
    {
        var digest = new WarningDigest(plural, mostInFull: 1, lead);
        foreach (string subject in subjects)
        {
            digest.Add(code, subject, [first]);
        }

        return digest.Warnings.Single().Text;
    }

    private bool IsRobust => matrix.Options.Estimator.Kind == EstimatorKind.Robust;

    private int IndexOf(PairFit pair) => PairOrder.IndexOf(pair.First, pair.Second, matrix.Names.Count);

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

    /// <summary>These are no errors, because one script may serve tables with other kinds of columns.</summary>
    private Warning? IdleOptions()
    {
        const string Code = "option_without_effect";
        MatrixOptions options = matrix.Options;
        if (options.Estimator.C is not null && matrix.Pairs.All(pair => pair.Kind != PairKind.Polychoric))
        {
            return new(
                Code,
                $"{Setting.C} changes nothing, because no two columns are ordinal. {Setting.Alpha} tunes the others."
            );
        }

        List<Phrase> idle = [];
        bool isTuned = IsRobust && options.Estimator.Alpha != Estimator.UsualAlpha;
        idle.AddRange(isTuned ? [$"{Setting.Alpha} changes nothing"] : []);
        idle.AddRange(options.Transform == Transform.None ? [] : [$"{Setting.Transform} changes nothing"]);
        return idle.Count > 0 && matrix.Pairs.All(pair => pair.Kind == PairKind.Polychoric)
            ? new(
                Code,
                $"{Phrase.Join(" and ", idle)}, because no column is continuous. {Setting.C} tunes the ordinal pairs, "
                    + $"and {Setting.Continuous} names continuous columns."
            )
            : null;
    }

    private Warning? Incomplete()
    {
        PairFit[] lacking = [.. matrix.Pairs.Where(pair => pair.Rho is null)];
        if (lacking.Length == 0)
        {
            return null;
        }

        var culprits = new List<int>();
        for (List<PairFit> left = [.. lacking]; left.Count > 0;)
        {
            culprits.Add(Commonest(left).Column);
            left.RemoveAll(pair => pair.First == culprits[^1] || pair.Second == culprits[^1]);
        }

        string advice =
            matrix.Names.Count - culprits.Count < 2
                ? "Check the columns."
                : $"It is complete without {string.Join(", ", culprits.ConvertAll(Name))}.";
        Phrase text =
            $"There is no estimate for {lacking.Length} of the {matrix.Pairs.Count} entries, so the matrix cannot go "
            + $"into a model. {advice}";
        return new("incomplete_matrix", text) { Pairs = [.. lacking.Select(IndexOf)], Columns = culprits };
    }

    private Warning? NotDefinite(CancellationToken cancellation)
    {
        Definiteness? definiteness = sample.Columns > 2 ? matrix.FindDefiniteness(cancellation) : null;
        if (definiteness is not { Repaired: not null, MostChanged: var (first, second) } found)
        {
            return null;
        }

        PairFit pair = matrix.GetPair(first, second);
        Phrase last = IsRobust ? Phrase.From($"add rows, or use {PolychoricWarnings.Ml}") : "or add rows";
        Phrase text =
            $"The matrix is not positive definite: its smallest eigenvalue is {found.SmallestEigenvalue:G3}. The "
            + $"nearest correlation matrix changes no entry by more than {found.LargestChange:G2} ({Name(pair)}). "
            + $"Use it only if that is small beside the standard errors; otherwise leave out columns that repeat "
            + $"others, {last}.";
        return new("not_positive_definite", text) { Pairs = [IndexOf(pair)] };
    }

    private Warning? OfScreening() =>
        matrix.Options is { Screen: not null, Estimator.Kind: not EstimatorKind.Robust }
            ? new(
                "screened_without_robust_fit",
                $"Bad rows pull this estimator's matrix toward themselves, and can then pass the screening. "
                    + $"Screen with the robust estimator{Remedy.Aside(Setting.Estimator, "robust")}."
            )
            : null;

    private Warning? StraightRows()
    {
        if (matrix.Options.Screen is null)
        {
            return null;
        }

        int[] kept = [.. straightRows.Except(matrix.ScreenedRows)];
        Phrase Named(int row) => $"{new RowNumber(sample.RowNumbers[row])}";
        Phrase rows = Phrase.Join(", ", kept.Take(10).Select(Named)) + (kept.Length > 10 ? " and more" : "");
        Phrase text =
            $"{kept.Length} rows give one answer nearly throughout, far more than the model expects. Screening kept "
            + $"them, because honest rows give that answer too: {rows}. "
            + $"They raise the correlations. If they are careless, leave out the rows that have one_answer among the "
            + $"rows' fits{Remedy.Aside(Setting.RowMisfit)}, and fit again.";
        return 2 * kept.Length > straightRows.Length ? new("one_answer_rows", text) : null;
    }

    private Warning? FewResamples() =>
        matrix.Options.Resamples > 0 && matrix.Pairs.Any(pair => pair.Bootstrap?.LacksResamples == true)
            ? new(
                "too_few_resamples",
                $"{matrix.Options.Resamples} resamples do not reach the ends of the intervals. Draw more, such as "
                    + $"{Remedy.Use(Setting.Resamples, $"{Math.Round(50 / (1 - matrix.Options.Confidence))}")}."
            )
            : null;

    private IEnumerable<Warning> OfColumns(CancellationToken cancellation)
    {
        var found = new Warning?[sample.Columns];
        for (int column = 0; column < found.Length; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isNormal = sample.Data.Columns[column] is { IsOrdinal: false, IsCovariate: false };
            found[column] = isNormal ? CheckMargin(column) : null;
        }

        foreach (Warning first in found.OfType<Warning>().DistinctBy(warning => warning.Code))
        {
            int[] columns = [.. Enumerable.Range(0, found.Length).Where(column => found[column]?.Code == first.Code)];
            Phrase text = $"With {Name(columns[0])} as x: " + first.Text;
            yield return new(first.Code, Digest(first.Code, "columns", columns.Select(Name), "", text))
            {
                Columns = columns,
            };
        }
    }

    private Warning? CheckMargin(int column) =>
        MarginCheck.Run(
            sample.Continuous[column].Span,
            sample.Weights.Values,
            !sample.Weights.AreSampling,
            sample.HasClusters ? sample.Units.Count : 0,
            sample.Transform
        );

    private IEnumerable<Warning> OfPairs() =>
        from pair in matrix.Pairs
        where pair.Warnings.Count > 0
        from warning in pair.Warnings
        group pair by warning.Code into own
        select new Warning(own.Key, Describe(own.Key, [.. own])) { Pairs = [.. own.Select(IndexOf)] };

    private Phrase Describe(string code, PairFit[] pairs)
    {
        var first = new PairTask(sample, pairs[0].First, pairs[0].Second);
        string subject =
            first.Kind == PairKind.Polyserial ? $"{Name(first.X)} as x and {Name(first.Y)} as y" : Name(pairs[0]);
        Phrase example = $"For {subject}: " + pairs[0].Warnings.First(warning => warning.Code == code).Text;
        (int column, int count) = Commonest(pairs);
        string share = count == pairs.Length ? "They are all" : $"{count} of them are";
        string common = pairs.Length > 5 && 2 * count >= pairs.Length ? $"{share} with {Name(column)}. " : "";
        return Digest(code, "pairs", pairs.Select(Name), common, example);
    }
}
