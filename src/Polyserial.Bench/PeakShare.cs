using System.Runtime.CompilerServices;
using Polyserial.Kernels;
using Polyserial.Kernels.Lanes;
using Polyserial.Kernels.Simd;

namespace Polyserial.Bench;

/// <summary>
/// The double-precision kernel's counted operations a second, over those of a loop of nothing but multiply-adds.
/// </summary>
internal static class PeakShare
{
    private const int Chains = 12;
    private const int Turns = 2_000_000;

    [BenchCommand("peak", "The kernel's share of this core's peak rate of multiply-adds.")]
    public static void Run()
    {
        Func<double> saturate = SimdEvaluator.UsesAvx512 ? Saturate<Avx512Lane<double>> : Saturate<VectorLane<double>>;
        var never = new Condenser(leastPoints: int.MaxValue);
        ISummer simd = SimdEvaluator.UsesAvx512
            ? new Summer<Avx512Lane<double>>(never)
            : new Summer<VectorLane<double>>(never);
        Markdown.Header(
            "one evaluation",
            "vector operations",
            "µs",
            "peak GFLOP/s",
            "share of peak FLOP/s",
            "share of peak operations/s"
        );
        foreach (int n in (int[])[500, 20_000])
        {
            Evaluation request = CheckCases.Generate(n, 5, 0.5, 0.5, seed: 1);
            (long Fused, long Plain, long Others) before = (
                CountingLane.MultiplyAdds,
                CountingLane.Arithmetic,
                CountingLane.Others
            );
            new Summer<CountingLane>(never).Answer(request);
            long fused = CountingLane.MultiplyAdds - before.Fused,
                plain = CountingLane.Arithmetic - before.Plain;
            long all = fused + plain + CountingLane.Others - before.Others;
            Evaluation[] batch = [.. Enumerable.Repeat(request, 500_000 / n)];
            Workloads.WarmUp(() => Array.ForEach(batch, simd.Answer));
            (double Kernel, double Peak)[] rounds =
            [
                .. Enumerable
                    .Range(0, 201)
                    .Select(_ =>
                        (
                            Workloads.Seconds(() => Array.ForEach(batch, simd.Answer)) / batch.Length,
                            Chains * (double)Turns / Workloads.Seconds(() => saturate())
                        )
                    ),
            ];
            double slots = rounds.Select(round => round.Kernel * round.Peak).Median();
            Markdown.Row(
                $"N = {n:N0}",
                $"{all:N0}",
                $"{1e6 * rounds.Select(round => round.Kernel).Median():F1}",
                $"{2 * CountingLane.Width * rounds.Select(round => round.Peak).Median() / 1e9:F0}",
                $"{(fused + (0.5 * plain)) / slots:P0}",
                $"{all / slots:P0}"
            );
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static double Saturate<T>()
        where T : unmanaged, IVectorLane<T>
    {
        T x = T.Of(0.5),
            a = T.Of(1),
            b = T.Of(2),
            c = T.Of(3),
            d = T.Of(4),
            e = T.Of(5),
            f = T.Of(6);
        T g = T.Of(7),
            h = T.Of(8),
            i = T.Of(9),
            j = T.Of(10),
            k = T.Of(11),
            l = T.Of(12);
        for (int turn = 0; turn < Turns; turn++)
        {
            a = T.MulAdd(a, x, x);
            b = T.MulAdd(b, x, x);
            c = T.MulAdd(c, x, x);
            d = T.MulAdd(d, x, x);
            e = T.MulAdd(e, x, x);
            f = T.MulAdd(f, x, x);
            g = T.MulAdd(g, x, x);
            h = T.MulAdd(h, x, x);
            i = T.MulAdd(i, x, x);
            j = T.MulAdd(j, x, x);
            k = T.MulAdd(k, x, x);
            l = T.MulAdd(l, x, x);
        }

        return T.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
    }
}
