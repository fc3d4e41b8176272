namespace Polyserial.Engine.Sem;

/// <summary>
/// Lets two items' partial correlation follow the majority. Many bad rows in a corner bend the margins' likelihood
/// fits, and no limit on the cell then keeps ρ's sign. So where the table fits badly, the pair is tried again without
/// each full corner, on margins of its own.
/// </summary>
internal static class PartialMajority
{
    // A table fits badly where its cells pass their limits by this share of the rows.
    private const double MostExcess = 0.02;

    private const double LeastCorner = 0.05;
    private const double MostCorner = 0.5;

    // A corner stays out only if the other rows expect less than this share of it.
    private const double MostExpected = 0.1;

    public static Linearised? Of(
        OrdinalMargin first,
        OrdinalMargin second,
        MatrixOptions options,
        CancellationToken cancellation
    )
    {
        var all = new PartialPolychoric(first, second, options);
        (Linearised? best, double excess) = (all.Solve(cancellation), all.Excess);
        (bool, bool)[] corners =
            excess > MostExcess ? [(false, false), (false, true), (true, false), (true, true)] : [];
        foreach ((bool isFirstHigh, bool isSecondHigh) in corners)
        {
            double share = all.Corner(isFirstHigh, isSecondHigh).Observed;
            if (share is < LeastCorner or > MostCorner)
            {
                continue;
            }

            ModelRows rest = first.Rows.Without(
                first.Rows.Having(first.Column, second.Column)
                    .Where(row => IsAtEnd(first, isFirstHigh, row) && IsAtEnd(second, isSecondHigh, row))
            );
            if (
                Refit(rest, first, second, options, cancellation) is { } pair
                && pair.Solve(cancellation) is { } rho
                && pair.Corner(isFirstHigh, isSecondHigh).Expected < MostExpected * share
                && pair.Excess < excess
            )
            {
                (best, excess) = (rho, pair.Excess);
            }
        }

        return best;
    }

    private static bool IsAtEnd(OrdinalMargin margin, bool isHigh, int row) =>
        margin.LevelOf(row) == (isHigh ? margin.Levels.Length - 1 : 0);

    /// <summary>Null where these rows give a margin no estimate.</summary>
    private static PartialPolychoric? Refit(
        ModelRows rows,
        Margin first,
        Margin second,
        MatrixOptions options,
        CancellationToken cancellation
    )
    {
        try
        {
            return new(new(rows, first.Column, cancellation), new(rows, second.Column, cancellation), options);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
