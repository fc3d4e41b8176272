using Polyserial.Cli.Output;
using Polyserial.Cli.Variables;
using Polyserial.Engine;
using Polyserial.Engine.Fitting;

namespace Polyserial.Cli.Analysis;

/// <summary>
/// Feeds a file's pairs to the engine and keeps their results. A pair's rows are let go once its results are in.
/// </summary>
internal sealed class PairBatch(LoadedInput input, ModelChoice model, ExecutionOptions execution, string? weightsPath)
    : IDisposable
{
    private readonly Queue<(Pair Pair, DataSet Data)> _waiting = [];
    private readonly List<PairResult> _results = [];
    private readonly WeightsFile? _weights = weightsPath is null ? null : new(weightsPath);

    public LoadedInput Input => input;

    public ExecutionOptions Execution => execution;

    /// <summary>How many pairs, from the first, keep rows to list and to plot.</summary>
    public int DetailedPairs { get; init; }

    /// <summary>Whether the detailed pairs get ρ over α.</summary>
    public bool WantsPaths { get; init; }

    public IReadOnlyList<PairResult> Results => _results;

    public IEnumerable<FitRequest> Requests()
    {
        foreach (Pair pair in input.Pairs)
        {
            FitRequest request = model.RequestFor(pair, input.PairCount > 1 ? execution.OnNotice : null);
            _waiting.Enqueue((pair, request.Data));
            yield return request;
        }
    }

    public void Add(FitResult[] fits, BootstrapFigures[]? bootstraps)
    {
        (Pair pair, DataSet data) = _waiting.Dequeue();
        var result = new PairResult(
            pair,
            [.. fits.Select((fit, i) => new FitFigures(fit, NormalityTest.Run(data, fit), bootstraps?[i]))]
        );
        if (_results.Count < DetailedPairs && result.Headline.Fit is { IsUsable: true } headline)
        {
            result.Rows = new RowSample(pair, headline);
            result.Path = WantsPaths && headline.Estimator.Alpha > 0 ? PathThrough(data, fits) : [];
        }

        _results.Add(result);
        _weights?.Add(result, pair);
    }

    public void Commit() => _weights?.Commit();

    public void Dispose() => _weights?.Dispose();

    /// <summary>The fits that were asked for; where they are too few to show a curve, with more from 0 to 1.</summary>
    private FitResult[] PathThrough(DataSet data, FitResult[] fits)
    {
        IEnumerable<FitResult> path = fits.Where(fit => fit.Estimator != Estimator.TwoStep);
        if (fits.Length <= FitTables.MostSideBySide)
        {
            Estimator[] more =
            [
                .. Enumerable
                    .Range(0, 21)
                    .Select(i => Estimator.Robust(i / 20.0))
                    .Except(fits.Select(fit => fit.Estimator)),
            ];
            path = path.Concat(
                PolyserialCorrelation
                    .FitMany([data], more, model.Options with { CompareStarts = false }, execution)
                    .Single()
            );
        }

        return [.. path.OrderBy(fit => fit.Estimator.Alpha)];
    }
}
