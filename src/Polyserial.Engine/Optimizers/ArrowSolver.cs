using System.Runtime.CompilerServices;
using Polyserial.Kernels.Rules;
using HostArrow = Polyserial.Kernels.Rules.Arrow<Polyserial.Kernels.Rules.HostNumbers>;

namespace Polyserial.Engine.Optimizers;

/// <summary>Whether a parameter may move.</summary>
internal enum Hold : byte
{
    Free,
    Fixed,

    /// <summary>A cut that moves only together with the next one.</summary>
    TiedToNext,
}

/// <summary>The factors of one arrow matrix, and <see cref="Arrow{T}"/> on them.</summary>
internal sealed class ArrowSolver
{
    private double[] _factors = [];
    private int _size;

    public HostNumbers Factors => new(_factors);

    /// <summary>False where the matrix, with this damping, is not positive definite over the free parameters.</summary>
    public bool Factor(Sums matrix, ReadOnlySpan<Hold> holds, double damping = 0) =>
        HostArrow.Factor(Take(matrix), _size, new Holds(holds), damping, Factors);

    /// <summary>Factors with the least damping that works, and returns it; infinite where none does.</summary>
    public double FactorDamped(Sums matrix, ReadOnlySpan<Hold> holds) =>
        HostArrow.FactorDamped(Take(matrix), _size, new Holds(holds), Factors);

    /// <summary>Replaces the vector by the solution, which is 0 at fixed parameters.</summary>
    public void Solve(Span<double> vector) => HostArrow.Solve(Factors, _size, new(vector[.._size]));

    /// <summary>By how much a solve can magnify rounding, in the matrix that was factored last.</summary>
    public double Magnification(Sums matrix, double terms) =>
        HostArrow.Magnification(new(matrix.Slots), _size, Factors, terms);

    private HostNumbers Take(Sums matrix)
    {
        _size = matrix.Size;
        Buffers.Reserve(ref _factors, HostArrow.FactorsEach * _size);
        return new(matrix.Slots);
    }

    private readonly ref struct Holds(ReadOnlySpan<Hold> holds) : IHolds
    {
        private readonly ReadOnlySpan<Hold> _holds = holds;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsFree(int parameter) => _holds[parameter] == Hold.Free;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsTiedToNext(int parameter) => _holds[parameter] == Hold.TiedToNext;
    }
}
