namespace Polyserial.Tests;

/// <summary>
/// For where xunit's own assertions can pass without checking anything: <c>Assert.Equal</c> takes NaN for equal to
/// NaN, <c>Assert.All</c> passes on no items, and <c>Zip</c> drops the end of the longer list.
/// </summary>
internal static class StrictAsserts
{
    public static void AssertClose(double expected, double actual, double tolerance) =>
        Assert.True(Math.Abs(expected - actual) <= tolerance, $"{actual} is not within {tolerance} of {expected}.");

    /// <summary>A tolerance of 0 asks for the same numbers.</summary>
    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        double[] wanted = [.. expected];
        Assert.NotEmpty(wanted);
        Assert.Equal(wanted, actual, (one, other) => Math.Abs(one - other) <= tolerance);
    }

    public static void AssertEach<T>(IEnumerable<T> items, Action<T> check)
    {
        T[] all = [.. items];
        Assert.NotEmpty(all);
        Assert.All(all, check);
    }

    public static void AssertOrdered(double lower, double value, double upper) =>
        Assert.True(lower <= value && value <= upper, $"{value} is not from {lower} to {upper}.");

    public static (TFirst First, TSecond Second)[] Paired<TFirst, TSecond>(
        IEnumerable<TFirst> first,
        IEnumerable<TSecond> second
    )
    {
        (TFirst[] left, TSecond[] right) = ([.. first], [.. second]);
        Assert.NotEmpty(left);
        Assert.Equal(left.Length, right.Length);
        return [.. left.Zip(right)];
    }
}
