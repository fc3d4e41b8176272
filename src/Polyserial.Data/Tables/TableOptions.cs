using System.Text;

namespace Polyserial.Data.Tables;

/// <summary>What the user said about a file. Whatever is null is detected.</summary>
internal sealed record TableOptions
{
    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public char? Delimiter { get; init; }

    public char? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    public bool? HasHeader { get; init; }

    public int? Skip { get; init; }

    public string? Sheet { get; init; }

    /// <summary>What may be missing in any column, and so is no heading.</summary>
    public MissingValues Missing { get; init; } = new([]);

    /// <summary>The columns asked for, which tell the header from other headings.</summary>
    public IReadOnlyList<string> ExpectedNames { get; init; } = [];
}
