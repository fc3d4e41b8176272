using System.Globalization;
using System.Runtime.InteropServices;

namespace Polyserial.Ptx;

/// <summary>
/// Runs a kernel's PTX on the processor, group by group and thread by thread. That checks it without a GPU, and counts
/// what a GPU would do. The tests, the model and the stand-in CUDA driver all execute PTX through this.
/// </summary>
internal sealed class PtxLaunch
{
    private const int Warp = 32;

    private readonly PtxProgram _program;
    private readonly PtxMemory.Access _access;
    private readonly long[][] _registers;
    private readonly int[] _next,
        _visits,
        _mostVisits;

    public PtxLaunch(PtxProgram program, PtxMemory memory, ReadOnlySpan<byte> arguments, int groups, int groupSize)
    {
        if (arguments.Length != program.ArgumentBytes)
        {
            throw new ArgumentException($"The kernel takes {program.ArgumentBytes} bytes, not {arguments.Length}.");
        }

        _program = program;
        _access = new(memory);
        _next = new int[groupSize];
        _visits = new int[program.Blocks.Length];
        _mostVisits = new int[program.Blocks.Length];
        long arrays = memory.Allocate(program.ArrayBytes);
        long[] first = FirstRegisters([.. arguments, .. new byte[sizeof(long)]], groups, groupSize);
        _registers = [.. Enumerable.Range(0, groupSize).Select(_ => first.ToArray())];
        for (int thread = 0; thread < groupSize; thread++)
        {
            Set(thread, "%tid.x", thread);
            Set(thread, "%laneid", thread % Warp);
            foreach ((string name, (int offset, int step)) in program.Arrays)
            {
                Set(thread, name, arrays + offset + (thread * step));
            }
        }

        for (int group = 0; group < groups; group++)
        {
            RunGroup(group);
        }

        memory.Free(arrays);
    }

    /// <summary>Issue slots: 32 for each instruction that any thread of a warp runs, so idle lanes count.</summary>
    public long Fp64Slots { get; private set; }

    public long OtherSlots { get; private set; }

    public long MemoryBytes => _access.Bytes;

    /// <summary>The instructions of the longest warp, which no number of multiprocessors can shorten.</summary>
    public long LongestWarp { get; private set; }

    /// <summary>The bits of a literal.</summary>
    public static long Constant(string text) =>
        text is ['0', 'd' or 'f' or 'x', ..]
            ? long.Parse(text[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)
        : text == "WARP_SZ" ? Warp
        : (long)Int128.Parse(text, CultureInfo.InvariantCulture);

    private long[] FirstRegisters(byte[] arguments, int groups, int groupSize)
    {
        long[] registers = new long[_program.Registers.Count];
        foreach ((string name, int index) in _program.Registers)
        {
            string[] terms = name.Split('+');
            registers[index] =
                _program.Arguments.TryGetValue(terms[0], out int offset)
                    ? MemoryMarshal.Read<long>(arguments.AsSpan(offset + (int)terms[1..].Sum(Constant)))
                : name == "%ntid.x" ? groupSize
                : name == "%nctaid.x" ? groups
                : name is "%ntid.y" or "%ntid.z" ? 1
                : 0;
        }

        return registers;
    }

    private void Set(int thread, string register, long value)
    {
        if (_program.Registers.TryGetValue(register, out int index))
        {
            _registers[thread][index] = value;
        }
    }

    private long Get(int thread, string operand) =>
        _program.Registers.TryGetValue(operand, out int index) ? _registers[thread][index] : Constant(operand);

    private void RunGroup(int group)
    {
        for (int thread = 0; thread < _next.Length; thread++)
        {
            Set(thread, "%ctaid.x", group);
            _next[thread] = 0;
        }

        // Each pass takes every warp to its next barrier.
        while (_next.AsSpan().ContainsAnyExcept(PtxBlock.Returned))
        {
            for (int first = 0; first < _next.Length; first += Warp)
            {
                _access.BeginWarp();
                while (RunWarp(first, Math.Min(first + Warp, _next.Length)) is { Name: "shfl" } shuffle)
                {
                    Shuffle(first, shuffle);
                }
            }
        }
    }

    /// <summary>Runs each thread until it returns or meets the others, and returns that meeting.</summary>
    private PtxInstruction? RunWarp(int first, int end)
    {
        PtxInstruction? meeting = null;
        PtxBlock[] blocks = _program.Blocks;
        for (int thread = first; thread < end; thread++)
        {
            for (meeting = null; meeting is null && _next[thread] is not PtxBlock.Returned and int at;)
            {
                _visits[at]++;
                _next[thread] = blocks[at].Run(_registers[thread], _access);
                meeting = blocks[at].Meeting;
            }

            for (int at = 0; at < blocks.Length; at++)
            {
                _mostVisits[at] = Math.Max(_mostVisits[at], _visits[at]);
                _visits[at] = 0;
            }
        }

        long fp64 = 0,
            other = 0;
        for (int at = 0; at < blocks.Length; _mostVisits[at++] = 0)
        {
            fp64 += (long)_mostVisits[at] * blocks[at].Fp64Slots;
            other += (long)_mostVisits[at] * blocks[at].OtherSlots;
        }

        Fp64Slots += Warp * fp64;
        OtherSlots += Warp * other;
        LongestWarp = Math.Max(LongestWarp, fp64 + other);
        return meeting;
    }

    private void Shuffle(int first, PtxInstruction shuffle)
    {
        long[] values = [.. Enumerable.Range(first, Warp).Select(thread => Get(thread, shuffle.Operands[1]))];
        for (int lane = 0; lane < Warp; lane++)
        {
            int by = (int)Get(first + lane, shuffle.Operands[2]);
            int from = shuffle.Opcode[^2] switch
            {
                "up" => lane - by,
                "down" => lane + by,
                var mode => throw new NotSupportedException($"The shuffle {mode} is not known."),
            };
            Set(first + lane, shuffle.Operands[0], values[from is >= 0 and < Warp ? from : lane]);
        }
    }
}
