using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>The indexes of the columns that the options name.</summary>
internal sealed class ColumnRoles
{
    public ColumnRoles(ColumnNames names, VariableOptions options, MissingOption missing)
    {
        int? Find(string? name, string option) => name is null ? null : names.Find(name, option);
        X = names.FindAll(options.X, options.XOption);
        Y = names.FindAll(options.Y, options.YOption);
        Chosen = names.FindAll(options.Columns, "--columns");
        By = Find(options.By, "--by");
        Weight = Find(options.Frequencies, "--freq") ?? Find(options.SamplingWeights, "--sampling-weights");
        Cluster = Find(options.Cluster, "--cluster");
        var requests = new List<ColumnRequest>();
        for (int index = 0; index < names.All.Count; index++)
        {
            string? key =
                index == By ? "--by"
                : index == Cluster ? "--cluster"
                : null;
            string? kind =
                X.Contains(index) ? options.XOption
                : Y.Contains(index) ? options.YOption
                : null;
            string? part = kind
                ?? (
                    Chosen.Contains(index) ? "--columns"
                    : index == Weight ? "the weights"
                    : null
                );
            string? rival = X.Contains(index) && Y.Contains(index) ? options.YOption : key;
            string name = Labels.Quote(names.All[index]);
            if (part is not null && rival is not null)
            {
                throw new InputException($"Column {name} is given for both {part} and {rival}. Choose one.");
            }

            if (kind is not null && Chosen.Length > 0 && !Chosen.Contains(index))
            {
                throw new InputException($"{kind} names {name}, but --columns does not. Add it there.");
            }

            if (!options.Named || (key ?? part) is not null)
            {
                requests.Add(new(index, names.All[index], names.Handle(index), key is not null, missing.In(index)));
            }
        }

        Requests = requests;
    }

    public int[] X { get; }

    public int[] Y { get; }

    /// <summary>The columns of <c>--columns</c>.</summary>
    public int[] Chosen { get; }

    public int? By { get; }

    public int? Weight { get; }

    public int? Cluster { get; }

    /// <summary>The columns to read: all of them where some are to be inferred.</summary>
    public IReadOnlyList<ColumnRequest> Requests { get; }
}
