using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Sem;

/// <summary>The stages of a model's statistics: its rows, each margin once, the entries, and the covariance.</summary>
internal sealed class StatisticsRun(ModelColumns columns, FittedSample? fitted, MatrixMachine machine)
{
    // Rows that are lost for want of a predictor are worth a word from this share on.
    private const double ManyLost = 0.05;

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
                i => Of(sets[i].Data, [], fits?[i..], scope, machine)
            );
        }

        var columns = new ModelColumns(data, scope, machine.Options.Estimator);
        BadArgument.ThrowIf(screened.Any(row => (uint)row >= data.Rows), $"A screened row is no row of the table.");
        MatrixSample sample = MatrixSample.Of(columns.Data, machine.Options.Transform, machine.Cancellation);
        sample = screened.Count > 0 ? sample.Without(screened, machine.Cancellation) : sample;
        ModelStatistics model = new StatisticsRun(columns, fits?[0], machine).Of(sample);
        if (!scope.Pairwise)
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
            Warnings = [.. rows.Warnings, .. IfManyAreLost(all, [.. leftOut.Where(HasVariable)], n)],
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
        ArgumentException Lacking(int i, Phrase reason) =>
            BadArgument.Of(
                Phrase.From($"{rows.NameOf(pairs[i].First.Column)} with {rows.NameOf(pairs[i].Second.Column)} has no ")
                    + "correlation with a standard error, and a model needs each. "
                    + reason
            );

        Linearised OfMatrix(PairEstimate pair, int i) =>
            pair is { Rho: { } rho, Influence: { } influence }
                ? Linearised.Of(rho, influence)
                : throw Lacking(i, pair.Warnings is [var first, ..] ? first.Text : "Leave out one of them.");

        Linearised Partial(int i) =>
            PartialCorrelation.Of(pairs[i].First, pairs[i].Second, machine.Options, machine.Cancellation)
            ?? throw Lacking(i, "Few rows have both, or it runs to 1 or -1 given the predictors. Leave out one.");

        int PlaceOf((Margin First, Margin Second) pair) =>
            PairOrder.IndexOf(columns.InTable[pair.First.Column], columns.InTable[pair.Second.Column], fitted!.Sample.Columns);

        return columns.Conditions.Length > 0 ? machine.Map(pairs.Length, rows.Sample.Rows, Partial)
            : fitted is null ? MatrixRun.FitPairs(rows.Sample, machine).Select(OfMatrix)
            : pairs.Select(pair => fitted.Pairs[PlaceOf(pair)]).Select(OfMatrix);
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
