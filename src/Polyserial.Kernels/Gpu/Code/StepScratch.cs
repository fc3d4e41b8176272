using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>The memory in which one thread steps a search with so many categories.</summary>
internal readonly struct StepScratch(DeviceNumbers rows, int categories)
{
    public int Slots => Slot.Count(categories);

    public DeviceNumbers Data => rows;

    /// <summary>The integral, until the objective's sums replace it.</summary>
    public DeviceNumbers Model => rows.From(Slots);

    public DeviceNumbers Outer => rows.From(2 * Slots);

    public DeviceNumbers Factors => rows.From(3 * Slots);

    /// <summary>Two vectors.</summary>
    public DeviceNumbers Row => Factors.From(Arrow<DeviceNumbers>.FactorsEach * Psi.Length(categories));

    public DeviceNumbers Covariance => Row.From(2 * Psi.Length(categories));

    public static int Length(int categories) =>
        (3 * Slot.Count(categories))
        + ((Arrow<DeviceNumbers>.FactorsEach + 2 + Psi.Length(categories)) * Psi.Length(categories));
}
