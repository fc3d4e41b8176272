using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Sem;

/// <summary>The stages of a model's statistics: its rows, each margin once, the entries, and the covariance.</summary>
internal static class StatisticsRun
{
    public static ModelStatistics Of(
        MatrixData data,
        MatrixOptions options,
        ModelScope scope,
        CancellationToken cancellation
    )
    {
        (MatrixData chosen, int predictors) = Choose(data, scope);
        IReadOnlyList<int> screened = scope.ScreenedRows ?? Screened(data, options, cancellation);
        BadArgument.ThrowIf(screened.Any(row => (uint)row >= data.Rows), $"A screened row is no row of the table.");
        MatrixSample sample = MatrixSample.Of(chosen, options.Transform, cancellation);
        IEnumerable<int> incomplete = Enumerable.Range(0, data.Rows).Where(row => !IsComplete(sample, predictors, row));
        int[] leftOut = [.. screened, .. incomplete];
        sample = leftOut.Length > 0 ? sample.Without(leftOut, cancellation) : sample;
        BadArgument.ThrowIf(
            sample.Units.Count < 2,
            $"The model's variables have values in fewer than two {(sample.HasClusters ? "clusters" : "rows")}."
        );

        double alpha = options.Estimator.Alpha;
        var rows = new ModelRows(sample, predictors, alpha);
        using var machine = new MatrixMachine(options, steps: 0, progress: null, cancellation);
        Margin Fit(int column) =>
            sample.Ordinal[column] is null
                ? new ContinuousMargin(rows, column, alpha, cancellation)
                : new OrdinalMargin(rows, column, cancellation);

        Margin[] margins = [.. machine.Map(rows.Variables, sample.Rows, Fit)];
        RefuseWhatDoesNotFit(margins, predictors > 0 ? sample.Rows : 0);
        var table = new StatisticsTable(rows, margins, Entries(rows, margins, options, machine));
        (SampleStatistic[] statistics, double[] covariance) = table.Finish(machine);
        return new()
        {
            N = (long)Enumerable.Range(0, sample.Rows).Sum(row => sample.Weights.CountOf(sample.Weights[row])),
            Variables = Array.ConvertAll(margins, margin => Describe(rows, margin.Column, margin as OrdinalMargin)),
            Predictors = [.. Enumerable.Range(rows.Variables, predictors).Select(own => Describe(rows, own, null))],
            Statistics = statistics,
            Covariance = covariance,
            PredictorMeans = Array.ConvertAll(rows.Spreads, spread => spread.Location),
            PredictorCovariance = rows.PredictorCovariance,
            Warnings = [.. rows.Warnings, .. IfCovariatesAreModelled(rows, options)],
        };
    }

    /// <summary>The variables and then the predictors, as a table of their own.</summary>
    private static (MatrixData Data, int Predictors) Choose(MatrixData data, ModelScope scope)
    {
        IEnumerable<int> all = Enumerable.Range(0, data.Columns.Count);
        IReadOnlyList<int> predictors =
            scope.Predictors ?? [.. all.Where(own => data.Columns[own].IsCovariate).Except(scope.Variables ?? [])];
        int[] columns = [.. scope.Variables ?? all.Except(predictors), .. predictors];
        BadArgument.ThrowIf(
            all.Intersect(columns).Count() < columns.Length,
            $"Give each variable and predictor once, by the index of its column."
        );
        BadArgument.ThrowIf(
            columns.Length < 2 || columns.Length == predictors.Count,
            $"A model needs two variables, or a variable and a predictor."
        );
        if (predictors.Select(own => data.Columns[own]).FirstOrDefault(column => column.IsOrdinal) is { } ordinal)
        {
            Remedy declare = Remedy.Aside(Setting.Covariates, ordinal.Name);
            throw BadArgument.Of($"'{ordinal.Name}' is ordinal. To be a predictor, it must be a covariate{declare}.");
        }

        var chosen = new MatrixData(columns.Select(own => data.Columns[own]))
        {
            Frequencies = data.Frequencies,
            SamplingWeights = data.SamplingWeights,
            Clusters = data.Clusters,
            RowNumbers = data.RowNumbers,
        };
        return (chosen, predictors.Count);
    }

    private static IReadOnlyList<int> Screened(MatrixData data, MatrixOptions options, CancellationToken cancellation)
    {
        MatrixOptions screening = options with { Covariance = false, MinusMl = false, Resamples = 0, Seed = null };
        return options.Screen is null ? [] : MatrixRun.Of(data, screening, null, cancellation).ScreenedRows;
    }

    /// <summary>Whether a row has all predictors and some variable.</summary>
    private static bool IsComplete(MatrixSample sample, int predictors, int row)
    {
        int firstPredictor = sample.Columns - predictors;
        for (int column = sample.Columns - 1; column >= 0; column--)
        {
            if (sample.HasValue(column, row) == column < firstPredictor)
            {
                return column < firstPredictor;
            }
        }

        return false;
    }

    /// <summary>Without predictors, these are the entries of the matrix.</summary>
    private static IEnumerable<(Margin, Margin, Entry)> Entries(
        ModelRows rows,
        Margin[] margins,
        MatrixOptions options,
        MatrixMachine machine
    )
    {
        (Margin First, Margin Second)[] pairs =
        [
            .. from first in margins
            from second in margins[(first.Column + 1)..]
            select (first, second),
        ];
        ArgumentException Lacking(int i, Phrase reason) =>
            BadArgument.Of(
                Phrase.From($"{rows.NameOf(pairs[i].First.Column)} with {rows.NameOf(pairs[i].Second.Column)} has no ")
                    + "correlation with a standard error, and a model needs each. "
                    + reason
            );

        Entry OfMatrix(PairEstimate pair, int i) =>
            pair is { Rho: { } rho, Influence: { } influence }
                ? new(rho, influence, [])
                : throw Lacking(i, pair.Warnings is [var first, ..] ? first.Text : "Leave out one of them.");

        Phrase aside = options.Correction > 0 ? Phrase.From($", where {Setting.Correct} does not apply") : "";
        Entry Partial(int i) =>
            PartialCorrelation.Of(pairs[i].First, pairs[i].Second, options, machine.Cancellation)
            ?? throw Lacking(i, $"Few rows have both, or it runs to 1 or -1 given predictors{aside}. Leave out one.");

        IEnumerable<Entry> entries =
            rows.Predictors == 0
                ? MatrixRun.FitPairs(rows.Sample, machine).Select(OfMatrix)
                : machine.Map(pairs.Length, rows.Sample.Rows, Partial);
        return entries.Select((entry, i) => (pairs[i].First, pairs[i].Second, entry));
    }

    /// <summary>Only conditioning keeps a robust fit from taking a covariate's effect for contamination.</summary>
    private static IEnumerable<Warning> IfCovariatesAreModelled(ModelRows rows, MatrixOptions options)
    {
        int[] modelled = [.. Enumerable.Range(0, rows.Variables).Where(j => rows.Sample.Data.Columns[j].IsCovariate)];
        if (options.Estimator.Kind == EstimatorKind.Robust && modelled.Length > 0 && modelled.Length < rows.Variables)
        {
            Phrase text =
                $"The model does not condition on {string.Join(", ", modelled.Select(rows.NameOf))}, so the robust fit "
                + $"can discount rows that such a covariate moves far, which understates a large effect. Let "
                + $"covariates only predict, with no covariances and no ordinal predictor beside them; or use "
                + $"{Remedy.Use(Setting.Estimator, "two-step")}.";
            yield return new("covariate_not_conditioned", text);
        }
    }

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
}
