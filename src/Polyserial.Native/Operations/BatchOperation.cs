using Polyserial.Engine;
using Polyserial.Native.Input;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Operations;

/// <summary>Every estimator on every data set. Data sets are copied only as the workers come to them.</summary>
internal sealed class BatchOperation
{
    // Larger buffers would stay in the pool after the call.
    private const int MostDeferredRows = 1 << 16;

    private static readonly string[] RowArguments = ["freq", "sampling_weights", "cluster"];

    private readonly Argument _xs;
    private readonly Argument _ys;
    private readonly Argument _scores;
    private readonly Argument[] _rowFacts;
    private readonly FitChoices _choices;
    private readonly ExecutionOptions _execution;
    private readonly int _count;
    private readonly bool _needsOnlyColumns;

    private BatchOperation(Arguments arguments)
    {
        (_xs, _ys, _scores) = (arguments["xs"], arguments["ys"], arguments["scores"]);
        _rowFacts = Array.ConvertAll(RowArguments, name => arguments[name]);
        (_choices, _execution) = (FitChoices.Read(arguments, isBatch: true), Host.Execution(arguments));
        _needsOnlyColumns =
            _choices is { Options.Diagnose: false, Transform: Transform.None }
            && !_rowFacts.Append(_scores).Any(argument => argument.IsGiven);
        _count = CountOf(_xs) ?? CountOf(_ys) ?? 1;
        foreach (Argument argument in (Argument[])[_xs, _ys, .. _rowFacts])
        {
            if (CountOf(argument) == 0 || argument is { Raw.Length: 0, IsGiven: true })
            {
                throw argument.Fault("is empty.");
            }

            if (CountOf(argument) is { } count && count != _count)
            {
                throw argument.Fault($"has {count} data sets, where {_count} were expected. They must pair up.");
            }
        }
    }

    public static Work Prepare(Arguments arguments) => new(new BatchOperation(arguments).Run);

    /// <summary>A list's items or a matrix's columns. Null for one column that all data sets share.</summary>
    private static int? CountOf(Argument argument) =>
        argument.Raw.Type == RawType.List ? checked((int)argument.Raw.Length)
        : argument.Raw.Columns > 0 ? argument.Raw.Columns
        : null;

    private static Argument Pick(Argument argument, int set) =>
        CountOf(argument) is null
            ? argument
            : new(
                argument.Name,
                argument.Raw.Type == RawType.List ? argument.Raw.As<RawValue>()[set] : argument.Raw.Column(set),
                set
            );

    private static IReadOnlyList<FitResult> Release(FitRequest request, IReadOnlyList<FitResult> fits)
    {
        DeferredColumn<double>.Release(request.Data.X);
        DeferredColumn<int>.Release(request.Data.Y);
        return fits;
    }

    private DataSet Read(Job job, int set)
    {
        Argument Find(string name) =>
            Array.IndexOf(RowArguments, name) is >= 0 and int index ? Pick(_rowFacts[index], set) : _scores;

        using Job.Loan loan = job.Borrow();
        (Argument x, Argument y) = (Pick(_xs, set), Pick(_ys, set));
        return _needsOnlyColumns && x.Raw.Length <= MostDeferredRows
            ? PairInput.Defer(job, x, y)
            : PairInput.Read(x, y, Find, _choices, mayBeEmpty: true).Data;
    }

    private Fields Run(Job job)
    {
        bool isBesideMl =
            _choices.Options.Diagnose == true && _choices.Estimators.Contains(Estimator.MaximumLikelihood);
        var table = new BatchTable(_count, _choices.Estimators.Length, isBesideMl);
        using var session = new Session(_execution);
        IEnumerable<FitRequest> requests = Enumerable.Range(0, _count).Select(set => _choices.For(Read(job, set)));
        foreach (IReadOnlyList<FitResult> fits in session.FitEach(requests, Release, job.Cancellation))
        {
            for (int i = 0; i < fits.Count; i++)
            {
                table.Add(fits[i]);
            }
        }

        return table.ToFields();
    }
}
