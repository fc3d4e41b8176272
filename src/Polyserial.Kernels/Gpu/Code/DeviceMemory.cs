using ILGPU;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// A queue's buffers, in the order of <see cref="DeviceMemory"/>: those of doubles, then of integers.
/// </summary>
internal enum DeviceBuffer
{
    /// <summary>The grids, then each sample's x and weights. They stay for a batch.</summary>
    Points,

    /// <summary>What samples and starts are made from: raw x, or a bootstrap's estimates and linear starts.</summary>
    Source,

    /// <summary>The requests' <see cref="ParameterField"/>s.</summary>
    Parameters,

    /// <summary>Each summing thread's sums, which are floats in a rough round.</summary>
    Partials,

    /// <summary>The sums of a sample's levels, and later those of a request, with the scratch of its step.</summary>
    Sums,

    /// <summary>Each search's <see cref="SolutionField"/>s.</summary>
    Answers,

    /// <summary>What the kernels are to do, by <see cref="PlanField"/>.</summary>
    Plan,

    /// <summary>An integer for each row of each sample: its level, or how often it was drawn.</summary>
    Codes,
}

/// <summary>The one argument of every kernel.</summary>
internal readonly struct DeviceMemory(
    Func<DeviceBuffer, ArrayView<double>> doubles,
    Func<DeviceBuffer, ArrayView<int>> integers
)
{
    public const int Buffers = (int)DeviceBuffer.Codes + 1;

    public readonly ArrayView<double> Points = doubles(DeviceBuffer.Points);
    public readonly ArrayView<double> Source = doubles(DeviceBuffer.Source);
    public readonly ArrayView<double> Parameters = doubles(DeviceBuffer.Parameters);
    public readonly ArrayView<double> Partials = doubles(DeviceBuffer.Partials);
    public readonly ArrayView<double> Sums = doubles(DeviceBuffer.Sums);
    public readonly ArrayView<double> Answers = doubles(DeviceBuffer.Answers);
    public readonly ArrayView<int> Plan = integers(DeviceBuffer.Plan);
    public readonly ArrayView<int> Codes = integers(DeviceBuffer.Codes);

    public static int ItemBytes(DeviceBuffer buffer) => buffer < DeviceBuffer.Plan ? sizeof(double) : sizeof(int);
}
