using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Lanes;
using Polyserial.Kernels.Reference;
using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Tests;

/// <summary>Holds each function to the range and bound that its documentation states, on each lane.</summary>
public abstract class ElementaryTests
{
    private const int Points = 20_000;

    private protected abstract bool IsSingle { get; }

    [Fact]
    public void Exp2_keeps_its_bound() =>
        Holds(Function.Exp2, u => (IsSingle ? -30 : -144) * u * u, x => Math.Pow(2, x), 1e-15);

    [Fact]
    public void Exp2_minus_one_keeps_its_bound_near_zero() =>
        Holds(
            Function.Exp2MinusOne,
            u => -Math.Pow(10, 1.4 - (25 * u)),
            x => 2 * Math.Pow(2, x / 2) * Math.Sinh(x * Math.Log(2) / 2),
            3e-15
        );

    [Fact]
    public void Exp2_flushes_to_zero() =>
        AssertEach([-144.5, -1023, -1100, -5e9, -1e25], x =>
            Assert.Equal((0, -1), (Apply(Function.Exp2, x), Apply(Function.Exp2MinusOne, x)))
        );

    [Fact]
    public void Log2_keeps_its_bound() =>
        Holds(Function.Log2, u => Math.Pow(10, (IsSingle ? 74 : 600) * (u - 0.5)), Math.Log2, 1e-15);

    [Fact]
    public void Log2_keeps_its_bound_near_one() =>
        Holds(Function.Log2, u => 1 + (4 * Math.Pow(u - 0.5, 3)), Math.Log2, 1e-15);

    [Fact]
    public void The_tail_keeps_its_bound() =>
        Holds(
            Function.Tail,
            u => u < 0.8 ? 15 * u : Math.Pow(10, 5 * (u - 0.8) * (IsSingle ? 7 : 15)),
            x => Mills(x) / Math.Sqrt(2 * Math.PI),
            2e-14
        );

    private protected enum Function
    {
        Exp2,
        Exp2MinusOne,
        Log2,
        Tail,
    }

    private protected static T Apply<T>(Function function, double argument)
        where T : unmanaged, ILane<T>
    {
        T x = T.Of(argument);
        return function switch
        {
            Function.Exp2 => Elementary<T>.Exp2(x),
            Function.Exp2MinusOne => Elementary<T>.Exp2WithExcess(x).MinusOne,
            Function.Log2 => Elementary<T>.Log2(x),
            _ => Polynomials<T>.TailNumerator(x) / Polynomials<T>.TailDenominator(x),
        };
    }

    private protected static double First<T>(Function function, double x)
        where T : unmanaged, IVectorLane<T> => T.Sum(Apply<T>(function, x)) / T.Width;

    private protected abstract double Apply(Function function, double x);

    // The reference's erfc loses digits as x² grows, which a long continued fraction does not.
    private static double Mills(double x) =>
        x < 2 ? NormalTail.Mills(x) : 1 / Enumerable.Range(0, 200).Aggregate(x, (rest, i) => x + ((200 - i) / rest));

    private void Holds(Function function, Func<double, double> argument, Func<double, double> exact, double bound)
    {
        for (int i = 0; i < Points; i++)
        {
            double x = IsSingle ? (float)argument((i + 0.5) / Points) : argument((i + 0.5) / Points);
            (double actual, double expected) = (Apply(function, x), exact(x));
            if (!(actual == expected || Math.Abs((actual / expected) - 1) <= (IsSingle ? 1e-6 : bound)))
            {
                Assert.Fail($"{function}({x}) is {actual}, not {expected}.");
            }
        }
    }

    public sealed class OnScalars : ElementaryTests
    {
        private protected override bool IsSingle => false;

        private protected override double Apply(Function function, double x) => Apply<ScalarLane>(function, x).Value;
    }

    public sealed class OnDoubles : ElementaryTests
    {
        private protected override bool IsSingle => false;

        private protected override double Apply(Function function, double x) =>
            SimdEvaluator.UsesAvx512 ? First<Avx512Lane<double>>(function, x) : First<VectorLane<double>>(function, x);
    }

    public sealed class OnFloats : ElementaryTests
    {
        private protected override bool IsSingle => true;

        private protected override double Apply(Function function, double x) =>
            SimdEvaluator.UsesAvx512 ? First<Avx512Lane<float>>(function, x) : First<VectorLane<float>>(function, x);
    }
}
