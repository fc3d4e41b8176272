using Polyserial.Engine.Inference;
using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Fitting;

/// <summary>
/// What one thread needs only while it prepares a sample or reads a result, shared by its workspaces.
/// </summary>
internal sealed class Scratch(Precision precision = Precision.Double)
{
    private double[] _doubles = [];
    private int[] _integers = [];

    public Precision Precision => precision;

    public List<ReusedFit?> ReusedFits { get; } = [];

    public SampleLoader Loader { get; } = new();

    public Covariance Covariance { get; } = new();

    public Span<double> Doubles(int count) => Buffers.Reserve(ref _doubles, count);

    public Span<int> Integers(int count) => Buffers.Reserve(ref _integers, count);
}
