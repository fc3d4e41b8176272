using System.Runtime.InteropServices;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Bench.Gpu;

/// <summary>
/// Runs the generated PTX one thread at a time. That checks it without a GPU, and counts what a GPU would do.
/// </summary>
internal sealed class PtxInterpreter : IDeviceQueue
{
    private const int Warp = 32;
    private const int BufferShift = 40;

    // A division is a subroutine of about this many double-precision instructions.
    private const int DivisionCost = 9;

    private static readonly Lazy<PtxProgram[]> Programs = new(() =>
    {
        using var compiler = new OfflineCompiler();
        return [.. Enum.GetValues<DeviceKernel>().Select(kernel => new PtxProgram(compiler.Ptx(kernel)))];
    });

    private readonly byte[][] _buffers = new byte[Enum.GetValues<DeviceBuffer>().Length][];

    /// <summary>
    /// Double-precision issue slots: 32 for each instruction that any thread of a warp runs, so idle lanes count.
    /// </summary>
    public long Fp64Slots { get; private set; }

    /// <summary>Bytes that the kernels load and store, as if nothing were cached.</summary>
    public long MemoryBytes { get; private set; }

    public long BusBytes { get; private set; }

    public void Upload(DeviceBuffer buffer, ReadOnlySpan<double> values) =>
        Upload(buffer, MemoryMarshal.AsBytes(values).ToArray());

    public void Upload(DeviceBuffer buffer, ReadOnlySpan<int> values) =>
        Upload(buffer, MemoryMarshal.AsBytes(values).ToArray());

    // All bits set is NaN, which shows up any read of what no kernel wrote.
    public void Reserve(DeviceBuffer buffer, int length) =>
        Array.Fill(_buffers[(int)buffer] = new byte[length * sizeof(double)], byte.MaxValue);

    public void Launch(DeviceKernel kernel, int threads)
    {
        PtxProgram program = Programs.Value[(int)kernel];
        long[] start = [.. program.Initial];
        foreach ((int index, int register) in program.Parameters.Index())
        {
            start[register] = index == 0 ? threads : (long)(index - 1) << BufferShift;
        }

        start[program.Register("%ntid.x")] = Warp;
        int[] costs = [.. program.Instructions.Select((_, at) => Cost(program.Instructions, at))];
        for (int block = 0; block * Warp < threads; block++)
        {
            int[] most = new int[costs.Length],
                own = new int[costs.Length];
            for (int lane = 0; lane < Warp; lane++)
            {
                (start[program.Register("%ctaid.x")], start[program.Register("%tid.x")]) = (block, lane);
                Run(program, [.. start], own);
                for (int at = 0; at < own.Length; at++)
                {
                    (most[at], own[at]) = (Math.Max(most[at], own[at]), 0);
                }
            }

            Fp64Slots += Warp * most.Zip(costs, (count, cost) => (long)count * cost).Sum();
        }
    }

    public void Download(Span<double> sums)
    {
        MemoryMarshal.Cast<byte, double>(_buffers[(int)DeviceBuffer.Sums])[..sums.Length].CopyTo(sums);
        BusBytes += sums.Length * sizeof(double);
    }

    public void Dispose() => Array.Clear(_buffers);

    /// <summary>An addition of the product just before it is free, since the assembler fuses the two.</summary>
    private static int Cost(List<PtxInstruction> instructions, int at) =>
        instructions[at].Opcode switch
        {
            "div.rn.f64" => DivisionCost,
            "add.f64"
            or "sub.f64"
                when instructions[at - 1] is { Opcode: "mul.f64" } product
                    && instructions[at].Operands.AsSpan(1).Contains(product.Operands[0]) => 0,
            "mov.f64" or "ld.f64" or "st.f64" or "neg.f64" or "abs.f64" => 0,
            var opcode => opcode.Contains("f64", StringComparison.Ordinal) ? 1 : 0,
        };

    private static long Compute(string opcode, long a, long b, long c)
    {
        (double x, double y) = (BitConverter.Int64BitsToDouble(a), BitConverter.Int64BitsToDouble(b));
        (int i, int j) = ((int)a, (int)b);
        static long Real(double value) => BitConverter.DoubleToInt64Bits(value);
        static long Flag(bool value) => value ? 1 : 0;
        return opcode switch
        {
            "mov.f64" or "mov.b64" or "mov.b32" or "mov.pred" or "ld.param.b32" or "ld.param.b64" => a,
            "add.f64" => Real(x + y),
            "sub.f64" => Real(x - y),
            "mul.f64" => Real(x * y),
            "div.rn.f64" => Real(x / y),
            "min.f64" => Real(double.MinNumber(x, y)),
            "max.f64" => Real(double.MaxNumber(x, y)),
            "neg.f64" => Real(-x),
            "abs.f64" => Real(Math.Abs(x)),
            "add.s32" => i + j,
            "sub.s32" => i - j,
            "mul.lo.s32" => i * j,
            "mad.lo.s32" => (i * j) + (int)c,
            "div.s32" => i / j,
            "rem.s32" => i % j,
            "min.s32" => Math.Min(i, j),
            "max.s32" => Math.Max(i, j),
            "shl.b32" => i << j,
            "shr.s32" => i >> j,
            "shl.b64" => a << j,
            "shr.s64" => a >> j,
            "add.u64" => a + b,
            "mul.wide.u32" => (long)(uint)i * (uint)j,
            "cvt.s64.s32" or "cvt.s32.s64" => i,
            "cvt.rzi.s32.f64" => (int)x,
            "cvt.rn.f64.s32" => Real(i),
            "selp.b32" or "selp.b64" => c != 0 ? a : b,
            "or.pred" => a | b,
            "setp.lt.f64" => Flag(x < y),
            "setp.gt.f64" => Flag(x > y),
            "setp.eq.f64" => Flag(x == y),
            "setp.lt.s32" => Flag(i < j),
            "setp.le.s32" => Flag(i <= j),
            "setp.gt.s32" => Flag(i > j),
            "setp.ge.s32" => Flag(i >= j),
            "setp.eq.s32" => Flag(i == j),
            "setp.ne.u32" => Flag(i != j),
            _ => throw new NotSupportedException($"The interpreter does not know {opcode}."),
        };
    }

    private void Upload(DeviceBuffer buffer, byte[] bytes) => BusBytes += (_buffers[(int)buffer] = bytes).Length;

    private Span<byte> At(long address, int size)
    {
        MemoryBytes += size;
        return _buffers[address >> BufferShift].AsSpan(checked((int)(address & ((1L << BufferShift) - 1))), size);
    }

    private void Run(PtxProgram program, long[] registers, int[] counts)
    {
        for (int at = 0; ; at++)
        {
            (string opcode, int guard, int[] operands, string? label) = program.Instructions[at];
            counts[at]++;
            if (guard >= 0 && registers[guard] == 0)
            {
                continue;
            }

            long Source(int index) => index < operands.Length ? registers[operands[index]] : 0;
            switch (opcode)
            {
                case "ret":
                    return;
                case "bra" or "bra.uni":
                    at = program.Labels[label!] - 1;
                    break;
                case "st.f64":
                    MemoryMarshal.Write(At(Source(0), sizeof(long)), Source(1));
                    break;
                default:
                    registers[operands[0]] =
                        opcode == "ld.f64" ? MemoryMarshal.Read<long>(At(Source(1), sizeof(long)))
                        : opcode == "ld.b32" ? MemoryMarshal.Read<int>(At(Source(1), sizeof(int)))
                        : Compute(opcode, Source(1), Source(2), Source(3));
                    break;
            }
        }
    }
}
