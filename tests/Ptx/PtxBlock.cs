namespace Polyserial.Ptx;

/// <summary>Instructions that always run together, compiled on first use, with what they would cost a GPU.</summary>
internal sealed class PtxBlock
{
    public const int Returned = -1;

    private readonly Lazy<Func<long[], PtxMemory.Access, int>> _code;

    public PtxBlock(PtxProgram program, int index, PtxInstruction[] instructions)
    {
        _code = new(() => new PtxTranslator(program).Compile(instructions, next: index + 1));
        (Fp64Slots, OtherSlots) = PtxCost.Of(instructions);
    }

    /// <summary>Runs the block on a thread's registers, and returns the next block or <see cref="Returned"/>.</summary>
    public Func<long[], PtxMemory.Access, int> Run => _code.Value;

    public int Fp64Slots { get; }

    /// <summary>Single precision, integers, branches, loads and stores.</summary>
    public int OtherSlots { get; }
}
