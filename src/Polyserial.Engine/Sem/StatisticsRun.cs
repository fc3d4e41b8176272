using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Sem;

/// <summary>The stages of a model's statistics: its rows, each margin once, the entries, and the covariance.</summary>
internal sealed class StatisticsRun(
    ModelColumns columns,
    FittedSample? fitted,
    IReadOnlyList<double>? stored,
    MatrixMachine machine
)
{
    // A stored entry that is this far from the fitted one is another estimate, whose error may differ.
    private const double SameEntry = 0.01;

    // Rows that are lost for want of a predictor are worth a word from this share on.
    private const double ManyLost = 0.05;

    private readonly List<string> _movedEntries = [];

    /// <summary>Fits only the model's pairs, unless screening needs them all.</summary>
    public static ModelStatistics Of(MatrixData data, ModelScope scope, MatrixMachine machine) =>
        machine.Options.Screen is null
            ? Of(data, machine.Options.ScreenedRows, fits: null, scope, machine)
            : Of(MatrixRun.Of(data, machine), scope, machine);

    public static ModelStatistics Of(CorrelationMatrix matrix, ModelScope scope, MatrixMachine machine) =>
        Of(matrix.Data, matrix.ScreenedRows, matrix.Fits, scope, machine);

    private static ModelStatistics Of(
        MatrixData data,
        IReadOnlyList<int> screened,
        FittedSample[]? fits,
        ModelScope scope,
        MatrixMachine machine
    )
    {
        if (!data.Imputations.IsEmpty)
        {
            (MatrixData Data, int[] Rows)[] sets = PooledMatrix.Split(data, machine.Options);
            return PooledStatistics.Of(
                Array.ConvertAll(sets, set => set.Rows),
                i => Of(sets[i].Data, [], fits?[i..], scope with { Entries = null }, machine)
            );
        }

        var columns = new ModelColumns(data, scope, machine.Options.Estimator);
        BadArgument.ThrowIf(screened.Any(row => (uint)row >= data.Rows), $"A screened row is no row of the table.");
        BadArgument.ThrowIf(
            scope.Entries is { } entries && entries.Count != PairOrder.Count(data.Columns.Count),
            $"Give one entry for each pair of the table's columns."
        );
        MatrixSample sample = MatrixSample.Of(columns.Data, machine.Options.Transform, machine.Cancellation);
        sample = screened.Count > 0 ? sample.Without(screened, machine.Cancellation) : sample;
        ModelStatistics model = new StatisticsRun(columns, fits?[0], scope.Entries, machine).Of(sample);
        if (machine.Options.MissingValues == MissingMethod.Check)
        {
            MissingBias.Refuse(data, columns, sample, machine.Cancellation);
        }

        return model;
    }

    private static long Count(MatrixSample sample, IEnumerable<int> rows) =>
        (long)rows.Sum(row => sample.Weights.CountOf(sample.Weights[row]));

    private static ModelColumn Describe(ModelRows rows, int column, OrdinalMargin? ordinal)
    {
        double[] values = new double[rows.Sample.Rows];
        Array.Fill(values, double.NaN);
        foreach (int row in rows.Having(column))
        {
            values[row] = ordinal?.LevelOf(row) ?? rows.Sample.Continuous[column].Span[row];
        }

        return new(rows.Sample.Data.Columns[column].Name, ordinal?.Levels ?? [], values);
    }

    /// <summary>The covariance is held twice, beside each row's influence on each entry where that is stored.</summary>
    private static void RefuseWhatDoesNotFit(Margin[] margins, int storedRows)
    {
        double entries = PairOrder.Count(margins.Length);
        double size = entries + margins.Sum(margin => margin.Parameters.Length);
        MemoryBudget.Require(
            sizeof(double) * ((2 * size * size) + (entries * storedRows)),
            $"The covariances of {size:N0} statistics",
            "Use fewer variables."
        );
        BadArgument.ThrowIf(size * size > Array.MaxLength, $"{size:N0} statistics are too many. Use fewer variables.");
    }

    private ModelStatistics Of(MatrixSample all)
    {
        bool HasVariable(int row) => Array.Exists(columns.Variables, column => all.HasValue(column, row));
        bool HasConditions(int row) => Array.TrueForAll(columns.Conditions, column => all.HasValue(column, row));
        int[] leftOut = [.. Enumerable.Range(0, all.Rows).Where(row => !HasVariable(row) || !HasConditions(row))];
        MatrixSample sample = leftOut.Length > 0 ? all.Without(leftOut, machine.Cancellation) : all;
        BadArgument.ThrowIf(
            sample.Units.Count < 2,
            $"The model's variables have values in fewer than two {(sample.HasClusters ? "clusters" : "rows")}."
        );

        var rows = new ModelRows(sample, columns.Conditions, machine.Options.Estimator.Alpha);
        (Margin[] margins, Moments moments) = Fit(rows, [.. columns.Variables.Except(columns.Covariates)]);
        if (columns.Covariates.Length > 0)
        {
            rows = new(sample, columns.Predictors, machine.Options.Estimator.Alpha);
            moments = moments.Joined(Fit(rows, columns.Covariates).Moments);
        }

        (SampleStatistic[] statistics, double[] covariance) = StatisticsTable.Of(moments, rows, machine);
        long n = Count(sample, Enumerable.Range(0, sample.Rows));
        ModelColumn Column(int own) => Describe(rows, own, Array.Find(margins, m => m.Column == own) as OrdinalMargin);
        return new()
        {
            N = n,
            Variables = Array.ConvertAll(columns.Variables, Column),
            Predictors = Array.ConvertAll(columns.Predictors, Column),
            Statistics = statistics,
            Covariance = covariance,
            PredictorMeans = Array.ConvertAll(rows.Spreads, spread => spread.Location),
            PredictorCovariance = rows.PredictorCovariance,
            Warnings =
            [
                .. rows.Warnings,
                .. IfManyAreLost(all, [.. leftOut.Where(HasVariable)], n),
                .. IfEntriesMoved(),
            ],
        };
    }

    private (Margin[] Margins, Moments Moments) Fit(ModelRows rows, int[] variables)
    {
        Margin FitMargin(int i) =>
            rows.Sample.Ordinal[variables[i]] is null
                ? new ContinuousMargin(rows, variables[i], machine.Options.Estimator.Alpha, machine.Cancellation)
                : new OrdinalMargin(rows, variables[i], machine.Cancellation);

        Margin[] margins = [.. machine.Map(variables.Length, rows.Sample.Rows, FitMargin)];
        RefuseWhatDoesNotFit(margins, columns.Conditions.Length > 0 ? rows.Sample.Rows : 0);
        return (margins, Moments.Of(margins, [.. Correlations(rows, margins)]));
    }

    /// <summary>Where nothing is conditioned on, these are the entries of the matrix.</summary>
    private IEnumerable<Linearised> Correlations(ModelRows rows, Margin[] margins)
    {
        (Margin First, Margin Second)[] pairs =
        [
            .. from first in margins.Index()
            from second in margins[(first.Index + 1)..]
            select (first.Item, second),
        ];
        int PlaceOf((Margin First, Margin Second) pair) => columns.PlaceInTable(pair.First.Column, pair.Second.Column);
        string NameOf(int i) => $"{rows.NameOf(pairs[i].First.Column)} with {rows.NameOf(pairs[i].Second.Column)}";
        ArgumentException Lacking(int i, Phrase reason) =>
            BadArgument.Of($"{NameOf(i)} has no correlation with a standard error, and a model needs each. {reason}");

        Linearised OfMatrix(PairEstimate pair, int i)
        {
            if (pair is not { Rho: { } rho, Influence: { } influence })
            {
                throw Lacking(i, pair.Warnings is [var first, ..] ? first.Text : "Leave out one of them.");
            }

            double entry = stored?[PlaceOf(pairs[i])] is { } own && !double.IsNaN(own) ? own : rho;
            _movedEntries.AddRange(Math.Abs(entry - rho) > SameEntry ? [NameOf(i)] : []);
            return Linearised.Of(entry, influence);
        }

        Linearised Partial(int i) =>
            PartialCorrelation.Of(pairs[i].First, pairs[i].Second, machine.Options, machine.Cancellation)
            ?? throw Lacking(i, "Few rows have both, or it runs to 1 or -1 given the predictors. Leave out one.");

        return columns.Conditions.Length > 0 ? machine.Map(pairs.Length, rows.Sample.Rows, Partial)
            : fitted is null ? MatrixRun.FitPairs(rows.Sample, machine).Select(OfMatrix)
            : pairs.Select(pair => fitted.Pairs[PlaceOf(pair)]).Select(OfMatrix);
    }

    private IEnumerable<Warning> IfEntriesMoved()
    {
        if (_movedEntries.Count > 0)
        {
            Phrase text =
                $"This release does not arrive at {_movedEntries.Count} of the result's entries, such as "
                + $"{_movedEntries[0]}. The model takes them as they are, with errors that may not fit them. Fit the "
                + $"matrix again.";
            yield return new("entry_not_reproduced", text);
        }
    }

    private IEnumerable<Warning> IfManyAreLost(MatrixSample all, int[] lost, long kept)
    {
        long count = Count(all, lost);
        if (count > ManyLost * (count + kept))
        {
            IEnumerable<string> names = columns
                .Conditions.Where(column => lost.Any(row => !all.HasValue(column, row)))
                .Select(column => $"'{all.Data.Columns[column].Name}'");
            Phrase text =
                $"The model leaves out {count:N0} of {count + kept:N0} rows, because they lack "
                + $"{string.Join(" or ", names)}, which the other variables are regressed on. To keep those rows, "
                + $"impute the missing values.";
            yield return new("rows_lack_covariate", text);
        }
    }
}
