using static System.FormattableString;

namespace Polyserial.Operations;

/// <summary>The kinds of result that R and Python print.</summary>
internal enum ResultKind
{
    Fit,
    Details,
    Polychoric,
    Bootstrap,
    Matrix,
    LeftOut,
    Groups,
    Matrices,
    Statistics,
}

/// <summary>The lines that R and Python print above a result's table, and the warnings beneath it.</summary>
internal static class Description
{
    private const int MostListedRows = 50;

    public static Fields Of(ResultKind kind, IRecord result, int digits)
    {
        IEnumerable<string> above = kind switch
        {
            ResultKind.Fit => FitSentences.OfPolyserial(result, digits),
            ResultKind.Details => FitSentences.OfDetails(result, digits),
            ResultKind.Polychoric => FitSentences.OfPolychoric(result, digits),
            ResultKind.Bootstrap => FitSentences.OfBootstrap(result, digits),
            ResultKind.Matrix =>
            [
                MatrixSentences.Title(result),
                .. MatrixSentences.Summary(result, MostListedRows, "`screened_rows`"),
                .. MatrixSentences.Columns(result),
            ],
            ResultKind.LeftOut => MatrixSentences.LeftOut(result),
            ResultKind.Groups => [Invariant($"{result.Number("count")} groups by {result.Text("by")}")],
            ResultKind.Matrices =>
            [
                MatrixSentences.Title(result),
                .. MatrixSentences.Columns(result),
                Invariant($"The mean of each entry over {result.Number("count"):N0} data sets:"),
            ],
            ResultKind.Statistics =>
                [Invariant($"{result.Number("count")} statistics of {result.Number("n"):F0} rows")],
        };
        IEnumerable<string> below = result
            .Texts("warning_codes")
            .Zip(result.Texts("warnings"))
            .DistinctBy(warning => warning.Second)
            .Select(warning => $"Warning ({warning.First}): {warning.Second}");

        // Labels come from users' files, and must not steer the terminal.
        return new()
        {
            { "above", above.Select(Printable.Escape).ToArray() },
            { "below", below.Select(Printable.Escape).ToArray() },
        };
    }
}
