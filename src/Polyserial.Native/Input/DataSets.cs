using System.Runtime.InteropServices;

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

    /// <summary>Data sets pair up by position, which nobody would expect of the same names in another order.</summary>
    /// <param name="names">A record with the names of the data sets in each argument that has them.</param>
    public static void RefuseShuffled(Argument names)
    {
        RawValue[] lists = names.Raw.Type == RawType.Record ? [.. names.Raw.As<RawValue>()] : [];
        (string? Name, string?[] Sets)[] all =
        [
            .. from list in lists
            where list.Type == RawType.Text
            select (Marshal.PtrToStringUTF8(list.Name), list.Texts()),
        ];
        foreach (var (first, second) in all.SelectMany((later, i) => all[..i].Select(earlier => (earlier, later))))
        {
            BadArgument.ThrowIf(
                !first.Sets.SequenceEqual(second.Sets) && first.Sets.Order().SequenceEqual(second.Sets.Order()),
                $"`{second.Name}` has the names of `{first.Name}` in another order. Sort them alike, or remove the "
                    + $"names to pair them by position."
            );
        }
    }
}
