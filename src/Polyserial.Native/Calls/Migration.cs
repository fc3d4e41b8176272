using MathNet.Numerics.RootFinding;
using Polyserial.Data.Variables;
using Polyserial.Native.Input;

namespace Polyserial.Native.Calls;

/// <summary>
/// The field <c>kept</c> of a result that 0.2.0 or 0.3.0 saved. Those hold their call's arguments instead, which are
/// read here as they were then: with the result's own kinds and levels, and with no value set aside.
/// </summary>
internal sealed class Migration(IRecord result, RawValue arguments, Syntax syntax) : IRecord
{
    // Nine million clusters, with which Student's t is the normal.
    private const double MostLogClusters = 16;

    public object? this[string name] =>
        name switch
        {
            "screen" => Saved.Number(Setting.Screen),
            "threads" => Saved.Number(Setting.Threads),
            "judged" => result.Part("rows").Numbers("p_value").Count(p => p >= 0),
            "interval" or "interval_se" or "interval_clusters" => Intervals[name],
            _ => Rows[name],
        };

    private Arguments Saved => new(arguments);

    private Fields Rows => field ??= result["kinds"] is null ? PairRows() : MatrixRows();

    private Fields Intervals => field ??= RecoverIntervals();

    /// <summary>
    /// A bootstrap of 0.2.0 kept only its draws, which give two of the four intervals. Its seed gives the rest.
    /// </summary>
    /// <param name="result">The bootstrap, if the call has one.</param>
    public static Func<Job, Fields>? Resample(Argument result)
    {
        if (result.Raw.Type != RawType.Record || new Arguments(result.Raw)["arguments"] is not { IsGiven: true } saved)
        {
            return null;
        }

        // ML's standard error was the outer product, unless the rows had sampling weights or clusters.
        var given = new Arguments(saved.Raw);
        bool wasOuterProduct =
            given.Estimators([Estimator.UsualAlpha])[0] == Estimator.MaximumLikelihood
            && given.Word(Setting.StandardErrors) is null or "auto"
            && !given.Has(Setting.SamplingWeights)
            && !given.Has(Setting.Clusters);
        return AsThen(saved.Raw, new() { { "se", wasOuterProduct ? "opg" : null } }, PairCalls.Bootstrap).Run;
    }

    private static T AsThen<T>(RawValue arguments, Fields pinned, Func<Arguments, T> read)
    {
        using var laid = new Reply(new Fields { pinned, { "keep", "all" } });
        var then = new Arguments(arguments) { Overrides = new(laid.Record) };

        // The work may word a message after the host's memory is gone.
        _ = then.Syntax;
        return read(then);
    }

    /// <summary>The code that each saved level has today. Where their names have changed, their order stands.</summary>
    private static int[] CodesOf(string[] saved, string[] today, IEnumerable<int> inUse) =>
        saved.Distinct().Count() == saved.Length && !saved.Except(today).Any()
            ? Array.ConvertAll(saved, level => today.IndexOf(level))
            : [.. inUse.Where(code => code >= 0).Distinct().Order()];

    /// <summary>
    /// An interval and its p-value fix the two numbers that they rest on: the standard error, which may have been
    /// widened, and how many equal clusters there were.
    /// </summary>
    private static RhoInference Recover(RhoInference plain, double upper, double p, bool hasClusters)
    {
        RhoInference With(double logClusters)
        {
            RhoInference trial = plain with { Clusters = hasClusters ? Math.Exp(logClusters) : 0 };
            double Margin(double end) => Math.Atanh(end) - Math.Atanh(plain.Rho);
            return trial with { Error = plain.Error * Margin(upper) / Margin(trial.Interval.Upper) };
        }

        RhoInference? Solve(Func<RhoInference, double> gap) =>
            Bisection.TryFindRoot(own => gap(With(own)), Math.Log(2), MostLogClusters, 1e-10, 100, out double root)
                ? With(root)
                : null;

        if (plain.Method == IntervalMethod.Wald || !hasClusters)
        {
            return plain.Method == IntervalMethod.Wald ? plain : With(0);
        }

        RhoInference? unwidened = Solve(own => (own.Error / plain.Error) - 1);
        return unwidened is { } found && Math.Abs(found.PValue - p) <= 1e-6 * p
            ? found
            : Solve(own => Math.Log(Math.Max(own.PValue, double.Epsilon) / p))
                ?? unwidened
                ?? With(double.NegativeInfinity);
    }

    private Fields RecoverIntervals()
    {
        IRecord entries = KeptIntervals.EntriesOf(result);
        IntervalMethod method = Saved.Choice<IntervalMethod>(Setting.Interval) ?? IntervalMethod.Fisher;
        double confidence = result.Number("confidence") ?? throw RecordReaders.Lacks("confidence");
        double[] errors = entries.Numbers("se"),
            upper = entries.Numbers("ci") is [_, double end] ? [end] : entries.Numbers("ci_upper"),
            p = entries.Numbers("p_value");
        RhoInference? Of(double rho, int i) =>
            double.IsNaN(upper[i])
                ? null
                : Recover(new(rho, errors[i], 0, method, confidence), upper[i], p[i], Saved.Has(Setting.Clusters));
        return KeptIntervals.Of(method, [.. entries.Numbers("rho").Select(Of)]);
    }

    private Fields PairRows()
    {
        PairInput pair = AsThen(arguments, [], then => HostPair.Of(then).ByTheRules(ValueLists.Read(then)));
        IEnumerable<int> complete = pair.Data.Y.ToArray().Where((_, row) => !double.IsNaN(pair.Data.X.Span[row]));
        return KeptPair.OfRows(pair.Data, CodesOf(result.Texts("levels"), pair.Levels!, complete));
    }

    private Fields MatrixRows()
    {
        string[] names = result.Texts("names");
        Fields pinned = HostTable.Naming(names.Zip(result.Texts("kinds")));
        HostTable table = AsThen(arguments, pinned, then => new HostTable(then));
        ColumnGroup group = table.GroupsOf(table.Read(job: null)).First();
        Variable AsSaved(string name, object? levels)
        {
            Variable variable =
                group.Variables.FirstOrDefault(own => own.Name == name) ?? throw RecordReaders.Lacks("names");
            if (variable is not OrdinalVariable y)
            {
                return variable;
            }

            int[] codes = CodesOf(RecordReaders.AsTexts(levels), y.Levels, Enumerable.Range(0, y.Levels.Length));
            return y with { Codes = Array.ConvertAll(y.Codes, code => codes.IndexOf(code)) };
        }

        IEnumerable<int> screened = result
            .Codes("screened_rows")
            .Select(row => group.Rows.BinarySearch(row - syntax.FirstRow + 1))
            .Where(index => index >= 0);
        group = group with { Variables = [.. names.Zip(result.Items("levels"), AsSaved)] };
        return KeptMatrix.OfRows(group, table.RowCount, screened);
    }
}
