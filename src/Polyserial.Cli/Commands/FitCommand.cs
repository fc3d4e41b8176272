using System.CommandLine;
using Polyserial.Cli.Analysis;
using Polyserial.Engine;
using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;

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
        using var session = new Session(batch.Execution, Terminal.ListenForInterrupt());
        foreach (FitResult[] fits in session.Run(FitJob.Instance, batch.Requests(), batch.Input.PairCount))
        {
            batch.Add(fits, bootstraps: null);
        }
    }
}
