using Polyserial.Engine;
using Polyserial.Native.Input;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Operations;

/// <summary>The mixed correlation matrix. Its covariance can be large, so it is asked for separately.</summary>
internal static class MatrixOperation
{
    private const string NeedsColumns = "must have at least two columns, each with a name.";

    public static Work Matrix(Arguments arguments) =>
        Prepare(arguments, options => options, (matrix, columns) => MatrixReply.Of(matrix, columns, arguments.Syntax));

    public static Work Covariance(Arguments arguments) =>
        Prepare(arguments, ForCovariance, (matrix, _) =>
            new() { { "covariance", MatrixFields.Covariance(matrix) } }
        );

    public static Work Lavaan(Arguments arguments) => Prepare(arguments, ForCovariance, (matrix, _) =>
        {
            try
            {
                var gamma = NumberGrid.Of(matrix.GetLavaanCovariance());
                return new() { { "gamma", gamma }, { "weights", matrix.GetLavaanWeights() } };
            }
            catch (InvalidOperationException incomplete)
            {
                throw new ArgumentException(incomplete.Message);
            }
        });

    public static Work Statistics(Arguments arguments)
    {
        var request = new StatisticsRequest(arguments);
        return Read(arguments, ForCovariance, (data, _, rows, options, cancellation) =>
            request.Reply([(null, data, [.. Enumerable.Range(0, rows)])], rows, options, cancellation)
        );
    }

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
        Func<CorrelationMatrix, TableColumn[], Fields> report
    ) =>
        Read(arguments, adjust, (data, columns, _, options, cancellation) =>
            report(BadArgument.Blame($"{Setting.Data}", () => MixedCorrelation.Fit(data, options, null, cancellation)), columns)
        );

    private static Work Read(
        Arguments arguments,
        Func<MatrixOptions, MatrixOptions> adjust,
        Func<MatrixData, TableColumn[], int, MatrixOptions, CancellationToken, Fields> compute
    )
    {
        Argument data = arguments["data"];
        string[] names = (arguments["names"] with { Name = "data" }).Words(NeedsColumns) ?? [];
        if (data.Raw.Type != RawType.List || data.Raw.Length < 2 || names.Length != data.Raw.Length)
        {
            throw data.Fault(NeedsColumns);
        }

        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw data.Fault($"has several columns called \"{repeated}\". Rename them.");
        }

        bool?[] areOrdinal = ReadKinds(arguments, names);
        string[] covariates = NamedColumns(arguments[Setting.Covariates], names);
        bool wantsRows = arguments.Switch(Setting.RowMisfit) == true;
        MatrixOptions options = adjust(arguments.Matrix(Host.Execution(arguments), wantsRows));
        long length = OrdinalColumn.Values(data with { Raw = data.Raw.As<RawValue>()[0] }).Raw.Length;
        var rows = RowFacts.Read(name => arguments[name], checked((int)length));
        return new(job =>
        {
            TableColumn Read(string name, int j)
            {
                using Job.Loan loan = job.Borrow();
                Argument column = new("data", data.Raw.As<RawValue>()[j], name);
                return covariates.Contains(name)
                    ? new(MatrixColumn.Covariate(name, OrdinalColumn.Values(column).AsColumn("must hold numbers.").Doubles()), [])
                    : TableColumn.Read(column, name, areOrdinal[j]);
            }

            TableColumn[] columns = [.. names.Select(Read)];
            MatrixData table = BadArgument.Blame($"{Setting.Data}", () => rows.With(columns));
            return compute(table, columns, (int)length, options, job.Cancellation);
        });
    }

    /// <summary>For each column, whether it was named as ordinal; or null where it was not named at all.</summary>
    private static bool?[] ReadKinds(Arguments arguments, string[] names)
    {
        string[] ordinal = NamedColumns(arguments[Setting.Ordinal], names);
        string[] continuous = NamedColumns(arguments[Setting.Continuous], names);
        if (ordinal.Intersect(continuous).FirstOrDefault() is { } both)
        {
            throw BadArgument.Of($"{Setting.Continuous} and {Setting.Ordinal} both name \"{both}\".");
        }

        return Array.ConvertAll<string, bool?>(names, name =>
            ordinal.Contains(name) ? true
            : continuous.Contains(name) ? false
            : null
        );
    }

    private static string[] NamedColumns(Argument argument, string[] names)
    {
        string[] named = argument.Raw.Length == 0 ? [] : argument.Words("must hold names of columns.")!;
        return named.Except(names).FirstOrDefault() is { } unknown
            ? throw argument.Fault($"names \"{unknown}\", which is no column of `data`.")
            : named;
    }
}
