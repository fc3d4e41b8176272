using System.CommandLine;
using Polyserial.Cli.Analysis;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

internal sealed class FitCommand(Terminal terminal)
    : PairCommand(
        "fit",
        "Estimate the polyserial correlation of continuous with ordinal columns.",
        "polyserial fit survey.csv --x stress --y satisfaction",
        terminal
    )
{
    protected override IEnumerable<PairResult> Analyse(
        ParseResult parsed,
        PairBatch batch,
        OutputPaths paths,
        Action<long, long> progress
    )
    {
        bool isOpg = batch.Model.Options.StandardErrors == StandardErrorMethod.Opg;
        if (isOpg && batch.Input.Pairs.FirstOrDefault()?.Clusters is not null)
        {
            throw new UsageException("--se opg ignores the clusters of --cluster. Use --se sandwich.");
        }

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
