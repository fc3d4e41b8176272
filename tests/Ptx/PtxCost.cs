namespace Polyserial.Ptx;

/// <summary>
/// The issue slots that a block takes once it is assembled. The figures are from the code that ptxas 13.0 makes for
/// sm_90, which has the most instructions of any generation.
/// </summary>
internal static class PtxCost
{
    // A division or root of doubles is a quick guess, Newton's steps, and a test for the rare case that needs more.
    private const int DoubleDivision = 8;
    private const int BesideADoubleDivision = 16;
    private const int IntegerDivision = 20;

    // Division by a constant integer is a multiplication and shifts.
    private const int ConstantDivision = 4;

    // A minimum of doubles is a comparison, and then selections of each half that pass NaN over.
    private const int BesideADoubleMinimum = 6;

    // A float's conversions and functions run at a quarter of the rate of its arithmetic.
    private const int Function = 4;

    // A branch that may part a warp also notes where its threads join again.
    private const int Branch = 3;

    /// <summary>Integers run at half the rate of floats, but beside them.</summary>
    public static (int Fp64, int Other) Of(PtxInstruction[] block)
    {
        (int Fp64, int Other)[] costs = Array.ConvertAll(block, Of);
        int onIntegers = costs
            .Where((_, at) => block[at].Type[0] != 'f' && block[at].Name is not ("ld" or "st" or "bra"))
            .Sum(cost => cost.Other);
        int other = costs.Sum(cost => cost.Other) + block.Sum(own => own.IsAbsorbed ? 0 : own.Operands.Sum(OfLiteral));
        return (costs.Sum(cost => cost.Fp64), Math.Max(other, 2 * onIntegers));
    }

    /// <summary>Moves, signs and arguments are operands of other instructions once they are assembled.</summary>
    private static (int Fp64, int Other) Of(PtxInstruction instruction) =>
        instruction switch
        {
            { IsAbsorbed: true } or { Name: "mov" or "neg" or "abs" or "cvta" } => (0, 0),
            { Opcode: ["ld", "param", _] } => (0, 0),
            { Name: "bra" } => (0, instruction.Guard is null ? 0 : Branch),
            { Name: "ld" or "st" } => (0, 1),
            { Name: "selp", Type: "f64" or "b64" } => (0, 2),
            { Name: "min" or "max", Type: "f64" } => (1, BesideADoubleMinimum),
            { Name: "div" or "rcp" or "sqrt", Type: "f64" } => (DoubleDivision, BesideADoubleDivision),
            _ when instruction.Opcode.Contains("f64") => (1, 0),
            { Name: "div", Type: "f32" } => (0, Function + 1),
            { Name: "div" or "rem", Operands: [.., [not '%', ..]] } => (0, ConstantDivision),
            { Name: "div" or "rem" } => (0, IntegerDivision),
            { Name: "ex2" or "lg2" or "cvt" } when instruction.Opcode.Contains("f32") => (0, Function),
            _ => (0, 1),
        };

    /// <summary>An instruction holds only the upper half of a double. Any other is loaded in two halves.</summary>
    private static int OfLiteral(string operand) =>
        operand.TrimStart('~') is ['0', 'd', ..] && !operand.EndsWith("00000000", StringComparison.Ordinal) ? 2 : 0;
}
