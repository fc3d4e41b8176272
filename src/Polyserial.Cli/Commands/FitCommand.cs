using System.CommandLine;
using Polyserial.Cli.Analysis;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

internal sealed class FitCommand(Terminal terminal)
    : PairCommand(
        "fit",
        Scope.Fit,
        "Estimate the polyserial correlation of continuous with ordinal columns.",
        "polyserial fit survey.csv --x stress --y satisfaction",
        terminal
    )
{
    protected override IEnumerable<PairResult> Analyse(
        GivenFlags given,
        PairBatch batch,
        OutputPaths paths,
        Action<long, long> progress
    )
    {
        static FitFigures[] Figures(FitRequest request, IReadOnlyList<FitResult> fits) =>
            [.. fits.Select(fit => new FitFigures(request.Data, fit))];

        return batch
            .Session.FitEach(batch, Figures, Terminal.ListenForInterrupt())
            .Select(
                (figures, index) =>
                {
                    progress(index + 1, batch.Count);
                    return batch.Add(figures);
                }
            );
    }
}
