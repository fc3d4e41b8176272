using Polyserial.Data.Levels;
using Polyserial.Data.Variables;

namespace Polyserial.Operations;

/// <summary>
/// What a matrix keeps for its covariance and for a model's statistics: its own rows as they were read, and every
/// choice that was made for it. So no later rule or default reaches it.
/// </summary>
/// <param name="Group">Its columns, weights and clusters.</param>
/// <param name="Options">How it was fitted.</param>
/// <param name="ScreenedRows">The indexes of the rows that it left out; null where screening is still to do.</param>
/// <param name="RowCount">The rows of the whole table.</param>
internal sealed record KeptMatrix(
    ColumnGroup Group,
    MatrixOptions Options,
    IReadOnlyList<int>? ScreenedRows,
    int RowCount
)
{
    // Far above the precision of a search, and below any difference that a reader would see.
    private const double SameEstimate = 1e-4;

    /// <summary>The fits themselves, where the matrix was made in this call.</summary>
    public CorrelationMatrix? Matrix { get; init; }

    /// <summary>The entries of a result that was handed back.</summary>
    public double[]? Entries { get; private init; }

    /// <summary>Its options, for a fit of the same rows.</summary>
    private MatrixOptions Again =>
        ScreenedRows is null
            ? Options
            : Options with
            {
                Screen = null,
                ScreenBy = default,
                RowMisfit = false,
                ScreenedRows = ScreenedRows,
            };

    /// <summary>The field <c>kept</c>.</summary>
    public static Fields Of(MatrixResult result) =>
        new()
        {
            OfRows(result.Group, result.RowCount, result.Matrix.ScreenedRows),
            { "screen", result.Matrix.Options.Screen },
            { "threads", result.Matrix.Options.Execution.ThreadCount },
            { "judged", result.Matrix.Rows.Count(row => row.PValue >= 0) },
            KeptIntervals.Of(result.Matrix.Options.Interval, [.. result.Matrix.Pairs.Select(pair => pair.Inference)]),
        };

    public static Fields OfRows(ColumnGroup group, int rowCount, IEnumerable<int> screened)
    {
        static object CellsOf(Variable own) => own is OrdinalVariable y ? y.Codes : ((ContinuousVariable)own).Values;
        string[][] ends = [.. group.Variables.Select(KnownColumn.OpenEndsIn)];
        return new()
        {
            { "columns", group.Variables.Select(CellsOf).ToArray() },
            { "rows", group.Rows },
            { "row_count", rowCount },
            { "freq", group.Frequencies },
            { "sampling_weights", group.SamplingWeights },
            { "cluster", group.Clusters },
            { "imputation", group.Imputations },
            { "set_aside", group.Variables.Select(KnownColumn.SetAsideIn).ToArray() },
            { "open_ends", Array.Exists(ends, own => own.Length > 0) ? ends : null },
            { "screened", screened.ToArray() },
        };
    }

    public static KeptMatrix Read(IRecord result, ExecutionOptions execution)
    {
        IRecord kept = result.Part("kept");
        string[] names = result.Texts("names"),
            kinds = result.Texts("kinds");
        object?[] columns = kept.Items("columns"),
            levels = result.Items("levels");
        if (
            columns.Length == 0
            || ((int[])[names.Length, kinds.Length, levels.Length]).Any(own => own != columns.Length)
        )
        {
            throw RecordReaders.Lacks("names");
        }

        Variable VariableOf(object? cells, int j) =>
            kinds[j] == "ordinal"
                ? new OrdinalVariable(
                    names[j],
                    RecordReaders.AsTexts(levels[j]),
                    RecordReaders.AsCodes(cells),
                    OrderBasis.Declared,
                    []
                )
                : new ContinuousVariable(names[j], RecordReaders.AsNumbers(cells), [])
                {
                    IsCovariate = kinds[j] == "covariate",
                };

        var group = new ColumnGroup
        {
            GroupColumn = result.Text("by"),
            Group = result.Text("group"),
            Variables = [.. columns.Select(VariableOf)],
            Rows = kept.Codes("rows"),
            Frequencies = kept.Numbers("freq"),
            SamplingWeights = kept.Numbers("sampling_weights"),
            Clusters = kept.Codes("cluster"),
            Imputations = kept.Codes("imputation") is [_, ..] sets ? sets : null,
            Dropped = 0,
            Warnings = [],
        };
        var options = new MatrixOptions
        {
            Estimator = FitFields.EstimatorOf(result),
            Correction = result.Number("correct") ?? 0,
            Transform = FitFields.TransformOf(result),
            MissingValues = EnumNames.ParseChoice<MissingMethod>(result.Text("missing") ?? "") ?? default,
            Execution = execution with
            {
                Threads = (int)Math.Clamp(kept.Number("threads") ?? int.MaxValue, 1, execution.ThreadCount),
            },
        };
        return new(group, options, kept.Codes("screened"), (int)(kept.Number("row_count") ?? 0))
        {
            Entries = result.Part("pairs").Numbers("rho") is [_, ..] entries ? entries : null,
        };
    }

    /// <summary>How to read new rows of these columns. One that the matrix lacks is its column of groups.</summary>
    public static KnownColumn[] Known(IRecord result, string[] names, string[] groups, ValueList[] missing)
    {
        KnownColumn Of(string name)
        {
            int j = Array.IndexOf(result.Texts("names"), name);
            string[] declared =
            [
                .. missing.Where(list => (list.Column ?? name) == name).SelectMany(list => list.Items),
            ];
            string[] Texts(object?[] byColumn) => RecordReaders.AsTexts(byColumn.ElementAtOrDefault(j));
            return new(
                name,
                j < 0 ? groups : Texts(result.Items("levels")),
                [.. declared, .. Texts(result.Part("kept").Items("set_aside"))],
                Texts(result.Part("kept").Items("open_ends"))
            );
        }

        return Array.ConvertAll(names, Of);
    }

    public ModelStatistics Statistics(ModelScope scope, CancellationToken cancellation) =>
        Matrix is null
            ? MixedCorrelation.Statistics(
                MatrixOperation.DataOf(Group),
                Again,
                scope with
                {
                    Entries = Entries,
                },
                cancellation
            )
            : MixedCorrelation.StatisticsOf(Matrix, scope, cancellation);

    /// <summary>The covariance of the entries, which can be vast and is therefore made only on request.</summary>
    public CorrelationMatrix WithCovariance(CancellationToken cancellation)
    {
        MatrixOptions options = Again with { Covariance = true, Diagnose = false };
        return BadArgument.Blame($"{Setting.Data}", () =>
            MixedCorrelation.Fit(MatrixOperation.DataOf(Group), options, null, cancellation)
        );
    }

    /// <summary>
    /// The covariance that goes with a result's own entries and standard errors, also if another release made them.
    /// </summary>
    public Fields Covariance(
        NumberGrid rho,
        NumberGrid errors,
        Func<Phrase, string> word,
        CancellationToken cancellation
    )
    {
        CorrelationMatrix matrix = WithCovariance(cancellation);
        bool HasMoved(PairFit pair) =>
            rho.Entry(pair.First, pair.Second) is { } own
            && own >= -1
            && !(Math.Abs(own - pair.Rho ?? 1) < SameEstimate);
        double ScaleOf(PairFit pair) =>
            (HasMoved(pair) ? null : errors.Entry(pair.First, pair.Second) / pair.StandardError) ?? double.NaN;

        double[] scales = [.. matrix.Pairs.Select(ScaleOf)];
        NumberGrid found = MatrixFields.Covariance(matrix)!;
        Warning[] warnings = matrix.Pairs.Where(HasMoved).ToArray() is [var first, ..] moved
            ? [new("entry_not_reproduced", MatrixSentences.NotReproduced(matrix, first, moved.Length))]
            : [];
        return new()
        {
            { "covariance", found with { Entry = (i, j) => scales[i] * scales[j] * found.Entry(i, j) } },
            ShownWarnings.Of(warnings, word).Fields,
        };
    }
}
