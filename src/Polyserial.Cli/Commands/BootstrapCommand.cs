using Polyserial.Cli.Analysis;
using Polyserial.Cli.Output;

namespace Polyserial.Cli.Commands;

internal sealed class BootstrapCommand : PairCommand
{
    private readonly Option<string> _drawsOut;

    public BootstrapCommand(Terminal terminal)
        : base(
            "bootstrap",
            Scope.Bootstrap,
            "Fit, and add bootstrap standard errors and intervals.",
            "polyserial bootstrap survey.csv --x stress --y sleep --resamples 10000 --seed 1",
            terminal
        ) => _drawsOut = Offer("--draws-out", "FILE.csv", "Write each resample's estimates.");

    protected override IEnumerable<PairResult> Analyse(
        GivenFlags given,
        PairBatch batch,
        OutputPaths paths,
        Action<long, long> progress
    )
    {
        DataSet? first = batch.Input.Pairs.Take(1).Select(batch.Model.DataOf).SingleOrDefault();
        BootstrapOptions options = given.Bootstrap(batch.Execution, first);
        SideFile? drawsFile = paths.Claim(given.Parsed, _drawsOut, Terminal);
        long total = (long)batch.Count * options.Resamples;
        return Results();

        IEnumerable<PairResult> Results()
        {
            using DrawsFile? draws = drawsFile is null ? null : new(drawsFile, batch.Input);
            var done = new Immediate<long>(count => progress(count, total));
            foreach (var results in Bootstrap.RunEach(batch, options, done, Terminal.ListenForInterrupt()))
            {
                PairResult pair = batch.Add(results, options);
                draws?.Add(pair, results);
                yield return pair;
            }

            draws?.Commit();
        }
    }
}
