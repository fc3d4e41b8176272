using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;

namespace Polyserial.Cli.Output;

/// <summary>
/// The plain sentences that stand before and after the tables of fits, in the terminal and the report.
/// </summary>
internal static class Opening
{
    /// <summary>
    /// Whether one pair's estimators agree; nothing where ML and a robust one were not both asked for.
    /// </summary>
    public static IEnumerable<string> Of(PairResult pair)
    {
        FitResult robust = pair.Headline.Fit;
        if (pair.Headline.MinusMl is { } difference)
        {
            yield return difference.Summary;
        }
        else if (pair.Ml is { } ml && pair.Fits.Any(own => own.Fit.Estimator.Alpha > 0))
        {
            yield return ml.IsUsable ? "The robust fit has no usable estimate to compare with ML's."
            : robust is { IsUsable: true, Estimator.Alpha: > 0 }
                ? $"Only the robust fit has a usable estimate: ML ended in {ml.Status.FieldName()}."
            : "Neither ML nor the robust fit has a usable estimate.";
        }
    }

    public static IEnumerable<string> Of(IReadOnlyList<PairResult> pairs)
    {
        PairResult[] compared = [.. pairs.Where(pair => pair.Headline.MinusMl is not null)];
        if (compared.MaxBy(pair => Math.Abs(pair.Headline.MinusMl!.Estimate)) is { } furthest)
        {
            int differing = compared.Count(pair => pair.Headline.MinusMl!.PValue < 0.05);
            yield return $"The robust estimate and ML differ at p < 0.05 in {differing} of {compared.Length} pairs, "
                + $"where chance alone would give about {Captions.Of(Math.Round(0.05 * compared.Length, 1))}. They are "
                + $"furthest apart for {furthest.Title}. {furthest.Headline.MinusMl!.Summary}";
        }
    }

    /// <summary>What the reader must know to read these pairs' figures.</summary>
    public static IEnumerable<string> Notes(IReadOnlyList<PairResult> pairs)
    {
        FitResult[] fits = [.. pairs.SelectMany(pair => pair.Fits, (_, own) => own.Fit)];
        string x = pairs.Count == 1 ? pairs[0].X : "x";
        return
        [
            .. FitSentences.Notes(pairs[0].Transform, x, fits.Max(fit => fit.ClusterCount), pairs.Count > 1),
            .. from fit in fits.Where(fit => fit.IsIntervalWidened).Take(1)
            select $"{FitTables.WidenedMark} {FitSentences.Widened}",
        ];
    }
}
