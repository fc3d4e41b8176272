using Polyserial.Data.Variables;
using Polyserial.Native.Input;

namespace Polyserial.Native.Calls;

/// <summary>The calls on a table, or on the matrices that were made of one.</summary>
internal static class MatrixCalls
{
    // Up to so many pairs of cells, starting a thread would be a good part of the call.
    private const double MostQuickWork = 2.5e5;
    private const int MostQuickColumns = 20;

    public static Work Matrix(Arguments arguments)
    {
        var table = new HostTable(arguments);
        MatrixOptions options = ReadOptions(arguments);
        bool isQuick =
            options is { Resamples: 0, Screen: null, RowMisfit: false }
            && !table.HasGroups
            && table.ColumnCount <= MostQuickColumns
            && (double)table.RowCount * table.ColumnCount * table.ColumnCount <= MostQuickWork;
        return new(
            job =>
            {
                LoadedColumns input = table.Read(job);
                var operation = new MatrixOperation(input, arguments.Syntax.Word);
                List<MatrixResult> results =
                    operation.Fit(table.GroupsOf(input), $"{Setting.Data}", options, null, job.Cancellation);
                return operation.Record(results, table.HasGroups);
            },
            isQuick
        );
    }

    public static Work Covariance(Arguments arguments)
    {
        if (HostResult.Of(arguments) is { } result)
        {
            var kept = KeptMatrix.Read(result, Host.Execution(arguments));
            (NumberGrid rho, NumberGrid errors) = (result.Grid("correlation"), result.Grid("se"));
            return new(job => kept.Covariance(rho, errors, arguments.Syntax.Word, job.Cancellation));
        }

        (Func<Job, KeptMatrix[]> read, bool areGroups) = ReadTable(arguments, screened: null);
        return new(job =>
        {
            Fields[] records = Array.ConvertAll(read(job), own => new Fields
            {
                { "covariance", MatrixFields.Covariance(own.WithCovariance(job.Cancellation)) },
                { "group", own.Group.Group },
            });
            return areGroups ? new() { { "groups", records } } : records[0];
        });
    }

    public static Work Statistics(Arguments arguments)
    {
        var operation = new StatisticsOperation(Names(arguments["variables"]), Names(arguments["predictors"]))
        {
            Repairs = arguments["repair"].Switch() == true,
        };
        (Func<Job, KeptMatrix[]> read, bool areGroups) =
            arguments["result"].IsGiven ? ReadResults(arguments) : ReadTable(arguments, ScreenedRows(arguments));
        return new(job => operation.Record(read(job), areGroups, arguments.Syntax.Word, job.Cancellation));
    }

    public static Work Resamples(Arguments arguments)
    {
        NumberGrid draws = arguments["draws"].Raw is { IsNumeric: true, Columns: > 0 } given
            ? NumberGrid.ByColumn(given.Doubles(), given.Columns)
            : throw BadArgument.Of(
                $"The matrix has no resamples. Fit it with {Remedy.Use(Setting.Resamples, "1000")}."
            );
        bool repairs = arguments["positive_definite"].Switch() == true;
        int threads = Host.Execution(arguments).ThreadCount;
        return new(job =>
        {
            ParallelOptions cores = new() { MaxDegreeOfParallelism = threads, CancellationToken = job.Cancellation };
            return new() { { "matrices", MatrixBatch.Resamples(draws, repairs, cores) } };
        });
    }

    /// <summary>New rows as a matrix would have read them.</summary>
    public static Work NewRows(Arguments arguments)
    {
        HostResult result = HostResult.Of(arguments) ?? throw arguments["result"].Fault("must be a matrix.");
        var table = new HostTable(arguments);
        string[] groups = Names(arguments["groups"]) ?? [];
        ValueList[] missing = Array.FindAll(ValueLists.Read(arguments), list => list.Option == Setting.Missing);
        int parts = Names(arguments[Setting.By])?.Length ?? 0;
        KnownColumn[] known = KeptMatrix.Known(result, table.Names[..^parts], groups, missing);
        return new(job =>
        {
            MemoryTable rows = table.Open(job, []);
            string[] codes = [.. missing.Where(list => list.Column is null).SelectMany(list => list.Items)];
            object[] joined = parts == 0 ? [] : [KnownColumn.ReadGroups(rows, parts, groups, codes)];
            return new() { { "columns", (object[])[.. KnownColumn.Read(rows, known), .. joined] } };
        });
    }

    private static MatrixOptions ReadOptions(Arguments arguments) =>
        arguments.Matrix(Host.Execution(arguments), arguments.Switch(Setting.RowMisfit) == true);

    private static string[]? Names(Argument argument) =>
        argument is { IsGiven: true, Raw.Length: 0 } ? [] : argument.Words("must hold names of columns.");

    private static HashSet<double>? ScreenedRows(Arguments arguments) =>
        arguments["screened_rows"] is { IsGiven: true, Raw.Length: 0 }
            ? []
            : arguments["screened_rows"].Numbers()?.ToHashSet();

    private static (Func<Job, KeptMatrix[]> Read, bool AreGroups) ReadResults(Arguments arguments)
    {
        arguments.IsAboutAMatrix = true;
        ExecutionOptions execution = Host.Execution(arguments);
        KeptMatrix[] groups = [.. HostResult.Each(arguments).Select(result => KeptMatrix.Read(result, execution))];
        if (arguments.Choice<MissingMethod>(Setting.MissingValues) is { } method)
        {
            groups = Array.ConvertAll(groups, own =>
                own with
                {
                    Options = own.Options with { MissingValues = method },
                }
            );
        }

        return (_ => groups, arguments["result"].Raw.Type == RawType.List);
    }

    /// <summary>A C program may give the table and the options of a matrix, in place of its result.</summary>
    private static (Func<Job, KeptMatrix[]> Read, bool AreGroups) ReadTable(
        Arguments arguments,
        HashSet<double>? screened
    )
    {
        var table = new HostTable(arguments);
        MatrixOptions options = ReadOptions(arguments);
        KeptMatrix Keep(ColumnGroup group)
        {
            int[]? leftOut = screened is null
                ? null
                : [.. Enumerable.Range(0, group.Rows.Length).Where(row => screened.Contains(group.Rows[row] - 1))];
            return new(group, options with { Resamples = 0, Seed = null }, leftOut, table.RowCount);
        }

        return (job => [.. table.GroupsOf(table.Read(job)).Select(Keep)], table.HasGroups);
    }
}
