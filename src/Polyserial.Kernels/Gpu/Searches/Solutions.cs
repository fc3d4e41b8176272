using System.Numerics;

namespace Polyserial.Kernels.Gpu;

/// <summary>The solutions of a batch of searches, in the order in which those were added.</summary>
internal readonly ref struct Solutions(ReadOnlySpan<double> fields, int each)
{
    private readonly ReadOnlySpan<double> _fields = fields;

    public Solution this[int search] => new(_fields.Slice(search * each, each));

    public Solutions After(int searches) => new(_fields[(searches * each)..], each);
}

/// <summary>A search's <see cref="SolutionField"/>s. They mean nothing unless it <see cref="HasConverged"/>.</summary>
internal readonly ref struct Solution(ReadOnlySpan<double> fields)
{
    private readonly ReadOnlySpan<double> _fields = fields;

    public bool HasConverged => _fields[SolutionField.Evaluations] > 0;

    public int Evaluations => (int)_fields[SolutionField.Evaluations];

    public double Objective => _fields[SolutionField.Objective];

    public double Center => _fields[SolutionField.Center];

    /// <summary>A bit for each level that occurs, from the lowest that the sample might have had.</summary>
    public uint Levels => (uint)(int)_fields[SolutionField.Levels];

    public int MinorRows => (int)_fields[SolutionField.MinorRows];

    public ReadOnlySpan<double> Point => _fields.Slice(SolutionField.Psi, Psi.Length(BitOperations.PopCount(Levels)));

    /// <summary>Writes the whole covariance of θ, for a sample of so many rows.</summary>
    public void WriteCovariance(int rows, Span<double> covariance)
    {
        int size = Point.Length;
        ReadOnlySpan<double> lower = _fields[(SolutionField.Psi + size)..];
        double perRow = 1.0 / rows;
        for (int i = 0, at = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariance[(i * size) + j] = covariance[(j * size) + i] = lower[at++] * perRow;
            }
        }
    }
}
