namespace Polyserial.Operations;

/// <summary>Lends Data's rules the one statistic that they need.</summary>
internal static class LabelOrders
{
    public static (int[] Order, bool IsLikely, bool IsTrusted) FromData(
        int labelCount,
        IReadOnlyList<int[]> columns,
        IReadOnlyList<int[]> others
    )
    {
        var found = LabelOrder.Find(labelCount, columns, others);
        return ([.. found.Labels], found.IsLikely, found.IsTrusted);
    }
}
