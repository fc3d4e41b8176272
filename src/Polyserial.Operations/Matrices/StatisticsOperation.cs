namespace Polyserial.Operations;

/// <summary>What a structural equation model is fitted to, in each group.</summary>
/// <param name="Variables">The model's variables by name; null for the default.</param>
/// <param name="Predictors">Its predictors likewise.</param>
internal sealed record StatisticsOperation(string[]? Variables = null, string[]? Predictors = null)
{
    /// <summary>Whether the covariances must be positive definite.</summary>
    public bool Repairs { get; init; }

    public (ModelStatistics[] Models, Warning[] Warnings) Fit(
        IReadOnlyList<KeptMatrix> groups,
        CancellationToken cancellation
    )
    {
        var fitted = new List<(string Name, ModelStatistics Statistics)>();
        foreach (KeptMatrix kept in groups)
        {
            ModelStatistics Own()
            {
                ModelStatistics model = kept.Statistics(ScopeIn(kept), cancellation);
                return Repairs ? model.PositiveDefinite(cancellation) : model;
            }

            string? name = kept.Group.Group;
            fitted.Add((name ?? "", name is null ? Own() : BadArgument.Blame($"The group '{name}'", Own)));
        }

        ModelStatistics.CheckSameLevels(fitted);
        ModelStatistics[] models = [.. fitted.Select(group => group.Statistics)];
        IEnumerable<Warning> warnings =
            from own in models.Zip(groups)
            from warning in own.First.Warnings
            select warning with
            {
                Text = MatrixSentences.Prefix(own.Second.Group.GroupColumn, own.Second.Group.Group) + warning.Text,
            };
        return (models, [.. warnings, .. IfClustersAreShared(groups)]);
    }

    /// <summary>For the C interface, with the values that factor scores need.</summary>
    public Fields Record(
        IReadOnlyList<KeptMatrix> groups,
        bool areGroups,
        Func<Phrase, string> word,
        CancellationToken cancellation
    )
    {
        static Fields Of(ModelStatistics model, KeptMatrix kept)
        {
            ModelColumn[] columns = [.. model.Variables, .. model.Predictors];
            int[] rows = kept.Group.Rows;
            return new()
            {
                StatisticsFields.Record(Outlet.Host, model),
                { "values", new NumberGrid(rows.Length, columns.Length, (i, j) => columns[j].Values.Span[i]) },
                { "rows", Array.ConvertAll(rows, row => row - 1L) },
                { "row_count", kept.RowCount },
            };
        }

        (ModelStatistics[] models, Warning[] warnings) = Fit(groups, cancellation);
        Fields[] records = [.. models.Zip(groups, Of)];
        return new()
        {
            areGroups
                ? new() { { "groups", records } }
                : records[0],
            ShownWarnings.Of(warnings, word).Fields,
        };
    }

    private static IEnumerable<Warning> IfClustersAreShared(IReadOnlyList<KeptMatrix> groups)
    {
        int shared = groups
            .SelectMany(kept => kept.Group.Clusters?.Distinct() ?? [])
            .CountBy(id => id)
            .Count(cluster => cluster.Value > 1);
        if (shared > 0)
        {
            Remedy predict = Remedy.Aside(Setting.Covariates, groups[0].Group.GroupColumn!);
            Phrase text =
                $"{shared:N0} of the clusters have rows in several groups, but a model takes groups for independent. "
                + $"Each group's own standard errors are right; tests that compare groups are not, and usually miss "
                + $"differences. To compare, make the group a predictor{predict}.";
            yield return new("clusters_span_groups", text);
        }
    }

    private ModelScope ScopeIn(KeptMatrix kept)
    {
        string[] all = [.. kept.Group.Variables.Select(variable => variable.Name)];
        int[]? Find(string argument, string[]? names)
        {
            string? unknown = names?.Except(all).FirstOrDefault();
            BadArgument.ThrowIf(unknown is not null, $"`{argument}` names \"{unknown}\", which is not in the matrix.");
            return names is null ? null : Array.ConvertAll(names, name => Array.IndexOf(all, name));
        }

        return new()
        {
            Variables = Find("variables", Variables),
            Predictors = Find("predictors", Predictors),
        };
    }
}
