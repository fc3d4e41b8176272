using System.Runtime.InteropServices;
using Polyserial.Data;
using Polyserial.Data.Variables;
using Polyserial.Native.Input;

namespace Polyserial.Native.Calls;

/// <summary>A matrix for each of many data sets. They are copied only as the workers come to them.</summary>
internal sealed class MatricesCall
{
    private static readonly Setting[] NeedRules =
    [
        Setting.Missing, Setting.Keep, Setting.Levels, Setting.MergeLevels,
        Setting.Frequencies, Setting.SamplingWeights, Setting.Clusters,
    ];

    private readonly Arguments _arguments;
    private readonly Argument _data;
    private readonly string[] _names;
    private readonly int _count;
    private readonly Warning[]?[] _ofLater;
    private readonly HostTable _first;
    private readonly MatrixOptions _options;
    private readonly bool _needsRules;
    private readonly bool _areNumbers;

    private MatricesCall(Arguments arguments)
    {
        foreach (string name in (string[])["by", "group", "resamples", "seed"])
        {
            BadArgument.ThrowIf(arguments[name].IsGiven, $"`{name}` is an argument of a single matrix only.");
        }

        _arguments = arguments;
        _data = arguments["data"];
        _names = (arguments["names"] with { Name = "data" }).Words(HostTable.NeedsColumns) ?? [];
        _count =
            _data.Raw.Type == RawType.List ? (int)_data.Raw.Length : _data.Raw.Columns / Math.Max(_names.Length, 1);
        Argument[] first = _count > 0 ? ColumnsOf(0) : throw _data.Fault("must hold at least one data set.");
        _ofLater = new Warning[_count][];
        _areNumbers = Array.TrueForAll(first, column => column.Raw.IsNumeric) && !arguments.Has(Setting.Keep);
        using var pinned = new Reply(KeptValues);
        arguments.Overrides = new(pinned.Record);
        _first = new(arguments, first);
        arguments.Overrides = null;
        _options = arguments.Matrix(Host.Execution(arguments), judgesRows: false) with
        {
            Diagnose = arguments.Switch(Setting.Diagnose) == true,
        };
        _needsRules = Array.Exists(NeedRules, arguments.Has);
    }

    /// <summary>In a batch of plain numbers, none is taken for a missing code.</summary>
    private Fields KeptValues => new() { { "keep", _areNumbers ? "all" : null } };

    public static Work Prepare(Arguments arguments) => new(new MatricesCall(arguments).Run);

    private Fields Run(Job job)
    {
        LoadedColumns first = _first.Read(job);

        // A column with a crowded end is cut at each data set's own quantiles, so it is left to the rules.
        Variable[] settled =
            [.. first.Variables.Where(own => own.Warnings.All(said => said.Code != "cut_at_quantiles"))];
        Fields kinds = HostTable.Naming(settled.Select(own => (own.Name, MatrixResult.KindOf(own))));
        using var pinned = new Reply(new Fields { kinds, KeptValues });
        _arguments.Overrides = new(pinned.Record);
        bool mayBePlain = !_needsRules && settled.Length == first.Variables.Count;
        int[] chosen = [.. first.Variables.Select(variable => _names.IndexOf(variable.Name))];
        MatrixData Read(int set)
        {
            using Job.Loan loan = job.Borrow();
            Argument[] all = ColumnsOf(set);
            bool isPlain = mayBePlain && settled.Zip(chosen, (own, j) => IsPlain(all[j], own)).All(own => own);
            return isPlain ? AsItIs(all, chosen, first.Variables) : ByTheRules(all, set, first.Variables);
        }

        IEnumerable<MatrixData> sets = Enumerable.Range(0, _count).Select(Read);
        return MatrixBatch.Fit(first, sets, _ofLater, _options, _arguments.Syntax.Word, job.Cancellation);
    }

    private bool IsPlain(Argument column, Variable kind) =>
        column.Raw.IsNumeric
            ? (_areNumbers && !_options.Diagnose) || !PlainNumbers.HaveCodes(column.Raw.Doubles())
            : kind is OrdinalVariable y
                && new HostColumn(column) is { IsPlain: true } own
                && own.FactorLabels.SequenceEqual(y.Levels);

    private static MatrixData AsItIs(Argument[] all, int[] chosen, IReadOnlyList<Variable> kinds)
    {
        int rows = new HostColumn(all[chosen[0]]).CountRows(mayBeEmpty: true);
        MatrixColumn Copy(Variable kind, int j)
        {
            var column = new HostColumn(all[j]);
            RowFacts.CheckOnePerRow(all[j], column.CountRows(mayBeEmpty: true), rows);
            if (kind is ContinuousVariable x)
            {
                return MatrixOperation.ColumnOf(x with { Values = all[j].Raw.Doubles() });
            }

            int[] codes = GC.AllocateUninitializedArray<int>(rows);
            column.WriteCodes(codes);
            return MatrixColumn.Ordinal(kind.Name, codes, IntegerCodes.Missing);
        }

        return new(kinds.Zip(chosen, Copy));
    }

    private MatrixData ByTheRules(Argument[] all, int set, IReadOnlyList<Variable> kinds)
    {
        try
        {
            ColumnGroup group = new HostTable(_arguments, all).Read(job: null).Groups.First();
            static bool IsOfCodes(Warning own) => own.Code is "possible_missing_code" or "missing_set_aside";
            _ofLater[set] = set == 0 ? null : [.. group.Warnings.Where(IsOfCodes)];
            Variable Same(Variable kind) =>
                group.Variables.FirstOrDefault(own => own.Name == kind.Name)
                ?? throw new InputException($"Its column '{kind.Name}' is neither ordinal nor continuous.");
            return MatrixOperation.DataOf(group with { Variables = [.. kinds.Select(Same)] });
        }
        catch (InputException refusal)
        {
            throw BadArgument.Of($"Data set {set + 1} cannot be used. " + Phrase.Of(refusal));
        }
    }

    /// <summary>A data set is a record of columns or a matrix. Those of one matrix stand side by side.</summary>
    private Argument[] ColumnsOf(int set)
    {
        bool isListed = _data.Raw.Type == RawType.List;
        RawValue own = isListed ? _data.Raw.As<RawValue>()[set] : _data.Raw;
        RawValue[] columns =
            own.Type == RawType.Record ? [.. own.As<RawValue>()]
            : !own.IsNumeric || own.Columns != _names.Length * (isListed ? 1 : _count) ? []
            : [.. Enumerable.Range(isListed ? 0 : set * _names.Length, _names.Length).Select(own.Column)];
        bool IsMisnamed(RawValue column, int j) =>
            column.Name != 0 && Marshal.PtrToStringUTF8(column.Name) != _names[j];
        return columns.Length == _names.Length && !columns.Where(IsMisnamed).Any()
            ? [.. columns.Select((column, j) => new Argument("data", column, _names[j]) { Set = set })]
            : throw (_data with { Set = set }).Fault("must be a table with the columns of the first, in their order.");
    }
}
