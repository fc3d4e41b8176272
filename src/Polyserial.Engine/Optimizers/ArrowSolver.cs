using System.Runtime.CompilerServices;
using Polyserial.Kernels;

namespace Polyserial.Engine.Optimizers;

/// <summary>Whether a parameter may move.</summary>
internal enum Hold : byte
{
    Free,
    Fixed,

    /// <summary>A cut that moves only together with the next one.</summary>
    TiedToNext,
}

/// <summary>Solves with an arrow matrix in time linear in its size, by LDLᵀ: first the cuts, then β, λ and μ.</summary>
internal sealed class ArrowSolver
{
    // A pivot that has cancelled this far is rounding error.
    private const double LeastPivot = 1e-13;

    private Column[] _columns = [];
    private int _size;

    /// <summary>
    /// Factors the matrix over the free parameters, with each diagonal entry raised by damping times its size and that
    /// of the vector's entry. False where that is not positive definite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(Sums matrix, ReadOnlySpan<Hold> holds, double damping = 0)
    {
        _size = matrix.Size;
        Span<Column> columns = Buffers.Reserve(ref _columns, _size);
        ReadOnlySpan<double> s = matrix.Slots;
        double muMu = Damped(s[Slot.MuMu], s[Slot.Mu], damping),
            muLambda = s[Slot.MuLambda],
            muBeta = s[Slot.MuBeta];
        double lambdaLambda = Damped(s[Slot.LambdaLambda], s[Slot.Lambda], damping),
            lambdaBeta = s[Slot.LambdaBeta];
        double betaBeta = Damped(s[Slot.BetaBeta], s[Slot.Beta], damping);
        double pivot = 0,
            mu = 0,
            lambda = 0,
            beta = 0;
        for (int i = Psi.FirstCut; i < _size; i++)
        {
            ReadOnlySpan<double> cut = s.Slice(Sums.CutBlock(i), Slot.Block);
            double next = cut[Slot.WithNext];
            pivot += Damped(cut[Slot.WithItself], cut[0], damping);
            (mu, lambda, beta) = (mu + cut[Slot.WithMu], lambda + cut[Slot.WithLambda], beta + cut[Slot.WithBeta]);
            if (holds[i] == Hold.TiedToNext)
            {
                // The limit of an infinitely stiff spring: this row is added to the next.
                columns[i] = new(0, 0, 0, 0, Next: -1);
                pivot += 2 * next;
                continue;
            }

            if (!Invert(pivot, cut[Slot.WithItself], holds[i], out double inverse))
            {
                return false;
            }

            Column column = columns[i] = new(inverse, mu * inverse, lambda * inverse, beta * inverse, next * inverse);
            muMu -= column.Mu * mu;
            muLambda -= column.Mu * lambda;
            muBeta -= column.Mu * beta;
            lambdaLambda -= column.Lambda * lambda;
            lambdaBeta -= column.Lambda * beta;
            betaBeta -= column.Beta * beta;
            (pivot, mu, lambda, beta) = (
                -column.Next * next,
                -column.Next * mu,
                -column.Next * lambda,
                -column.Next * beta
            );
        }

        bool positive = Invert(betaBeta, s[Slot.BetaBeta], holds[Psi.Beta], out double perBeta);
        columns[Psi.Beta] = new(perBeta, muBeta * perBeta, lambdaBeta * perBeta, 0, 0);
        muLambda -= muBeta * perBeta * lambdaBeta;
        positive &= Invert(
            lambdaLambda - (lambdaBeta * perBeta * lambdaBeta),
            s[Slot.LambdaLambda],
            holds[Psi.Lambda],
            out double perLambda
        );
        columns[Psi.Lambda] = new(perLambda, muLambda * perLambda, 0, 0, 0);
        muMu -= (muBeta * perBeta * muBeta) + (muLambda * perLambda * muLambda);
        positive &= Invert(muMu, s[Slot.MuMu], holds[Psi.Mu], out double perMu);
        columns[Psi.Mu] = new(perMu, 0, 0, 0, 0);
        return positive;
    }

    /// <summary>Replaces the vector by the solution, which is 0 at fixed parameters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> vector)
    {
        ReadOnlySpan<Column> columns = _columns.AsSpan(0, _size);
        double mu = vector[Psi.Mu],
            lambda = vector[Psi.Lambda],
            beta = vector[Psi.Beta],
            carried = 0;
        for (int i = Psi.FirstCut; i < columns.Length; i++)
        {
            ref readonly Column column = ref columns[i];
            double own = vector[i] -= carried;
            (mu, lambda, beta) = (mu - (column.Mu * own), lambda - (column.Lambda * own), beta - (column.Beta * own));
            carried = column.Next * own;
        }

        lambda -= columns[Psi.Beta].Lambda * beta;
        mu = (mu - (columns[Psi.Beta].Mu * beta) - (columns[Psi.Lambda].Mu * lambda)) * columns[Psi.Mu].InversePivot;
        lambda = (lambda * columns[Psi.Lambda].InversePivot) - (columns[Psi.Lambda].Mu * mu);
        beta =
            (beta * columns[Psi.Beta].InversePivot) - (columns[Psi.Beta].Mu * mu) - (columns[Psi.Beta].Lambda * lambda);
        (vector[Psi.Mu], vector[Psi.Lambda], vector[Psi.Beta]) = (mu, lambda, beta);
        double following = 0;
        for (int i = columns.Length - 1; i >= Psi.FirstCut; i--)
        {
            ref readonly Column column = ref columns[i];
            vector[i] = following =
                (vector[i] * column.InversePivot)
                - (column.Mu * mu)
                - (column.Lambda * lambda)
                - (column.Beta * beta)
                - (column.Next * following);
        }
    }

    /// <summary>Factors with the least damping that works, and returns it; infinite where none does.</summary>
    public double FactorDamped(Sums matrix, ReadOnlySpan<Hold> holds)
    {
        if (Factor(matrix, holds))
        {
            return 0;
        }

        for (double damping = 1e-3; damping < 1e12; damping *= 4)
        {
            // Just past the edge the matrix is nearly singular, and the step runs along its worst direction.
            if (Factor(matrix, holds, damping) && Factor(matrix, holds, 2 * damping))
            {
                return 2 * damping;
            }
        }

        return double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Damped(double diagonal, double slope, double damping) =>
        diagonal + (damping * (Math.Abs(diagonal) + Math.Abs(slope) + 1e-100));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Invert(double pivot, double diagonal, Hold hold, out double inverse)
    {
        inverse = hold == Hold.Free ? 1 / pivot : 0;
        return hold != Hold.Free || pivot > (LeastPivot * Math.Abs(diagonal)) + 1e-200;
    }

    /// <summary>One column of L below its diagonal, and one entry of D⁻¹.</summary>
    private readonly record struct Column(double InversePivot, double Mu, double Lambda, double Beta, double Next);
}
