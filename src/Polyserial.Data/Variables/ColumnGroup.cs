namespace Polyserial.Data.Variables;

/// <summary>
/// The rows of one group that have a cluster and a weight above 0. Groups may share arrays: never write to them.
/// </summary>
internal sealed record ColumnGroup
{
    public string? GroupColumn { get; init; }

    public string? Group { get; init; }

    /// <summary>An ordinal column has the levels that occur in these rows, or in any group.</summary>
    public required IReadOnlyList<Variable> Variables { get; init; }

    /// <summary>The data row of each observation, from 1.</summary>
    public required int[] Rows { get; init; }

    public double[]? Frequencies { get; init; }

    public double[]? SamplingWeights { get; init; }

    /// <summary>A cluster has the same id in every group.</summary>
    public int[]? Clusters { get; init; }

    /// <summary>Each row's imputed data set; null for an ordinary table.</summary>
    public int[]? Imputations { get; init; }

    /// <summary>How many rows of the group, times their frequencies, lack the weight or the cluster.</summary>
    public required long Dropped { get; init; }

    /// <summary>Those of the group, and then those of each of its variables.</summary>
    public required IReadOnlyList<Warning> Warnings { get; init; }

    public static ColumnGroup Of(TableVariables table, RowGroup group, RowDesign design)
    {
        int[]? sets = table.Imputations;
        group = sets is null ? group : group with { Rows = Array.FindAll(group.Rows, row => sets[row - 1] >= 0) };
        int[] rows = design.Admitted(group.Rows);
        double[]? frequencies = design.Frequencies(rows);
        Variable Restrict(Variable variable, int column)
        {
            if (variable is ContinuousVariable x)
            {
                return x with { Values = RowDesign.Gather(x.Values, rows) };
            }

            List<Warning> own = [.. variable.Warnings];
            var y = (OrdinalVariable)variable;
            var used = LevelsInUse.Of(y, rows, frequencies, group, own);
            var shared = (OrdinalVariable)table.InUse[column];
            return group.Name is null
                ? y with { Levels = used.Levels, Codes = used.Codes, Counts = null, Warnings = own }
                : shared with { Codes = RowDesign.Gather(shared.Codes, rows), Counts = null, Warnings = own };
        }

        var warnings = new List<Warning>();
        long dropped = design.CountDropped(group, rows, warnings);
        Variable[] restricted = [.. table.All.Select(Restrict)];
        return new ColumnGroup
        {
            GroupColumn = group.Column,
            Group = group.Name,
            Variables = restricted,
            Rows = rows,
            Frequencies = frequencies,
            SamplingWeights = design.SamplingWeights(rows),
            Clusters = design.ClusterIds is { } ids ? RowDesign.Gather(ids, rows) : null,
            Imputations = sets is null ? null : RowDesign.Gather(sets, rows),
            Dropped = dropped,
            Warnings = [.. warnings, .. restricted.SelectMany(variable => variable.Warnings)],
        };
    }
}
