using System.Globalization;
using System.Text.RegularExpressions;

namespace Polyserial.Ptx;

/// <summary>One PTX instruction, with its opcode split at the dots.</summary>
internal sealed record PtxInstruction(string[] Opcode, string? Guard, string[] Operands)
{
    public string Name => Opcode[0];

    public string Type => Opcode[^1];

    /// <summary>Whether it is a product that is assembled only within the additions that take it.</summary>
    public bool IsAbsorbed { get; init; }

    public bool EndsBlock => Name is "bra" or "ret";
}

/// <summary>
/// A kernel's PTX text, parsed into basic blocks. It knows only the forms that ILGPU writes for our kernels, and
/// refuses any other.
/// </summary>
internal sealed partial class PtxProgram
{
    private static readonly char[] Separators = [.. " \t,;[]{}"];

    private readonly Dictionary<string, int> _registers = [];
    private readonly Dictionary<string, int> _labels = [];

    public PtxProgram(string ptx)
    {
        List<List<PtxInstruction>> blocks = [[]];
        foreach (string line in ptx.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            string[] words = line.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
            if (Variable().Match(line) is { Success: true } variable)
            {
                Declare(variable.Groups);
            }
            else if (line.EndsWith(':'))
            {
                if (blocks[^1].Count > 0)
                {
                    blocks.Add([]);
                }

                _labels[line[..^1]] = blocks.Count - 1;
            }
            else if (line.EndsWith(';') && line[0] != '.')
            {
                string? guard = line[0] == '@' ? words[0][1..] : null;
                words = guard is null ? words : words[1..];
                blocks[^1].Add(new(words[0].Split('.'), guard, words[1..]));
                if (blocks[^1][^1].EndsBlock)
                {
                    blocks.Add([]);
                }
            }
        }

        foreach (string operand in blocks.SelectMany(block => block).SelectMany(instruction => instruction.Operands))
        {
            if (operand[0] == '%' || Arguments.ContainsKey(operand.Split('+')[0]))
            {
                _registers.TryAdd(operand[0] == '%' ? operand.Split('+')[0] : operand, _registers.Count);
            }
        }

        Blocks = [.. blocks.Select((block, index) => new PtxBlock(this, index, PtxFusion.Fuse(block)))];
    }

    public PtxBlock[] Blocks { get; }

    /// <summary>Each register's place. The arguments that are read count too.</summary>
    public IReadOnlyDictionary<string, int> Registers => _registers;

    /// <summary>Each argument's offset among the bytes that a launch passes.</summary>
    public Dictionary<string, int> Arguments { get; } = [];

    public int ArgumentBytes { get; private set; }

    public int BlockAt(string label) => _labels[label];

    private static int Number(Group group, int otherwise) =>
        group.Success ? int.Parse(group.Value, CultureInfo.InvariantCulture) : otherwise;

    [GeneratedRegex(@"^\.param (\.align (?<align>\d+) )?\.\D(?<bits>\d+) (?<name>\w+)(\[(?<count>\d+)\])?")]
    private static partial Regex Variable();

    private void Declare(GroupCollection variable)
    {
        int item = Number(variable["bits"], 0) / 8,
            align = Number(variable["align"], item),
            bytes = item * Number(variable["count"], 1);
        int offset = Arguments[variable["name"].Value] = (ArgumentBytes + align - 1) / align * align;
        ArgumentBytes = offset + bytes;
    }
}
