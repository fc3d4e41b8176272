using Polyserial.Data.Variables;

namespace Polyserial.Native.Input;

/// <summary>
/// A table's columns, and the weights and clusters of its rows. One that is given as a vector joins the table, so that
/// Data's rules hold for it as for one that is named.
/// </summary>
internal sealed class RowColumns
{
    private readonly List<Argument> _all;
    private readonly string?[] _names;

    /// <param name="columns">Each with its name.</param>
    /// <param name="rows">Their length.</param>
    /// <param name="find">Gives an argument by its name.</param>
    /// <param name="takesNames">Whether one word names a column.</param>
    public RowColumns(Argument[] columns, int rows, Func<string, Argument> find, bool takesNames)
    {
        string? Join(Argument given)
        {
            if (!given.IsGiven || (takesNames && given.Raw is { Type: RawType.Text, Length: 1 }))
            {
                return given.Words("must be one name.")?[0];
            }

            RowFacts.CheckOnePerRow(given, new HostColumn(given).CountRows(), rows);
            string name = given.Name;
            while (_all.Exists(column => name.Equals(column.Column, StringComparison.OrdinalIgnoreCase)))
            {
                name += "_";
            }

            _all.Add(given with { Column = name });
            return name;
        }

        Weighting.ThrowIfConflict(find("freq").IsGiven, find("sampling_weights").IsGiven);
        _all = [.. columns];
        _names = Array.ConvertAll(RowFacts.Names, name => Join(find(name)));
    }

    /// <summary>The options, with the columns that weight and cluster the rows.</summary>
    public VariableOptions Complete(VariableOptions options) =>
        options with
        {
            Frequencies = _names[0],
            SamplingWeights = _names[1],
            Cluster = _names[2],
            FindOrder = LabelOrders.FromData,
        };

    /// <param name="rows">The columns' length.</param>
    /// <param name="job">Lends the host's memory; null while the host is still in its call.</param>
    /// <param name="warnings">Gets those of the reading.</param>
    public MemoryTable Open(int rows, Job? job, List<Warning> warnings)
    {
        MemoryColumn Fetch(int index, int count)
        {
            using Job.Loan loan = job is null ? default : job.Borrow();
            return new HostColumn(_all[index]).Copy(count);
        }

        return new([.. _all.Select(column => column.Column!)], rows, Fetch, warnings);
    }
}
