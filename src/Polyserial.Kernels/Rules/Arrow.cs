namespace Polyserial.Kernels.Rules;

/// <summary>
/// Linear algebra on an arrow matrix that is laid out by <see cref="Slot"/>, in time linear in its size. It is factored
/// as LDLᵀ: first the cuts, then β, λ and μ.
/// </summary>
internal static class Arrow<T>
    where T : struct, INumbers, allows ref struct
{
    /// <summary>The factors of a parameter: its entry of D⁻¹, and its column of L below the diagonal.</summary>
    public const int FactorsEach = 5;

    private const int InversePivot = 0;
    private const int ToMu = 1;
    private const int ToLambda = 2;
    private const int ToBeta = 3;
    private const int ToNext = 4;

    private const int OfMu = FactorsEach * Psi.Mu;
    private const int OfLambda = FactorsEach * Psi.Lambda;
    private const int OfBeta = FactorsEach * Psi.Beta;

    // A pivot that has cancelled this far is rounding error.
    private const double LeastPivot = 1e-13;

    /// <summary>
    /// Factors the matrix over the free parameters, with each diagonal entry raised by damping times its size and that
    /// of the vector's entry. False where that is not positive definite.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static bool Factor<THolds>(T s, int size, THolds holds, double damping, T factors)
        where THolds : struct, IHolds, allows ref struct
    {
        double muMu = Damped(s[Slot.MuMu], s[Slot.Mu], damping),
            lambdaLambda = Damped(s[Slot.LambdaLambda], s[Slot.Lambda], damping),
            betaBeta = Damped(s[Slot.BetaBeta], s[Slot.Beta], damping);
        double muLambda = s[Slot.MuLambda],
            muBeta = s[Slot.MuBeta],
            lambdaBeta = s[Slot.LambdaBeta];
        double pivot = 0,
            mu = 0,
            lambda = 0,
            beta = 0;
        for (int i = Psi.FirstCut; i < size; i++)
        {
            int cut = Sums.CutBlock(i);
            double next = s[cut + Slot.WithNext];
            pivot += Damped(s[cut + Slot.WithItself], s[cut], damping);
            mu += s[cut + Slot.WithMu];
            lambda += s[cut + Slot.WithLambda];
            beta += s[cut + Slot.WithBeta];
            if (holds.IsTiedToNext(i))
            {
                // The limit of an infinitely stiff spring: this row is added to the next.
                Store(factors, i, 0, 0, 0, 0, -1);
                pivot += 2 * next;
                continue;
            }

            if (holds.IsFree(i) && !IsPositive(pivot, s[cut + Slot.WithItself]))
            {
                return false;
            }

            double inverse = holds.IsFree(i) ? 1 / pivot : 0;
            Store(factors, i, inverse, mu * inverse, lambda * inverse, beta * inverse, next * inverse);
            muMu -= mu * inverse * mu;
            muLambda -= mu * inverse * lambda;
            muBeta -= mu * inverse * beta;
            lambdaLambda -= lambda * inverse * lambda;
            lambdaBeta -= lambda * inverse * beta;
            betaBeta -= beta * inverse * beta;

            // The next pivot waits for this one, and so it has a division of its own in place of two products.
            double carry = -(next * inverse);
            pivot = holds.IsFree(i) ? -(next * next) / pivot : 0;
            mu = carry * mu;
            lambda = carry * lambda;
            beta = carry * beta;
        }

        double perBeta = holds.IsFree(Psi.Beta) ? 1 / betaBeta : 0;
        muLambda -= muBeta * perBeta * lambdaBeta;
        lambdaLambda -= lambdaBeta * perBeta * lambdaBeta;
        double perLambda = holds.IsFree(Psi.Lambda) ? 1 / lambdaLambda : 0;
        muMu -= (muBeta * perBeta * muBeta) + (muLambda * perLambda * muLambda);
        Store(factors, Psi.Beta, perBeta, muBeta * perBeta, lambdaBeta * perBeta, 0, 0);
        Store(factors, Psi.Lambda, perLambda, muLambda * perLambda, 0, 0, 0);
        Store(factors, Psi.Mu, holds.IsFree(Psi.Mu) ? 1 / muMu : 0, 0, 0, 0, 0);
        return (!holds.IsFree(Psi.Beta) || IsPositive(betaBeta, s[Slot.BetaBeta]))
            && (!holds.IsFree(Psi.Lambda) || IsPositive(lambdaLambda, s[Slot.LambdaLambda]))
            && (!holds.IsFree(Psi.Mu) || IsPositive(muMu, s[Slot.MuMu]));
    }

    /// <summary>Factors with the least damping that works, and returns it; infinite where none does.</summary>
    public static double FactorDamped<THolds>(T s, int size, THolds holds, T factors)
        where THolds : struct, IHolds, allows ref struct
    {
        if (Factor(s, size, holds, 0, factors))
        {
            return 0;
        }

        for (double damping = 1e-3; damping < 1e12; damping *= 4)
        {
            // Just past the edge the matrix is nearly singular, and the step runs along its worst direction.
            if (Factor(s, size, holds, damping, factors) && Factor(s, size, holds, 2 * damping, factors))
            {
                return 2 * damping;
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>Replaces the vector by the solution, which is 0 at fixed parameters.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Solve(T factors, int size, T vector) =>
        Solve<ScalarLane, OneVector<T>>(factors, size, new(vector));

    /// <summary>Solves for the vector in each lane.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Solve<TLane, TEntries>(T factors, int size, TEntries vector)
        where TLane : unmanaged, ILane<TLane>
        where TEntries : struct, IEntries<TLane>, allows ref struct
    {
        TLane mu = vector.Get(Psi.Mu),
            lambda = vector.Get(Psi.Lambda),
            beta = vector.Get(Psi.Beta),
            own = TLane.Of(0);
        double carry = 0;
        for (int i = Psi.FirstCut; i < size; i++)
        {
            int at = FactorsEach * i;
            own = Less(vector.Get(i), carry, own);
            vector.Set(i, own);
            mu = Less(mu, factors[at + ToMu], own);
            lambda = Less(lambda, factors[at + ToLambda], own);
            beta = Less(beta, factors[at + ToBeta], own);
            carry = factors[at + ToNext];
        }

        lambda = Less(lambda, factors[OfBeta + ToLambda], beta);
        mu = Times(factors[OfMu], Less(Less(mu, factors[OfBeta + ToMu], beta), factors[OfLambda + ToMu], lambda));
        lambda = Less(Times(factors[OfLambda], lambda), factors[OfLambda + ToMu], mu);
        beta = Less(Less(Times(factors[OfBeta], beta), factors[OfBeta + ToMu], mu), factors[OfBeta + ToLambda], lambda);
        vector.Set(Psi.Mu, mu);
        vector.Set(Psi.Lambda, lambda);
        vector.Set(Psi.Beta, beta);
        TLane following = TLane.Of(0);
        for (int i = size - 1; i >= Psi.FirstCut; i--)
        {
            int at = FactorsEach * i;
            own = Less(Times(factors[at + InversePivot], vector.Get(i)), factors[at + ToMu], mu);
            own = Less(Less(own, factors[at + ToLambda], lambda), factors[at + ToBeta], beta);
            following = Less(own, factors[at + ToNext], following);
            vector.Set(i, following);
        }
    }

    /// <summary>product = matrix·vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Multiply(T s, int size, T vector, T product) =>
        Multiply<ScalarLane, OneVector<T>>(s, size, new(vector), new(product));

    /// <summary>Multiplies the vector in each lane.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Multiply<TLane, TEntries>(T s, int size, TEntries vector, TEntries product)
        where TLane : unmanaged, ILane<TLane>
        where TEntries : struct, IEntries<TLane>, allows ref struct
    {
        TLane mu = vector.Get(Psi.Mu),
            lambda = vector.Get(Psi.Lambda),
            beta = vector.Get(Psi.Beta),
            fromPrevious = TLane.Of(0);
        TLane toMu = Plus(Plus(Times(s[Slot.MuMu], mu), s[Slot.MuLambda], lambda), s[Slot.MuBeta], beta);
        TLane toLambda = Plus(
            Plus(Times(s[Slot.MuLambda], mu), s[Slot.LambdaLambda], lambda),
            s[Slot.LambdaBeta],
            beta
        );
        TLane toBeta = Plus(Plus(Times(s[Slot.MuBeta], mu), s[Slot.LambdaBeta], lambda), s[Slot.BetaBeta], beta);
        for (int i = Psi.FirstCut; i < size; i++)
        {
            int cut = Sums.CutBlock(i);
            TLane own = vector.Get(i);
            toMu = Plus(toMu, s[cut + Slot.WithMu], own);
            toLambda = Plus(toLambda, s[cut + Slot.WithLambda], own);
            toBeta = Plus(toBeta, s[cut + Slot.WithBeta], own);
            TLane total = Plus(Plus(fromPrevious, s[cut + Slot.WithMu], mu), s[cut + Slot.WithLambda], lambda);
            total = Plus(Plus(total, s[cut + Slot.WithBeta], beta), s[cut + Slot.WithItself], own);
            if (i + 1 < size)
            {
                total = Plus(total, s[cut + Slot.WithNext], vector.Get(i + 1));
            }

            product.Set(i, total);
            fromPrevious = Times(s[cut + Slot.WithNext], own);
        }

        product.Set(Psi.Mu, toMu);
        product.Set(Psi.Lambda, toLambda);
        product.Set(Psi.Beta, toBeta);
    }

    /// <summary>
    /// By how much a solve can magnify the rounding of the sums: the largest ratio of a diagonal entry to its pivot.
    /// The entries of μ, λ and β are differences of terms of the given size, and so count as at least that.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static double Magnification(T s, int size, T factors, double terms)
    {
        double most = 0;
        for (int i = 0; i < size; i++)
        {
            double diagonal =
                i < Psi.FirstCut
                    ? Math.Max(s[Slot.MuMu + (i * (i + 3) / 2)], terms)
                    : s[Sums.CutBlock(i) + Slot.WithItself];
            most = Math.Max(most, diagonal * factors[(FactorsEach * i) + InversePivot]);
        }

        return most;
    }

    /// <summary>Whether a cut lies so far from every point that nothing tells where it belongs.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool IsFlat(T s, int cut) =>
        Math.Abs(s[Sums.CutBlock(cut) + Slot.WithItself]) + Math.Abs(s[Sums.CutBlock(cut)]) < 1e-35;

    [MethodImpl(AggressiveInlining)]
    private static TLane Times<TLane>(double factor, TLane x)
        where TLane : unmanaged, ILane<TLane> => TLane.Of(factor) * x;

    [MethodImpl(AggressiveInlining)]
    private static TLane Plus<TLane>(TLane sum, double factor, TLane x)
        where TLane : unmanaged, ILane<TLane> => TLane.MulAdd(TLane.Of(factor), x, sum);

    [MethodImpl(AggressiveInlining)]
    private static TLane Less<TLane>(TLane sum, double factor, TLane x)
        where TLane : unmanaged, ILane<TLane> => TLane.NegMulAdd(TLane.Of(factor), x, sum);

    [MethodImpl(AggressiveInlining)]
    private static double Damped(double diagonal, double slope, double damping) =>
        damping == 0 ? diagonal : diagonal + (damping * (Math.Abs(diagonal) + Math.Abs(slope) + 1e-100));

    [MethodImpl(AggressiveInlining)]
    private static bool IsPositive(double pivot, double diagonal) => pivot > (LeastPivot * Math.Abs(diagonal)) + 1e-200;

    [MethodImpl(AggressiveInlining)]
    private static void Store(T factors, int i, double inverse, double mu, double lambda, double beta, double next)
    {
        int at = FactorsEach * i;
        factors[at + InversePivot] = inverse;
        factors[at + ToMu] = mu;
        factors[at + ToLambda] = lambda;
        factors[at + ToBeta] = beta;
        factors[at + ToNext] = next;
    }
}
