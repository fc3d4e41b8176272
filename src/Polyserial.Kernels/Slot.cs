using System.Runtime.CompilerServices;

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
