using System.Globalization;

namespace Polyserial.Bench.Gpu;

/// <summary>One PTX instruction. Operands are indexes into the registers, where constants stand too.</summary>
internal sealed record PtxInstruction(string Opcode, int Guard, int[] Operands, string? Label);

/// <summary>A kernel's PTX text, parsed. It knows only the forms that ILGPU writes for our kernels.</summary>
internal sealed class PtxProgram
{
    private readonly Dictionary<string, int> _registers = [];

    public PtxProgram(string ptx)
    {
        foreach (string line in ptx.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            string[] words = line.Split([' ', '\t', ',', ';', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
            if (words[0] == ".param")
            {
                Parameters.Add(Register(Array.Find(words, word => word[0] == '_')!));
            }
            else if (line.EndsWith(':'))
            {
                Labels[line[..^1]] = Instructions.Count;
            }
            else if (line.EndsWith(';') && line[0] != '.')
            {
                int guard = line[0] == '@' ? Register(words[0][1..]) : -1;
                words = guard < 0 ? words : words[1..];
                bool jumps = words[0].StartsWith("bra", StringComparison.Ordinal);
                Instructions.Add(
                    new(words[0], guard, jumps ? [] : Array.ConvertAll(words[1..], Operand), jumps ? words[1] : null)
                );
            }
        }
    }

    public List<PtxInstruction> Instructions { get; } = [];

    public Dictionary<string, int> Labels { get; } = [];

    /// <summary>The registers that stand for the thread count and for each buffer's address.</summary>
    public List<int> Parameters { get; } = [];

    /// <summary>Every register's value as a thread starts.</summary>
    public List<long> Initial { get; } = [];

    public int Register(string name)
    {
        if (_registers.TryAdd(name, Initial.Count))
        {
            Initial.Add(
                name.StartsWith("0d", StringComparison.Ordinal)
                    ? long.Parse(name[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)
                : long.TryParse(name, CultureInfo.InvariantCulture, out long constant) ? constant
                : 0
            );
        }

        return _registers[name];
    }

    // The only offsets are to the views' lengths, which no kernel uses.
    private int Operand(string text) =>
        text.Contains('+') && text[0] != '_' ? throw new NotSupportedException(text) : Register(text);
}
