using System.Diagnostics;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Simd;

/// <summary>The covariance of <see cref="Sandwich{T}"/>, with a column in each lane of a vector.</summary>
internal static unsafe class WideSandwich
{
    public static void Write(Evaluation sums, HostNumbers factors, double scale, Span<double> covariance)
    {
        if (SimdEvaluator.UsesAvx512)
        {
            Write<Avx512Lane<double>>(sums, factors, scale, covariance);
        }
        else
        {
            Write<VectorLane<double>>(sums, factors, scale, covariance);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(AggressiveOptimization)]
    private static void Write<T>(Evaluation sums, HostNumbers factors, double scale, Span<double> covariance)
        where T : unmanaged, IVectorLane<T>
    {
        int size = sums.At.Length;
        Debug.Assert(sums.OuterProducts.Size == size && sums.Data.Size == size, "The sums are read without checks.");
        var sandwich = new Sandwich<HostNumbers>(new(sums.At), size, sums.Sigma);
        HostNumbers data = new(sums.Data.Slots),
            outer = new(sums.OuterProducts.Slots);
        byte* memory = stackalloc byte[((2 * size) + 1) * sizeof(T)];
        var rows = (T*)(((nint)memory + sizeof(T) - 1) & -sizeof(T));
        T* filled = rows + size;
        for (int first = 0; first < size; first += T.Width)
        {
            int end = Math.Min(first + T.Width, size);
            for (int j = 0; j < size; j++)
            {
                rows[j] = T.Of(0);
            }

            for (int i = first; i < end; i++)
            {
                ((double*)(rows + Sandwich<HostNumbers>.Own(i)))[i - first] = sandwich.OwnSlope(i);
                ((double*)(rows + Psi.Beta))[i - first] += sandwich.ThroughBeta(i);
            }

            sandwich.Fill<T, Lanes<T>>(factors, data, outer, new(rows), new(filled));
            for (int j = 0; j < end; j++)
            {
                rows[j] = sandwich.Entry<T, Lanes<T>>(j, new(filled), scale);
                for (int i = Math.Max(first, j); i < end; i++)
                {
                    covariance[(i * size) + j] = covariance[(j * size) + i] = ((double*)(rows + j))[i - first];
                }
            }
        }
    }

    private readonly struct Lanes<T>(T* entries) : IEntries<T>
        where T : unmanaged
    {
        [MethodImpl(AggressiveInlining)]
        public T Get(int index) => entries[index];

        [MethodImpl(AggressiveInlining)]
        public void Set(int index, T value) => entries[index] = value;
    }
}
