using Polyserial.Engine.Simulation.Generation;

namespace Polyserial.Engine.Simulation.Designs;

/// <summary>One value of each key that decides how data is drawn.</summary>
internal sealed record DataFactors(int N, ModelParameters Truth, DistributionFamily Family)
{
    /// <summary>Of a polychoric pair's second column, where they are not the first's.</summary>
    public double[]? SecondThresholds { get; init; }

    public double Skew { get; init; }

    /// <summary>In excess of the normal's.</summary>
    public double Kurtosis { get; init; }

    public MarginShape Margin { get; init; }

    public bool RedrawsEmptyLevels { get; init; }

    public double Missing { get; init; }

    public double Epsilon { get; init; }

    public Contaminant? Contaminant { get; init; }
}
