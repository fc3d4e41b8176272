using Polyserial.Engine;
using Polyserial.Native.Input;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Operations;

/// <summary>The mixed correlation matrix. Its covariance can be large, so it is asked for separately.</summary>
internal static class MatrixOperation
{
    private const string NeedsColumns = "must have at least two columns, each with a name.";

    public static Work Matrix(Arguments arguments) => Prepare(arguments, options => options, MatrixFields.Of);

    public static Work Covariance(Arguments arguments) =>
        Prepare(arguments, ForCovariance, (matrix, _) =>
            new() { { "covariance", new ColumnMajor(matrix.Covariance.ToArray(), matrix.Pairs.Count) } }
        );

    public static Work Lavaan(Arguments arguments) => Prepare(arguments, ForCovariance, (matrix, _) =>
        {
            try
            {
                var gamma = ColumnMajor.Of(matrix.GetLavaanCovariance());
                return new() { { "gamma", gamma }, { "weights", matrix.GetLavaanWeights() } };
            }
            catch (InvalidOperationException incomplete)
            {
                throw new ArgumentException(incomplete.Message);
            }
        });

    private static MatrixOptions ForCovariance(MatrixOptions options) =>
        options with
        {
            Covariance = true,
            RowMisfit = false,
            Resamples = 0,
            Seed = null,
        };

    private static Work Prepare(
        Arguments arguments,
        Func<MatrixOptions, MatrixOptions> adjust,
        Func<CorrelationMatrix, TableColumn[], Fields> report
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
        MatrixOptions options = adjust(ReadOptions(arguments));
        long length = OrdinalColumn.Values(data with { Raw = data.Raw.As<RawValue>()[0] }).Raw.Length;
        var rows = RowFacts.Read(name => arguments[name], checked((int)length));
        return new(job =>
        {
            TableColumn Read(string name, int j)
            {
                using Job.Loan loan = job.Borrow();
                return TableColumn.Read(new("data", data.Raw.As<RawValue>()[j], name), name, areOrdinal[j]);
            }

            TableColumn[] columns = [.. names.Select(Read)];
            return report(
                data.Blame(() => MixedCorrelation.Fit(rows.With(columns), options, null, job.Cancellation)),
                columns
            );
        });
    }

    private static bool?[] ReadKinds(Arguments arguments, string[] names)
    {
        bool?[] areOrdinal = new bool?[names.Length];
        foreach (Argument argument in (Argument[])[arguments["ordinal"], arguments["continuous"]])
        {
            bool isOrdinal = argument.Name == "ordinal";
            foreach (string name in argument.Raw.Length == 0 ? [] : argument.Words("must hold names of columns.")!)
            {
                int j = Array.IndexOf(names, name);
                areOrdinal[j < 0 ? throw argument.Fault($"names \"{name}\", which is no column of `data`.") : j] =
                    areOrdinal[j] == !isOrdinal
                        ? throw argument.Fault($"and `ordinal` both name \"{name}\".")
                        : isOrdinal;
            }
        }

        return areOrdinal;
    }

    private static MatrixOptions ReadOptions(Arguments arguments)
    {
        PolychoricOptions shared = CorrelationChoices.Read(arguments);
        int resamples = (int?)arguments["resamples"].Whole(2, BootstrapOptions.MostResamples) ?? 0;
        return new()
        {
            Estimator = shared.Estimator,
            Alpha = CorrelationChoices.Tuning(
                arguments["alpha"],
                shared.Estimator,
                Estimator.UsualAlpha,
                "from 0 to 2",
                alpha => alpha is >= 0 and <= Estimator.MaxAlpha
            ),
            C = shared.C,
            Interval = shared.Interval,
            Confidence = shared.Confidence,
            Transform = arguments["transform"].Choice<Transform>() ?? default,
            RowMisfit = arguments["row_misfit"].Flag() ?? false,
            Screen = arguments["screen"].Share("0.001"),
            Resamples = resamples,
            Seed =
                resamples == 0 && arguments["seed"].IsGiven
                    ? throw arguments["seed"].Fault("applies only to the bootstrap. Give `resamples` too.")
                    : arguments["seed"].Seed(),
            Execution = Host.Execution(arguments),
        };
    }
}
