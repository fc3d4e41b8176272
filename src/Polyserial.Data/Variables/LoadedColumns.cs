using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>A file as whole columns, with their missing values. Going through its groups cannot fail.</summary>
internal sealed class LoadedColumns : LoadedFile
{
    private LoadedColumns(TableVariables table, VariableOptions options, string? path)
        : base(table, options, path)
    {
        Variables = table.All;
        Groups = table.Groups.Select(group => ColumnGroup.Of(table.All, group, table.Design));
        GroupCount = table.Groups.Length;
    }

    /// <summary>The columns over all rows, in the order of <c>--columns</c> or else of the file.</summary>
    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>Made on demand: one for each value of <c>--by</c>, or one in all.</summary>
    public IEnumerable<ColumnGroup> Groups { get; }

    public int GroupCount { get; }

    public static LoadedColumns Read(Stream input, string? path, TableOptions reading, VariableOptions options) =>
        new(new TableVariables(input, reading, options), options, path);
}
