namespace Polyserial.Operations;

/// <summary>The fields of a model's statistics.</summary>
internal static class StatisticsFields
{
    private static FieldList<SampleStatistic> OfStatistic =>
        new()
        {
            { "name", own => own.Name },
            { "kind", own => own.Kind.FieldName() },
            { "variable", own => own.Variable },
            { "other", own => own.Other },
            { "estimate", own => own.Estimate },
            { "se", own => own.StandardError },
        };

    public static Fields Record(Outlet outlet, ModelStatistics model)
    {
        static NumberGrid Square(ReadOnlyMemory<double> entries, int size) =>
            new(size, size, (i, j) => entries.Span[(i * size) + j]);

        FieldList<SampleStatistic> fields = OfStatistic;
        object statistics =
            outlet == Outlet.Host
                ? fields.Table(model.Statistics)
                : model.Statistics.Select(own => fields.Record(outlet, own));
        return new()
        {
            { "n", model.N },
            { "variables", model.Variables.Select(own => own.Name).ToArray() },
            { "levels", model.Variables.Select(own => own.Levels.ToArray()).ToArray() },
            { "statistics", statistics },
            { "covariance", Square(model.Covariance, model.Statistics.Count) },
            { "predictors", model.Predictors.Select(own => own.Name).ToArray() },
            { "predictor_means", model.PredictorMeans.ToArray() },
            { "predictor_covariance", Square(model.PredictorCovariance, model.Predictors.Count) },
        };
    }
}
