using System.Runtime.CompilerServices;

namespace Polyserial.Kernels.Rules;

/// <summary>Which parameters a solve may move.</summary>
internal interface IHolds
{
    bool IsFree(int parameter);

    /// <summary>Whether a cut moves only together with the next one.</summary>
    bool IsTiedToNext(int parameter);
}

/// <summary>Frees the parameters from one on, and fixes those before it.</summary>
internal readonly struct FreeFrom(int first) : IHolds
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFree(int parameter) => parameter >= first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsTiedToNext(int parameter) => false;
}
