using System.Buffers;
using Polyserial.Engine.Inference;
using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// The cross-product of many statistics' influences. It takes a few hundred units at a time, so that memory does not
/// grow with the rows.
/// </summary>
internal static class EntryCovariance
{
    private const int Depth = CrossProduct.Depth;
    private const int Strip = CrossProduct.Strip;

    public static double[] Of(PairInfluence?[] influences, RowUnits units, MatrixMachine machine)
    {
        int size = influences.Length,
            strips = (size + Strip - 1) / Strip;
        double[] covariance = new double[size * size];
        double[] room = ArrayPool<double>.Shared.Rent(CrossProduct.RoomFor(strips));
        Memory<double> panel = CrossProduct.PanelIn(room);
        panel.Span[(size * Depth)..(strips * Strip * Depth)].Clear();
        long counted = 0;
        for (int first = 0; first < units.Count; first += Depth)
        {
            int count = Math.Min(Depth, units.Count - first);
            machine.ForEach(strips, strip =>
            {
                for (int i = strip * Strip; i < Math.Min((strip + 1) * Strip, size); i++)
                {
                    machine.Cancellation.ThrowIfCancellationRequested();
                    int written = influences[i] is null ? 0 : count;
                    panel.Span.Slice((i * Depth) + written, Depth - written).Clear();
                    if (influences[i] is { } influence)
                    {
                        units.Write(influence, first, panel.Span.Slice(i * Depth, count));
                    }
                }
            });

            // The longest strips go first, so that the threads end together.
            machine.ForEach(strips, i => CrossProduct.AddStrip(panel.Span, (strips - 1 - i) * Strip, covariance, size));
            long steps = (long)size * (first + count) / units.Count;
            machine.Advance(steps - counted);
            counted = steps;
        }

        ArrayPool<double>.Shared.Return(room);
        machine.Advance(size - counted);
        for (int i = 0; i < size; i++)
        {
            covariance[i * (size + 1)] += influences[i]?.OwnVariance ?? 0;
        }

        Mirror(covariance, Array.ConvertAll(influences, own => own is not null), machine.Cancellation);
        return covariance;
    }

    private static void Mirror(double[] covariance, bool[] isKnown, CancellationToken cancellation)
    {
        int size = isKnown.Length;
        for (int i = 0; i < size; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j <= i; j++)
            {
                covariance[(j * size) + i] = covariance[(i * size) + j] =
                    isKnown[i] && isKnown[j] ? covariance[(i * size) + j] : double.NaN;
            }
        }
    }
}
