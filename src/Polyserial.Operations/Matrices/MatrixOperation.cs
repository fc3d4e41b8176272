using Polyserial.Data;
using Polyserial.Data.Variables;

namespace Polyserial.Operations;

/// <summary>The mixed correlation matrix of each group of a table.</summary>
/// <param name="input">The table.</param>
/// <param name="word">The front end's way to word a message.</param>
internal sealed class MatrixOperation(LoadedColumns input, Func<Phrase, string> word)
{
    private const int MostGroupsInFull = 3;

    /// <summary>Whether a matrix that is not robust gets its <see cref="MatrixResult.Robust"/>.</summary>
    public bool Compares { get; init; }

    public static MatrixData DataOf(ColumnGroup group) =>
        new(group.Variables.Select(ColumnOf))
        {
            Frequencies = group.Frequencies,
            SamplingWeights = group.SamplingWeights,
            Clusters = group.Clusters,
            RowNumbers = group.Rows,
            Imputations = group.Imputations,
        };

    public static MatrixColumn ColumnOf(Variable variable) =>
        variable switch
        {
            OrdinalVariable own => MatrixColumn.Ordinal(own.Name, own.Codes, missingLevel: -1, own.Levels),
            ContinuousVariable { IsCovariate: true } own => MatrixColumn.Covariate(own.Name, own.Values),
            _ => MatrixColumn.Continuous(variable.Name, ((ContinuousVariable)variable).Values),
        };

    /// <param name="groups">Those of the table, or some of them.</param>
    /// <param name="source">What an error calls the table.</param>
    /// <param name="options">How to fit.</param>
    /// <param name="progress">Is told how many steps are done, and of how many.</param>
    /// <param name="cancellation">Stops the work.</param>
    public List<MatrixResult> Fit(
        IEnumerable<ColumnGroup> groups,
        Phrase source,
        MatrixOptions options,
        Action<long, long>? progress,
        CancellationToken cancellation
    )
    {
        var results = new List<MatrixResult>();
        using var session = new Session(options.Execution);
        bool fitsRobust = Compares && options.Estimator.Kind != EstimatorKind.Robust;
        var robust = new MatrixOptions
        {
            Correction = options.Correction,
            Transform = options.Transform,
            Diagnose = false,
        };
        long own = 0,
            more = fitsRobust ? input.Variables.Count * (input.Variables.Count - 1L) / 2 : 0;
        void Report(long done) =>
            progress?.Invoke((results.Count * (own + more)) + done, input.GroupCount * (own + more));
        var first = new Immediate<MatrixProgress>(now =>
        {
            own = now.Total;
            Report(now.Done);
        });
        var second = new Immediate<MatrixProgress>(now => Report(own + now.Done));
        foreach (ColumnGroup group in groups)
        {
            MatrixData data = DataOf(group);
            CorrelationMatrix matrix = BadArgument.Blame(source, () =>
                session.FitMatrix(data, options, first, cancellation)
            );
            results.Add(
                new(group, matrix, word)
                {
                    RowCount = input.RowCount,
                    Robust = fitsRobust ? session.FitMatrix(data, robust, second, cancellation) : null,
                }
            );

            // One seed repeats the whole call.
            options = options with { Seed = matrix.Options.Seed };
        }

        return results;
    }

    /// <summary>What the reader of these matrices should know, with what many groups share said once.</summary>
    public Warning[] Warnings(IReadOnlyList<MatrixResult> results)
    {
        Remedy json = Remedy.Aside(Setting.Format, "json");
        var digest = new WarningDigest("groups", MostGroupsInFull, $"Each has its own warnings{json}. ");
        foreach (MatrixResult result in results)
        {
            foreach (Warning warning in result.Matrix.Warnings)
            {
                digest.Add(warning.Code, result.Group.Group, [result.Prefix + warning.Text]);
            }
        }

        IEnumerable<Warning> ofInput = input.CodedWarnings.Concat(results.SelectMany(own => own.Group.Warnings));
        return [.. InputWarnings.Digest(ofInput, $"{json}", [.. digest.Warnings])];
    }

    /// <summary>One matrix for the C interface; or where there are groups, a list of theirs.</summary>
    public Fields Record(IReadOnlyList<MatrixResult> results, bool areGroups)
    {
        Fields leftOut = MatrixFields.OfLeftOut([.. input.Columns.Where(column => column.IsLeftOut)], word);
        string[] setAside = SetAside.ListFor(input);
        Fields Of(MatrixResult result)
        {
            CorrelationMatrix matrix = result.Matrix;
            ColumnGroup group = result.Group;
            IEnumerable<Warning> ofInput = input.CodedWarnings.Concat(group.Warnings);
            return new()
            {
                result.Record(firstRow: 0),
                { "left_out", leftOut },
                { "set_aside", setAside },
                { "pairs", MatrixFields.OfPair(matrix.Options).Table(result.Pairs) },
                { "rows", matrix.Rows.Count == 0 ? null : MatrixFields.OfRow.Table(RowsOf(result)) },
                { "group_rows", group.Group is null ? null : Array.ConvertAll(group.Rows, row => row - 1L) },
                { "draws", matrix.Options.Resamples == 0 ? null : Draws(matrix) },
                { "acceleration", matrix.Options.Resamples == 0 ? null : Accelerations(matrix) },
                ShownWarnings.Of([.. InputWarnings.Digest(ofInput, "", [.. matrix.Warnings])], word).Fields,
            };
        }

        return !areGroups
            ? Of(results[0])
            : new()
            {
                { "by", results[0].Group.GroupColumn },
                { "groups", results.Select(Of).ToArray() },
                MatrixFields.OfColumns(results[0].Group.Variables),
                { "left_out", leftOut },
                { "set_aside", setAside },
                ShownWarnings.Of(Warnings(results), word).Fields,
            };
    }

    private static NumberGrid Draws(CorrelationMatrix matrix) =>
        new(matrix.Options.Resamples, matrix.Pairs.Count, (draw, pair) =>
            matrix.Pairs[pair].Bootstrap?.Draws.Span[draw]
        );

    private static double[] Accelerations(CorrelationMatrix matrix) =>
        [.. matrix.Pairs.Select(pair => pair.Bootstrap?.Acceleration ?? double.NaN)];

    /// <summary>One for each row of a group; or without groups, of the table, where some may have no weight.</summary>
    private IReadOnlyList<RowFit> RowsOf(MatrixResult result)
    {
        if (result.Group.Group is not null)
        {
            return result.Matrix.Rows;
        }

        RowFit[] all = [.. Enumerable.Repeat(new RowFit(0, double.NaN, double.NaN), input.RowCount)];
        foreach ((int index, int row) in result.Group.Rows.Index())
        {
            all[row - 1] = result.Matrix.Rows[index];
        }

        return all;
    }
}
