using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Polyserial.Engine.Inference;

/// <summary>
/// The independent parts of a sample: its clusters, or else its rows. Sandwiches sum over them, and the bootstrap draws
/// them.
/// </summary>
internal sealed class RowUnits
{
    private readonly int _length;

    /// <summary>Only rows whose weight is above 0 belong to a unit.</summary>
    public RowUnits(Observations data, RowWeights weights)
    {
        _length = data.Rows;
        Weights = weights;
        ReadOnlySpan<int> ids = data.Clusters.Span;
        ClusterOf = new int[ids.Length];
        var numbers = new Dictionary<int, int>();
        for (int row = 0; row < ids.Length; row++)
        {
            if (weights[row] > 0)
            {
                ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, ids[row], out bool isKnown);
                ClusterOf[row] = number = isKnown ? number : numbers.Count - 1;
            }
        }

        Clusters = numbers.Count;
    }

    public RowWeights Weights { get; }

    /// <summary>Each row's cluster, numbered as they first appear; empty without any.</summary>
    public int[] ClusterOf { get; }

    public int Clusters { get; }

    public int Count => Order.Starts.Length - 1;

    private Grouping Order => field ??= Group();

    public static RowUnits Of(Observations data) => new(data, RowWeights.Of(data));

    public ReadOnlySpan<int> RowsOf(int first, int count) =>
        Order.Rows.AsSpan(Order.Starts[first]..Order.Starts[first + count]);

    /// <summary>Writes each unit's influence from the first on. A covariance is the cross-product of these.</summary>
    public void Write(PairInfluence influence, int first, Span<double> sums)
    {
        ReadOnlySpan<int> rows = RowsOf(first, sums.Length);
        ReadOnlySpan<double> factors = Order.Factors.AsSpan(Order.Starts[first], rows.Length);
        double[]? room = Clusters == 0 ? null : ArrayPool<double>.Shared.Rent(rows.Length);
        Span<double> values = room is null ? sums : room.AsSpan(0, rows.Length);
        influence.Write(rows, values);
        Weigh(values, factors, influence.PerTotal);
        if (room is not null)
        {
            sums.Clear();
            for (int i = 0; i < rows.Length; i++)
            {
                sums[ClusterOf[rows[i]] - first] += values[i];
            }

            ArrayPool<double>.Shared.Return(room);
        }
    }

    private Grouping Group()
    {
        int[] rows = [.. Enumerable.Range(0, _length)];
        rows = Weights.Values.Length == 0 ? rows : Array.FindAll(rows, row => Weights[row] > 0);
        int[] starts = [.. Enumerable.Range(0, (Clusters > 0 ? Clusters : rows.Length) + 1)];
        if (Clusters > 0)
        {
            rows = [.. rows.OrderBy(row => ClusterOf[row])];
            for (int i = 0; i < rows.Length; i++)
            {
                starts[ClusterOf[rows[i]] + 1] = i + 1;
            }
        }

        // A row with frequency f is f units with the same influence, which add up to one with √f times that.
        bool areCopies = Clusters == 0 && !Weights.AreSampling;
        return new(rows, starts, Array.ConvertAll(rows, row => areCopies ? Math.Sqrt(Weights[row]) : Weights[row]));
    }

    /// <summary>Multiplies by factors·scale, and puts 0 for NaN.</summary>
    public static void Weigh(Span<double> values, ReadOnlySpan<double> factors, double scale)
    {
        Span<Vector<double>> whole = MemoryMarshal.Cast<double, Vector<double>>(values);
        ReadOnlySpan<Vector<double>> by = MemoryMarshal.Cast<double, Vector<double>>(factors);
        for (int i = 0; i < whole.Length; i++)
        {
            whole[i] = Vector.AndNot(whole[i] * by[i] * scale, Vector.IsNaN(whole[i]));
        }

        for (int i = whole.Length * Vector<double>.Count; i < values.Length; i++)
        {
            values[i] = double.IsNaN(values[i]) ? 0 : values[i] * factors[i] * scale;
        }
    }

    /// <summary>The rows unit by unit, where each unit starts, and what each row's influence is weighted by.</summary>
    private sealed record Grouping(int[] Rows, int[] Starts, double[] Factors);
}
