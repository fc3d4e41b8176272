using System.CommandLine;
using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Data.Variables;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

internal sealed class BootstrapCommand : PairCommand
{
    private readonly TextOption _resamples = new("--resamples", "N", "How many resamples to draw. Default: 10000.");
    private readonly TextOption _seed = new("--seed", "N", "The seed. Default: a new one, which is reported.");
    private readonly TextOption _drawsOut = new("--draws-out", "FILE.csv", "Write each resample's estimates.");

    private readonly ChoiceOption<ResamplingMethod> _method = new(
        "--method",
        "What to resample. Default: cases, or clusters with --cluster.",
        "cases|stratified|cluster|parametric"
    );

    public BootstrapCommand(Terminal terminal)
        : base(
            "bootstrap",
            "Fit, and add bootstrap standard errors and intervals.",
            "polyserial bootstrap survey.csv --x stress --y sleep --resamples 10000 --seed 1",
            terminal
        )
    {
        foreach (Option option in (Option[])[_drawsOut, _seed, _method, _resamples])
        {
            Options.Insert(2, option);
        }
    }

    protected override bool Resamples => true;

    protected override IEnumerable<PairResult> Analyse(
        ParseResult parsed,
        PairBatch batch,
        OutputPaths paths,
        Action<long, long> progress
    )
    {
        var options = new BootstrapOptions
        {
            Resamples = (int)(parsed.GetInteger(_resamples, 2, BootstrapOptions.MostResamples) ?? 10_000),
            Seed = parsed.GetInteger(_seed, 0, long.MaxValue),
            Method = ReadMethod(parsed, batch.Input.Pairs.FirstOrDefault()),
            Execution = batch.Execution,
        };
        SideFile? drawsFile = paths.Claim(parsed, _drawsOut, Terminal);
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

    private ResamplingMethod ReadMethod(ParseResult parsed, Pair? first)
    {
        bool hasClusters = first?.Clusters is not null;
        ResamplingMethod method = _method.Read(parsed)
            ?? (hasClusters ? ResamplingMethod.Cluster : ResamplingMethod.Cases);
        return hasClusters != (method == ResamplingMethod.Cluster)
                ? throw new UsageException(
                    hasClusters
                        ? "--cluster resamples whole clusters. Leave out either it or --method."
                        : "--method cluster needs --cluster COL, the column that says which cluster a row is in."
                )
            : method == ResamplingMethod.Parametric && first?.SamplingWeights is not null
                ? throw new UsageException(
                    "--method parametric cannot draw sampling weights. Use --method cases, or --cluster."
                )
            : method;
    }
}
