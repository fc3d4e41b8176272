using System.CommandLine;
using Polyserial.Cli.Analysis;
using Polyserial.Cli.Shell;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

internal sealed class FitCommand(Terminal terminal)
    : PairCommand(
        "fit",
        "Estimate the polyserial correlation of continuous with ordinal columns.",
        "polyserial fit survey.csv --x stress --y satisfaction --levels \"very low,low,medium,high,very high\"",
        terminal,
        offerClusters: false
    )
{
    protected override void Analyse(ParseResult parsed, PairBatch batch, OutputPaths paths)
    {
        static FitFigures[] Figures(FitRequest request, IReadOnlyList<FitResult> fits) =>
            [.. fits.Select(fit => new FitFigures(request.Data, fit))];

        foreach (FitFigures[] figures in batch.Session.FitEach(batch, Figures, Terminal.ListenForInterrupt()))
        {
            batch.Add(figures);
        }
    }
}
