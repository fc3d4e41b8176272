using Polyserial.Native.Input;

namespace Polyserial.Native.Operations;

/// <summary>The mixed correlation matrix. Its covariance can be large, so it is asked for separately.</summary>
internal static class MatrixOperation
{
    public static Work Matrix(Arguments arguments) =>
        Prepare(arguments, options => options, (table, matrices) =>
        {
            var reply = new MatrixReply(table, arguments.Syntax);
            Fields fields = Grouped(table, matrices.Select(own => (own.Group, reply.Of(own.Group, own.Matrix))));
            return table.By is null ? fields : [.. fields, .. reply.OfAll];
        });

    public static Work Covariance(Arguments arguments) =>
        Prepare(arguments, ForCovariance, (table, matrices) =>
            Grouped(
                table,
                matrices.Select(own => (own.Group, new Fields { { "covariance", MatrixFields.Covariance(own.Matrix) } }))
            )
        );

    /// <summary>The one group's record; or where all groups are wanted, a list of theirs.</summary>
    private static Fields Grouped(HostTable table, IEnumerable<(HostGroup Group, Fields Fields)> records)
    {
        Fields[] named = [.. records.Select(own => new Fields { own.Fields, { "group", own.Group.Name } })];
        return table.By is null ? named[0] : new() { { "by", table.By }, { "groups", named } };
    }

    public static Work Statistics(Arguments arguments)
    {
        var request = new StatisticsRequest(arguments);
        Func<Job, HostTable> read = HostTable.Prepare(arguments);
        MatrixOptions options = ForCovariance(ReadOptions(arguments));
        return new(job => request.Reply(read(job), options, job.Cancellation));
    }

    private static MatrixOptions ReadOptions(Arguments arguments) =>
        arguments.Matrix(Host.Execution(arguments), arguments.Switch(Setting.RowMisfit) == true);

    private static MatrixOptions ForCovariance(MatrixOptions options) =>
        options with
        {
            Covariance = true,
            MinusMl = false,
            RowMisfit = false,
            ScreenBy = options.Screen is null ? default : options.ScreenBy,
            Resamples = 0,
            Seed = null,
        };

    private static Work Prepare(
        Arguments arguments,
        Func<MatrixOptions, MatrixOptions> adjust,
        Func<HostTable, IEnumerable<(HostGroup Group, CorrelationMatrix Matrix)>, Fields> report
    )
    {
        Func<Job, HostTable> read = HostTable.Prepare(arguments);
        MatrixOptions options = adjust(ReadOptions(arguments));
        return new(job =>
        {
            (HostGroup, CorrelationMatrix) Fit(HostGroup group)
            {
                CorrelationMatrix matrix = BadArgument.Blame($"{Setting.Data}", () =>
                    MixedCorrelation.Fit(group.Data, options, null, job.Cancellation)
                );

                // One seed repeats the whole call.
                options = options with { Seed = matrix.Options.Seed };
                return (group, matrix);
            }

            HostTable table = read(job);
            return report(table, table.Groups.Select(Fit));
        });
    }
}
