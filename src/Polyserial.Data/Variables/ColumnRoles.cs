using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>The indexes of the columns that the options name.</summary>
internal sealed class ColumnRoles
{
    public ColumnRoles(ColumnNames names, VariableOptions options, MissingOption missing)
    {
        int? Find(string? name, Setting option) => name is null ? null : names.Find(name, option);
        X = names.FindAll(options.X, options.XOption);
        Y = names.FindAll(options.Y, options.YOption);
        Covariates = names.FindAll(options.Covariates, Setting.Covariates);
        Chosen = names.FindAll(options.Columns, Setting.Columns);
        By = names.FindAll(options.By, Setting.By);
        Weight = Find(options.Frequencies ?? options.SamplingWeights, options.WeightOption);
        Cluster = Find(options.Cluster, Setting.Clusters);
        Imputation = Find(options.Imputation, Setting.Imputation);
        if (Imputation is { } sets && (By.Contains(sets) || sets == Cluster))
        {
            throw new InputException($"{Setting.Imputation} needs a column of its own.");
        }

        (Setting Option, int[] Columns)[] byKind =
            [(options.XOption, X), (options.YOption, Y), (Setting.Covariates, Covariates)];
        for (int index = 0; index < names.All.Count; index++)
        {
            Setting? key =
                By.Contains(index) ? Setting.By
                : index == Cluster ? Setting.Clusters
                : index == Imputation ? Setting.Imputation
                : null;
            Setting?[] kinds = [.. byKind.Where(own => own.Columns.Contains(index)).Select(own => own.Option)];
            Setting? kind = kinds.FirstOrDefault();
            Setting? part =
                kind is not null ? kind
                : Chosen.Contains(index) ? Setting.Columns
                : index == Weight ? options.WeightOption
                : null;
            Setting? rival = kinds.ElementAtOrDefault(1) ?? key;
            string name = Labels.Quote(names.All[index]);
            if (part is not null && rival is not null)
            {
                throw new InputException($"Column {name} is given for both {part} and {rival}. Choose one.");
            }

            if (kind is not null && Chosen.Length > 0 && !Chosen.Contains(index))
            {
                throw new InputException($"{kind} names {name}, but {Setting.Columns} does not. Add it there.");
            }

            if (!options.Named || (key ?? part) is not null)
            {
                Requests.Insert(
                    index == Imputation ? 0 : Requests.Count,
                    new(index, names.All[index], names.Handle(index), key is not null, missing.In(index))
                );
            }
        }
    }

    public int[] X { get; }

    public int[] Y { get; }

    public int[] Covariates { get; }

    /// <summary>The columns of <c>--columns</c>.</summary>
    public int[] Chosen { get; }

    public int[] By { get; }

    public int? Weight { get; }

    public int? Cluster { get; }

    public int? Imputation { get; }

    /// <summary>
    /// The columns to read: all of them where some are to be inferred. That of the imputed data sets comes first, since
    /// the others are judged by one set.
    /// </summary>
    public List<ColumnRequest> Requests { get; } = [];
}
