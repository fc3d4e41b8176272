using System.Globalization;
using System.Runtime.InteropServices;

namespace Polyserial.Ptx;

/// <summary>
/// Runs a kernel's PTX on the processor, thread by thread. That checks it without a GPU, and counts
/// what a GPU would do. The tests, the model and the stand-in CUDA driver all execute PTX through this.
/// </summary>
internal sealed class PtxLaunch
{
    private const int Warp = 32;

    private readonly PtxProgram _program;
    private readonly PtxMemory.Access _access;
    private readonly long[] _registers;
    private readonly int[] _visits,
        _mostVisits;

    // The blocks that the thread under way has run, and those that its warp has.
    private readonly List<int> _ofThread = [],
        _ofWarp = [];

    public PtxLaunch(PtxProgram program, PtxMemory memory, ReadOnlySpan<byte> arguments, int groups, int groupSize)
    {
        if (arguments.Length != program.ArgumentBytes)
        {
            throw new ArgumentException($"The kernel takes {program.ArgumentBytes} bytes, not {arguments.Length}.");
        }

        _program = program;
        _access = new(memory);
        _visits = new int[program.Blocks.Length];
        _mostVisits = new int[program.Blocks.Length];
        _registers = FirstRegisters([.. arguments, .. new byte[sizeof(long)]], groups, groupSize);
        (int ofGroup, int ofThread) = (program.Registers["%ctaid.x"], program.Registers["%tid.x"]);
        for (int group = 0; group < groups; group++)
        {
            _registers[ofGroup] = group;
            for (int first = 0; first < groupSize; first += Warp)
            {
                _access.BeginWarp();
                for (int thread = first; thread < Math.Min(first + Warp, groupSize); thread++)
                {
                    _registers[ofThread] = thread;
                    RunThread();
                }

                CountWarp();
            }
        }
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

    private void RunThread()
    {
        PtxBlock[] blocks = _program.Blocks;
        for (int at = 0; at != PtxBlock.Returned; at = blocks[at].Run(_registers, _access))
        {
            if (_visits[at]++ == 0)
            {
                _ofThread.Add(at);
            }
        }

        foreach (int at in _ofThread)
        {
            if (_mostVisits[at] == 0)
            {
                _ofWarp.Add(at);
            }

            _mostVisits[at] = Math.Max(_mostVisits[at], _visits[at]);
            _visits[at] = 0;
        }

        _ofThread.Clear();
    }

    /// <summary>A warp runs each block as often as the thread that runs it most.</summary>
    private void CountWarp()
    {
        long fp64 = 0,
            other = 0;
        foreach (int at in _ofWarp)
        {
            fp64 += (long)_mostVisits[at] * _program.Blocks[at].Fp64Slots;
            other += (long)_mostVisits[at] * _program.Blocks[at].OtherSlots;
            _mostVisits[at] = 0;
        }

        _ofWarp.Clear();
        Fp64Slots += Warp * fp64;
        OtherSlots += Warp * other;
        LongestWarp = Math.Max(LongestWarp, fp64 + other);
    }
}
