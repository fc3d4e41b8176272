namespace Polyserial.Ptx;

/// <summary>
/// Fuses a block's additions with the products that they add, as NVIDIA's assembler does. Their results are then
/// rounded once, and a product that nothing else reads costs nothing.
/// </summary>
internal static class PtxFusion
{
    /// <summary>
    /// It starts the names of the registers that keep a product's factors, which live only in their block.
    /// </summary>
    public const char Temporary = '$';

    public static PtxInstruction[] Fuse(IEnumerable<PtxInstruction> block)
    {
        List<PtxInstruction> fused = [];
        Dictionary<string, Product> products = [];
        HashSet<int> added = [],
            read = [];
        foreach (PtxInstruction instruction in block)
        {
            string[] operands = instruction.Operands;
            string type = instruction.Type;
            Product? Source(int index) => type[0] == 'f' ? products.GetValueOrDefault(operands[index]) : null;

            Product? result = null;
            PtxInstruction next = instruction;
            switch (instruction.Opcode)
            {
                case ["add" or "sub", _] when (Source(1) ?? Source(2)) is { } product:
                    int other = Source(1) is null ? 1 : 2;
                    bool subtracts = instruction.Name == "sub";
                    string factor = Signed(product.Factor(0), product.IsNegated ^ (subtracts && other == 1));
                    string term = Signed(operands[other], subtracts && other == 2);
                    next = new(["fma", type], null, [operands[0], factor, product.Factor(1), term]);
                    added.Add(product.Place);
                    MarkRead([operands[other]]);
                    break;
                case ["mov" or "neg", _] when Source(1) is { } product:
                    result = product with { IsNegated = product.IsNegated ^ (instruction.Name == "neg") };
                    break;
                case ["mul", ['f', ..]]:
                    result = new(fused.Count + 2, IsNegated: false);
                    fused.Add(new(["mov", type], null, [result.Factor(0), operands[1]]));
                    fused.Add(new(["mov", type], null, [result.Factor(1), operands[2]]));
                    goto default;
                default:
                    MarkRead(operands.Skip(1));
                    break;
            }

            fused.Add(next);
            if (result is not null)
            {
                products[operands[0]] = result;
            }
            else if (operands is [var target, ..])
            {
                products.Remove(target);
            }
        }

        foreach (int place in added.Except(read))
        {
            fused[place] = fused[place] with { IsAbsorbed = true };
        }

        return [.. fused];

        void MarkRead(IEnumerable<string> registers) =>
            read.UnionWith(registers.Where(products.ContainsKey).Select(register => products[register].Place));
    }

    /// <summary>A tilde negates an operand.</summary>
    private static string Signed(string operand, bool isNegated) => isNegated ? "~" + operand : operand;

    private sealed record Product(int Place, bool IsNegated)
    {
        public string Factor(int index) => $"{Temporary}{Place}_{index}";
    }
}
