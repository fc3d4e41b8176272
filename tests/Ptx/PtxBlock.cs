namespace Polyserial.Ptx;

/// <summary>Instructions that always run together, compiled on first use, with what they would cost a GPU.</summary>
internal sealed class PtxBlock
{
    public const int Returned = -1;

    // Division and square root are subroutines of about so many instructions.
    private const int RealDivision = 9;
    private const int IntegerDivision = 20;

    // Division by a constant integer is assembled as a multiplication and shifts.
    private const int ConstantDivision = 4;

    // A float's conversions run at a quarter of the rate of its arithmetic.
    private const int Conversion = 4;

    private readonly Lazy<Func<long[], PtxMemory.Access, int>> _code;

    public PtxBlock(PtxProgram program, int index, PtxInstruction[] instructions)
    {
        _code = new(() => new PtxTranslator(program).Compile(instructions, next: index + 1));
        Meeting = instructions is [.., { Name: "bar" or "shfl" } last] ? last : null;
        for (int at = 0; at < instructions.Length; at++)
        {
            int cost = CostOf(instructions, at);
            bool isDouble = instructions[at].Opcode.Contains("f64") && instructions[at].Name is not ("ld" or "st");
            Fp64Slots += isDouble ? cost : 0;
            OtherSlots += isDouble ? 0 : cost;
        }
    }

    /// <summary>Runs the block on a thread's registers, and returns the next block or <see cref="Returned"/>.</summary>
    public Func<long[], PtxMemory.Access, int> Run => _code.Value;

    /// <summary>The barrier or shuffle that ends it, where a thread waits for others.</summary>
    public PtxInstruction? Meeting { get; }

    public int Fp64Slots { get; }

    /// <summary>Single precision, integers, branches, loads and stores.</summary>
    public int OtherSlots { get; }

    /// <summary>Moves, signs and arguments are operands of other instructions once they are assembled.</summary>
    private static int CostOf(PtxInstruction[] instructions, int at) =>
        instructions[at] switch
        {
            { Name: "mov" or "neg" or "abs" } or { Opcode: ["ld", "param", _] } or { Name: "bra", Guard: null } => 0,
            { Name: "div" or "rem", Type: ['s' or 'u', ..], Operands: [.., [not '%', ..]] } => ConstantDivision,
            { Name: "div" or "rem" or "rcp" or "sqrt", Type: var type } => type[0] == 'f'
                ? RealDivision
                : IntegerDivision,
            { Name: "add" or "sub" } when IsFused(instructions, at) => 0,
            { Name: "cvt", Opcode: var opcode } when opcode.Contains("f32") && !opcode.Contains("f64") => Conversion,
            _ => 1,
        };

    /// <summary>The assembler fuses an addition with a product that nothing else has a use for.</summary>
    private static bool IsFused(PtxInstruction[] instructions, int at)
    {
        static bool Writes(PtxInstruction instruction, string register) =>
            instruction.Operands is [var to, ..] && to == register;

        foreach (string operand in instructions[at].Operands[1..])
        {
            int writer = Array.FindLastIndex(instructions[..at], instruction => Writes(instruction, operand));
            int rewriter = Array.FindIndex(instructions, at, instruction => Writes(instruction, operand));
            if (writer >= 0 && instructions[writer].Name == "mul")
            {
                PtxInstruction[] alive = instructions[
                    (writer + 1)..(rewriter < 0 ? instructions.Length : rewriter + 1)
                ];
                if (alive.Count(instruction => instruction.Operands.Skip(1).Contains(operand)) == 1)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
