using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>One thread's passes over equally weighted x.</summary>
internal readonly struct RowPasses(DeviceNumbers x, int count, DeviceNumbers weightBefore) : IRowPasses
{
    public PowerSums Sum(Extent range, double origin)
    {
        double inside = 0,
            first = 0,
            second = 0;
        for (int i = 0; i < count; i++)
        {
            if (x[i] >= range.Min && x[i] <= range.Max)
            {
                double deviation = x[i] - origin;
                inside++;
                first += deviation;
                second += deviation * deviation;
            }
        }

        return new(inside / count, first / count, second / count);
    }

    public Extent Tighten(Extent range)
    {
        Extent extent = Extent.Empty;
        for (int i = 0; i < count; i++)
        {
            if (x[i] >= range.Min && x[i] <= range.Max)
            {
                extent = new(Math.Min(extent.Min, x[i]), Math.Max(extent.Max, x[i]));
            }
        }

        return extent;
    }

    public void FillBins(double min, double perUnit)
    {
        for (int bin = 0; bin <= Majority.Bins; bin++)
        {
            weightBefore[bin] = 0;
        }

        for (int i = 0; i < count; i++)
        {
            double position = (x[i] - min) * perUnit;
            if (position >= 0 && position < Majority.Bins)
            {
                weightBefore[(int)position + 1]++;
            }
        }

        double weight = 1.0 / count,
            rows = 0;
        for (int bin = 1; bin <= Majority.Bins; bin++)
        {
            rows += weightBefore[bin];
            weightBefore[bin] = rows * weight;
        }
    }

    public double WeightBefore(int bin) => weightBefore[bin];

    public double FullestRun(int length)
    {
        double fullest = 0;
        for (int first = 0; first + length <= Majority.Bins; first++)
        {
            fullest = Math.Max(fullest, weightBefore[first + length] - weightBefore[first]);
        }

        return fullest;
    }
}
