namespace Polyserial.Cli.Analysis;

/// <summary>Counts in equal bins.</summary>
internal sealed record Histogram(double Start, double Width, int[] Counts)
{
    /// <summary>Leaves out NaN; null where fewer than two values differ.</summary>
    public static Histogram? Of(ReadOnlySpan<double> values)
    {
        double min = double.PositiveInfinity,
            max = double.NegativeInfinity;
        foreach (double value in values)
        {
            min = double.MinNumber(min, value);
            max = double.MaxNumber(max, value);
        }

        if (!(max > min))
        {
            return null;
        }

        int[] counts = new int[Math.Clamp((int)Math.Sqrt(values.Length), 5, 60)];
        double width = (max - min) / counts.Length;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                counts[Math.Min((int)((value - min) / width), counts.Length - 1)]++;
            }
        }

        return new(min, width, counts);
    }
}
