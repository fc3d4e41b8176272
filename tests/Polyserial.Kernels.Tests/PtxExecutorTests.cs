using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Tests;

public sealed class PtxExecutorTests
{
    // Its square is 1 + 2^−29 + 2^−60, of which a rounded product loses the last term.
    private const double Factor = 1 + (1.0 / (1 << 30));
    private const double RoundedSquare = 1 + (1.0 / (1 << 29));
    private const double Lost = 1.0 / (1L << 60);

    /// <summary>%fd1 is the factor and %fd2 its rounded square. The result is in %fd4.</summary>
    [Theory]
    [InlineData("mul.f64 %fd3, %fd1, %fd1; sub.f64 %fd4, %fd3, %fd2;", Lost, 1)]
    [InlineData("mul.f64 %fd3, %fd1, %fd1; sub.f64 %fd4, %fd2, %fd3;", -Lost, 1)]
    [InlineData("mul.f64 %fd3, %fd1, %fd1; neg.f64 %fd3, %fd3; add.f64 %fd4, %fd2, %fd3;", -Lost, 1)]
    [InlineData("mul.f64 %fd1, %fd1, %fd1; sub.f64 %fd4, %fd1, %fd2;", Lost, 1)]
    [InlineData("mul.f64 %fd3, %fd1, %fd1; sub.f64 %fd4, %fd3, %fd3;", Lost, 2)]
    [InlineData("mul.f64 %fd3, %fd1, %fd1; abs.f64 %fd3, %fd3; sub.f64 %fd4, %fd3, %fd2;", 0, 2)]
    public void A_product_is_fused_with_the_sum_that_takes_it(string code, double expected, int instructions)
    {
        var program = new PtxProgram(
            $"""
            .param .b64 _address,
            mov.b32 %r1, %ctaid.x; mov.b32 %r1, %tid.x; ld.param.b64 %rd1, [_address];
            ld.global.f64 %fd1, [%rd1]; ld.global.f64 %fd2, [%rd1+8]; {code} st.global.f64 [%rd1], %fd4; ret;
            """.Replace("; ", ";\n")
        );
        var memory = new PtxMemory();
        long address = memory.Allocate(16);
        MemoryMarshal.AsBytes<double>([Factor, RoundedSquare]).CopyTo(memory.At(address, 16));
        var launch = new PtxLaunch(program, memory, BitConverter.GetBytes(address), groups: 1, groupSize: 1);
        Assert.Equal((expected, 32L * instructions), (BitConverter.ToDouble(memory.At(address, 8)), launch.Fp64Slots));
    }
}
