using Polyserial.Engine.Numerics;

namespace Polyserial.Engine.Diagnostics;

/// <summary>A cell's observed and expected count, and the expected count's gradient over ψ.</summary>
internal sealed class TableCell(int parameters)
{
    public double Observed { get; set; }

    public double Expected { get; set; }

    public double[] Gradient { get; } = new double[parameters];

    public TableCell Absorb(TableCell other)
    {
        Observed += other.Observed;
        Expected += other.Expected;
        Spans.AddScaled(Gradient, 1, other.Gradient);
        return this;
    }
}
