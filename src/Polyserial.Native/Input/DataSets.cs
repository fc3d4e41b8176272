namespace Polyserial.Native.Input;

/// <summary>A batch's argument: a list's items, a matrix's columns, or one column that all data sets share.</summary>
internal sealed class DataSets(Argument whole)
{
    public Argument Whole => whole;

    /// <summary>Null for a shared column.</summary>
    public int? Count { get; } =
        whole.Raw.Type == RawType.List ? checked((int)whole.Raw.Length)
        : whole.Raw.Columns > 0 ? whole.Raw.Columns
        : null;

    public Argument this[int set] =>
        Count is null
            ? whole
            : new(whole.Name, whole.Raw.Type == RawType.List ? whole.Raw.As<RawValue>()[set] : whole.Raw.Column(set))
            {
                Set = set,
            };
}
