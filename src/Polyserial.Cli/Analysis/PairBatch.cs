using System.Collections;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Analysis;

/// <summary>
/// Feeds a file's pairs to the engine and makes their results. A pair's rows are let go once its results are in.
/// </summary>
internal sealed class PairBatch(LoadedInput input, FitChoices model, ExecutionOptions execution)
    : IReadOnlyCollection<FitRequest>,
        IDisposable
{
    private readonly Queue<Waiting> _waiting = [];
    private Session? _session;
    private int _done;

    public LoadedInput Input => input;

    public FitChoices Model => model;

    public ExecutionOptions Execution => execution;

    /// <summary>How many pairs, from the first, keep rows to list and to plot.</summary>
    public int DetailedPairs { get; init; }

    /// <summary>Whether the detailed pairs get ρ over α.</summary>
    public bool WantsPaths { get; init; }

    /// <summary>Those of the results so far.</summary>
    public PairWarnings Warnings { get; } = new(namesPairs: input.PairCount > 1);

    public bool HasUnusableFit { get; private set; }

    /// <summary>Is told of each result while its pair's rows are still there.</summary>
    public Action<PairResult, Pair, DataSet>? OnResult { get; init; }

    public Session Session => _session ??= new(execution);

    public int Count => input.PairCount;

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public IEnumerator<FitRequest> GetEnumerator()
    {
        foreach (Pair pair in input.Pairs)
        {
            FitRequest request = model.RequestFor(pair, Session, input.PairCount > 1 ? Notice : null);
            _waiting.Enqueue(new(pair, request.Data));
            yield return request;
        }
    }

    /// <summary>Adds the bootstraps of the pair whose turn it is.</summary>
    public PairResult Add(IReadOnlyList<BootstrapResult> results, BootstrapOptions options) =>
        Add([.. results.Select(result => new FitFigures(_waiting.Peek().Data, result, options))]);

    /// <summary>Adds the fits of the pair whose turn it is.</summary>
    public PairResult Add(FitFigures[] figures)
    {
        (Pair pair, DataSet data) = _waiting.Dequeue();
        RefuseUnsuitedOption(pair, figures[0].Fit);
        var result = new PairResult(pair, data.Transform, figures);
        if (_done++ < DetailedPairs && result.Headline.Fit is { IsUsable: true } headline)
        {
            result.Rows = new RowSample(pair, data, headline);
            FitResult[] fits = [.. figures.Select(own => own.Fit)];
            result.Path = WantsPaths && headline.Estimator.Alpha > 0 ? PathThrough(data, fits) : [];
        }

        Warnings.Add(result);
        HasUnusableFit |= Array.Exists(figures, own => !own.Fit.IsUsable || own.Bootstrap is { Rho: null });
        OnResult?.Invoke(result, pair, data);
        return result;
    }

    public void Dispose() => _session?.Dispose();

    private void Notice(Phrase text) => execution.OnNotice?.Invoke(Scope.Fit.Word(text));

    /// <summary>
    /// An option that does not suit a whole column is the user's to mend. One group may lack a level, though, and one
    /// x of many may have no logarithm, so those keep their status.
    /// </summary>
    private void RefuseUnsuitedOption(Pair pair, FitResult fit)
    {
        if (fit is { Status: FitStatus.InvalidData, CodedWarnings: [{ Text: var reason }, ..] } && reason.Options.Any())
        {
            bool isOfColumn = pair.Group is null && reason.Options.First() != Setting.Transform;
            BadArgument.ThrowIf(input.PairCount == 1 || isOfColumn, $"{pair.Title}: {reason}");
        }
    }

    /// <summary>The fits that were asked for; where they are too few to show a curve, with more from 0 to 1.</summary>
    private FitResult[] PathThrough(DataSet data, FitResult[] fits)
    {
        IEnumerable<FitResult> path = fits.Where(fit => fit.Estimator != Estimator.TwoStep);
        if (fits.Length <= PairResult.MostSideBySide)
        {
            Estimator[] more =
            [
                .. Enumerable
                    .Range(0, 21)
                    .Select(i => Estimator.Robust(i / 20.0))
                    .Except(fits.Select(fit => fit.Estimator)),
            ];
            FitOptions bare = model.Options with { CompareStarts = false, Diagnose = false };
            path = path.Concat(Session.FitEach([new(data, more, bare)]).Single());
        }

        return [.. path.OrderBy(fit => fit.Estimator.Alpha)];
    }

    private sealed record Waiting(Pair Pair, DataSet Data);
}
