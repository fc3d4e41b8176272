using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels;

/// <summary>
/// The layout of <see cref="Sums"/>: a head for μ, λ and β, then a block for each cut, the two infinite ones included.
/// Category k touches the head and the blocks of cuts k and k + 1, which are <see cref="Lo"/> and <see cref="Hi"/>
/// moved along by k blocks.
/// </summary>
internal static class Slot
{
    public const int Value = 0;
    public const int Mu = 1;
    public const int Lambda = 2;
    public const int Beta = 3;
    public const int MuMu = 4;
    public const int MuLambda = 5;
    public const int LambdaLambda = 6;
    public const int MuBeta = 7;
    public const int LambdaBeta = 8;
    public const int BetaBeta = 9;
    public const int Head = 10;

    // Within a cut's block, the score comes first.
    public const int WithMu = 1;
    public const int WithLambda = 2;
    public const int WithBeta = 3;
    public const int WithItself = 4;
    public const int WithNext = 5;
    public const int Block = 6;

    public const int Lo = Head;
    public const int Hi = Head + Block;
    public const int PerCategory = Hi + WithNext;

    /// <summary>The block of the first finite cut.</summary>
    public const int FirstCut = Hi;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count(int categories) => Head + (Block * (categories + 1));
}

/// <summary>
/// A value, a vector and a symmetric matrix over ψ, laid out by <see cref="Slot"/>. A point touches only its own two
/// cuts, so the matrix is an arrow: full in μ, λ and β, and tridiagonal in the cuts.
/// </summary>
internal sealed class Sums
{
    private double[] _slots = [];
    private int _count;

    /// <summary>The number of parameters.</summary>
    public int Size { get; private set; }

    public Span<double> Slots
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _slots.AsSpan()[.._count];
    }

    public ref double Value => ref _slots[Slot.Value];

    /// <summary>Sets the number of parameters, and every entry to 0.</summary>
    public void Reset(int size) => Resize(size).Clear();

    /// <summary>Sets the number of parameters, and returns the slots to be overwritten.</summary>
    public Span<double> Resize(int size)
    {
        Size = size;
        _count = Slot.Count(Psi.Categories(size));
        return Buffers.Reserve(ref _slots, _count);
    }

    public ref double Vector(int i) => ref _slots[VectorSlot(i)];

    /// <summary>Whether entry (i, j), j ≤ i, is stored; the others are 0.</summary>
    public static bool IsStored(int i, int j) => j < Psi.FirstCut || j >= i - 1;

    /// <summary>The stored entry (i, j), j ≤ i.</summary>
    public ref double Lower(int i, int j) =>
        ref _slots[
            i < Psi.FirstCut ? Slot.MuMu + (i * (i + 1) / 2) + j
            : j < Psi.FirstCut ? CutBlock(i) + Slot.WithMu + j
            : CutBlock(j) + Slot.WithItself + (i - j)
        ];

    public double Matrix(int i, int j) =>
        i < j ? Matrix(j, i)
        : IsStored(i, j) ? Lower(i, j)
        : 0;

    /// <summary>product = matrix·vector.</summary>
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product) =>
        Arrow<HostNumbers>.Multiply(Slots, Size, vector[..Size], product[..Size]);

    public static int VectorSlot(int i) => i < Psi.FirstCut ? Slot.Mu + i : CutBlock(i);

    public static int CutBlock(int i) => Slot.FirstCut + (Slot.Block * (i - Psi.FirstCut));
}
