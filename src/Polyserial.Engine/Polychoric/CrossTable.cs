using System.Runtime.CompilerServices;
using Polyserial.Kernels;

namespace Polyserial.Engine.Polychoric;

/// <summary>
/// Two ordinal columns counted against each other. A last row and column take the missing values, so that counting
/// needs no branch. Its memory is reused for the next pair.
/// </summary>
internal sealed class CrossTable
{
    private double[] _weights = [];
    private double[] _squares = [];
    private double[] _counts = [];
    private int[] _tally = [];
    private bool _areSampling;

    public OrdinalCodes First { get; private set; } = null!;

    public OrdinalCodes Second { get; private set; } = null!;

    public int Width => Second.Levels.Length + 1;

    public int Length => (First.Levels.Length + 1) * Width;

    /// <summary>The weight of the complete rows.</summary>
    public double Total { get; private set; }

    public long N { get; private set; }

    public double this[int row, int column] => _weights[(row * Width) + column];

    /// <summary>What a cell's squared influence counts for in a variance, times the square of the total.</summary>
    public double VarianceWeight(int row, int column) => (_areSampling ? _squares : _weights)[(row * Width) + column];

    public void Count(OrdinalCodes first, OrdinalCodes second, RowWeights weights)
    {
        First = first;
        Second = second;
        _areSampling = weights.AreSampling;
        Buffers.Reserve(ref _weights, Length).Clear();
        if (weights.Values.Length == 0)
        {
            CountOnes();
        }
        else if (_areSampling)
        {
            AddSamplingWeights(weights.Values);
        }
        else
        {
            AddFrequencies(weights.Values);
        }

        double total = 0;
        double n = 0;
        for (int row = 0; row < first.Levels.Length; row++)
        {
            for (int cell = row * Width; cell < ((row + 1) * Width) - 1; cell++)
            {
                total += _weights[cell];
                n += (_areSampling ? _counts : _weights)[cell];
            }
        }

        Total = total;
        N = (long)n;
    }

    private void CountOnes()
    {
        Span<int> tally = Buffers.Reserve(ref _tally, Length);
        tally.Clear();
        ReadOnlySpan<byte> rows = First.Ranks,
            columns = Second.Ranks.AsSpan(0, rows.Length);
        int width = Width;
        for (int i = 0; i < rows.Length; i++)
        {
            tally[(rows[i] * width) + columns[i]]++;
        }

        for (int cell = 0; cell < tally.Length; cell++)
        {
            _weights[cell] = tally[cell];
        }
    }

    private void AddFrequencies(ReadOnlySpan<double> frequencies)
    {
        ReadOnlySpan<byte> rows = First.Ranks.AsSpan(0, frequencies.Length),
            columns = Second.Ranks.AsSpan(0, frequencies.Length);
        double[] sums = _weights;
        int width = Width;
        for (int i = 0; i < frequencies.Length; i++)
        {
            sums[(rows[i] * width) + columns[i]] += frequencies[i];
        }
    }

    private void AddSamplingWeights(ReadOnlySpan<double> weights)
    {
        Buffers.Reserve(ref _squares, Length).Clear();
        Buffers.Reserve(ref _counts, Length).Clear();
        byte[] rows = First.Ranks;
        byte[] columns = Second.Ranks;
        int width = Width;
        for (int i = 0; i < weights.Length; i++)
        {
            int cell = (rows[i] * width) + columns[i];
            _weights[cell] += weights[i];
            _squares[cell] += weights[i] * weights[i];
            _counts[cell] += Unsafe.BitCast<bool, byte>(weights[i] > 0);
        }
    }
}
