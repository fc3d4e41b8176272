using Polyserial.Data;
using Polyserial.Data.Variables;
using Polyserial.Native.Input;

namespace Polyserial.Native.Calls;

/// <summary>Every estimator on every data set. Data sets are copied only as the workers come to them.</summary>
internal sealed class BatchCall
{
    // Larger buffers would stay in the pool after the call.
    private const int MostDeferredRows = 1 << 16;

    private readonly DataSets _xs;
    private readonly DataSets _ys;
    private readonly Argument _scores;
    private readonly DataSets[] _rowFacts;
    private readonly FitChoices _choices;
    private readonly BackendChoice _backend;
    private readonly Syntax _syntax;
    private readonly ValueList[] _lists;
    private readonly Warning[]?[] _ofInput;
    private readonly int _count;
    private readonly bool _needsOnlyColumns;

    private BatchCall(Arguments arguments)
    {
        DataSets.RefuseShuffled(arguments["set_names"]);
        _xs = new(arguments["xs"]);
        _ys = new(arguments["ys"]);
        _scores = arguments["scores"];
        _rowFacts = Array.ConvertAll(RowFacts.Names, name => new DataSets(arguments[name]));
        _choices = FitChoices.ForColumns(arguments, isBatch: true);
        _backend = new(arguments, offersSingle: true);
        _syntax = arguments.Syntax;
        _lists = ValueLists.Read(arguments);
        _needsOnlyColumns =
            _choices is { Options.Diagnose: false, Transform: Transform.None }
            && !_scores.IsGiven
            && !_rowFacts.Any(sets => sets.Whole.IsGiven);
        _count = _xs.Count ?? _ys.Count ?? 1;
        _ofInput = new Warning[_count][];
        foreach (DataSets sets in (DataSets[])[_xs, _ys, .. _rowFacts])
        {
            if (sets.Count == 0 || sets.Whole is { Raw.Length: 0, IsGiven: true })
            {
                throw sets.Whole.Fault("is empty.");
            }

            if (sets.Count is { } count && count != _count)
            {
                throw sets.Whole.Fault($"has {count} data sets, where {_count} were expected. They must pair up.");
            }
        }
    }

    public static Work Prepare(Arguments arguments) => new(new BatchCall(arguments).Run);

    private static IReadOnlyList<FitResult> Release(FitRequest request, IReadOnlyList<FitResult> fits)
    {
        DeferredColumn<double>.Release(request.Data.X);
        DeferredColumn<int>.Release(request.Data.Y);
        return fits;
    }

    private DataSet Read(Job job, int set)
    {
        using Job.Loan loan = job.Borrow();
        Argument x = _xs[set];
        Argument y = _ys[set];
        bool isPlain = _lists.Length == 0 && HostPair.IsPlain(x, y);
        if (isPlain && _needsOnlyColumns && x.Raw.Length <= MostDeferredRows)
        {
            return HostPair.Defer(job, _xs, _ys, set);
        }

        return Copy(set, isPlain);
    }

    private DataSet Copy(int set, bool isPlain)
    {
        Argument Find(string name) =>
            Array.IndexOf(RowFacts.Names, name) is >= 0 and int index ? _rowFacts[index][set] : _scores;

        var pair = new HostPair(_xs[set], _ys[set], Find, MayBeEmpty: true);
        isPlain &= Array.TrueForAll(RowFacts.Names, name => !Find(name).IsGiven || Find(name).Raw.IsNumeric);
        if (isPlain && _choices.Options.Diagnose == false)
        {
            return pair.AsItIs().Data;
        }

        if (HostPair.CountRows(pair.X, pair.Y, mayBeEmpty: true) == 0)
        {
            return new(Array.Empty<double>(), Array.Empty<int>());
        }

        try
        {
            PairInput input = pair.ByTheRules(isPlain ? ValueLists.KeepAll : _lists);

            // No data set has to have every code.
            _ofInput[set] = [.. input.Warnings.Where(warning => warning.Code != "missing_code_not_found")];
            return input.Data;
        }
        catch (InputException) when (isPlain)
        {
            // Faulty numbers fail their own fit, and not the batch.
            return pair.AsItIs().Data;
        }
        catch (InputException refusal)
        {
            throw BadArgument.Of($"Data set {set + 1} cannot be used. " + Phrase.Of(refusal));
        }
    }

    private Fields Run(Job job)
    {
        bool isBesideMl =
            _choices.Options.Diagnose == true && _choices.Estimators.Contains(Estimator.MaximumLikelihood);
        var table = new BatchTable(_count, _choices.Estimators.Length, isBesideMl);
        using var session = new Session(_backend.Execution);
        IEnumerable<FitRequest> requests = Enumerable.Range(0, _count).Select(set => _choices.For(Read(job, set)));
        foreach ((int set, var fits) in session.FitEach(requests, Release, job.Cancellation).Index())
        {
            for (int i = 0; i < fits.Count; i++)
            {
                table.Add(fits[i], _ofInput[set] ?? []);
            }
        }

        return _backend.Report(table.ToFields(_syntax.Word));
    }
}
