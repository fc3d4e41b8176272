using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>The indexes of the columns that the options name.</summary>
internal sealed class ColumnRoles
{
    public ColumnRoles(ColumnNames names, VariableOptions options)
    {
        int? Find(string? name, string option) => name is null ? null : names.Find(name, option);
        X = names.FindAll(options.X, "--x");
        Y = names.FindAll(options.Y, "--y");
        By = Find(options.By, "--by");
        Weight = Find(options.Frequencies, "--freq") ?? Find(options.SamplingWeights, "--sampling-weights");
        Cluster = Find(options.Cluster, "--cluster");
        var requests = new List<ColumnRequest>();
        for (int index = 0; index < names.All.Count; index++)
        {
            bool isKey = index == By || index == Cluster;
            bool isX = X.Contains(index),
                isY = Y.Contains(index);
            if ((isX && isY) || (isKey && (isX || isY || index == Weight)))
            {
                string first =
                    isX ? "--x"
                    : isY ? "--y"
                    : "the weights";
                string second =
                    isX && isY ? "--y"
                    : index == By ? "--by"
                    : "--cluster";
                throw new InputException(
                    $"Column {Labels.Quote(names.All[index])} is given for both {first} and {second}. Choose one."
                );
            }

            if (!options.Named || isKey || isX || isY || index == Weight)
            {
                requests.Add(new ColumnRequest(index, isKey));
            }
        }

        Requests = requests;
    }

    public int[] X { get; }

    public int[] Y { get; }

    public int? By { get; }

    public int? Weight { get; }

    public int? Cluster { get; }

    /// <summary>The columns to read: all of them where x or y is to be inferred.</summary>
    public IReadOnlyList<ColumnRequest> Requests { get; }
}
