namespace Polyserial.Operations;

/// <summary>The statistics of a model in each group, and their fields.</summary>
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

    /// <param name="groups">Each group's table and what the model uses of it. A lone table has no name.</param>
    /// <param name="options">How the matrix was fitted.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ModelStatistics[] Fit(
        IReadOnlyList<(string? Name, MatrixData Data, ModelScope Scope)> groups,
        MatrixOptions options,
        CancellationToken cancellation
    )
    {
        var fitted = new List<(string Name, ModelStatistics Statistics)>();
        foreach ((string? name, MatrixData data, ModelScope scope) in groups)
        {
            ModelStatistics Own() => MixedCorrelation.Statistics(data, options, scope, cancellation);
            fitted.Add((name ?? "", name is null ? Own() : BadArgument.Blame($"The group '{name}'", Own)));
        }

        ModelStatistics.CheckSameLevels(fitted);
        return [.. fitted.Select(group => group.Statistics)];
    }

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
