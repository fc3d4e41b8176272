using ILGPU;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// A queue's buffers, in the order of <see cref="DeviceMemory"/>: those of doubles, then of integers.
/// </summary>
internal enum DeviceBuffer
{
    /// <summary>The grids, then each sample's x and weights. They stay for a batch.</summary>
    Points,

    /// <summary>What samples are made from: raw x, or the x and the linear start of a bootstrap's sample.</summary>
    Source,

    /// <summary>Each request's <see cref="ParameterField"/>.</summary>
    Parameters,

    /// <summary>Scratch, row by row, so that neighbouring threads write neighbouring doubles.</summary>
    Partials,

    /// <summary>Each request's data sums, integral and, where it asked, outer products.</summary>
    Sums,

    /// <summary>
    /// Each request's <see cref="SolutionField"/>, or each placed sample's <see cref="SummaryField"/>.
    /// </summary>
    Answers,

    /// <summary>Each sample's categories, by <see cref="CategoryField"/>. They stay for a batch.</summary>
    Categories,

    /// <summary>What the next kernels are to do: a header, then its tables.</summary>
    Plan,

    /// <summary>An integer for each row of each sample: its level, or how often it was drawn.</summary>
    Codes,

    /// <summary>How many points each thread has to place.</summary>
    Tallies,

    /// <summary>The sum of the tallies before each one, which is where its points go.</summary>
    Offsets,
}

/// <summary>The one argument of every kernel.</summary>
internal readonly struct DeviceMemory(
    Func<DeviceBuffer, ArrayView<double>> doubles,
    Func<DeviceBuffer, ArrayView<int>> integers
)
{
    public const int Buffers = (int)DeviceBuffer.Offsets + 1;

    public readonly ArrayView<double> Points = doubles(DeviceBuffer.Points);
    public readonly ArrayView<double> Source = doubles(DeviceBuffer.Source);
    public readonly ArrayView<double> Parameters = doubles(DeviceBuffer.Parameters);
    public readonly ArrayView<double> Partials = doubles(DeviceBuffer.Partials);
    public readonly ArrayView<double> Sums = doubles(DeviceBuffer.Sums);
    public readonly ArrayView<double> Answers = doubles(DeviceBuffer.Answers);
    public readonly ArrayView<int> Categories = integers(DeviceBuffer.Categories);
    public readonly ArrayView<int> Plan = integers(DeviceBuffer.Plan);
    public readonly ArrayView<int> Codes = integers(DeviceBuffer.Codes);
    public readonly ArrayView<int> Tallies = integers(DeviceBuffer.Tallies);
    public readonly ArrayView<int> Offsets = integers(DeviceBuffer.Offsets);

    public static int ItemBytes(DeviceBuffer buffer) => buffer < DeviceBuffer.Categories ? sizeof(double) : sizeof(int);
}

/// <summary>Every so many doubles of a buffer.</summary>
internal readonly struct DeviceNumbers(ArrayView<double> buffer, int first, int stride) : INumbers
{
    public ref double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref buffer[first + (index * stride)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DeviceNumbers From(int index) => new(buffer, first + (index * stride), stride);
}
