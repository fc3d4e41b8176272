namespace Polyserial.Kernels.Formula;

/// <summary>The part of <see cref="CategorySums{T}"/> that can run on from one category into the next.</summary>
internal struct HeadSums<T>
    where T : unmanaged, ILane<T>
{
    private T _e0,
        _e1,
        _e2,
        _e3,
        _e4;
    private T _d3,
        _dd2;

    [MethodImpl(AggressiveInlining)]
    public void Add(T e, T z, T d)
    {
        T ez = e * z;
        T ez2 = ez * z;
        T ez3 = ez2 * z;
        _e0 += e;
        _e1 += ez;
        _e2 += ez2;
        _e3 += ez3;
        _e4 = T.MulAdd(ez3, z, _e4);
        _d3 = T.MulAdd(ez3, d, _d3);
        _dd2 = T.MulAdd(ez2 * d, d, _dd2);
    }

    /// <summary>Hands over the entries of μ, λ and β. Each comment gives the entry for one point.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Emit<TSink>(TSink sink, CutTotals<T> cuts, T beta, T kappa, T gamma)
        where TSink : struct, ISumSink<T>
    {
        // The scores: z + βD, z² − 1 + βzD and −zD.
        T zero = T.Of(0);
        sink.Add(Slot.Mu, T.MulAdd(beta, cuts.D0, _e1));
        sink.Add(Slot.Lambda, T.MulAdd(beta, cuts.D1, _e2 - _e0));
        sink.Add(Slot.Beta, zero - cuts.D1);

        // M(β, β) = z²·shift, where shift = γ(lo·A − hi·B) + γβzD + (κ − γ)D².
        T betaBeta = T.MulAdd(kappa - gamma, _dd2, T.MulAdd(gamma * beta, _d3, cuts.Shift2));
        sink.Add(Slot.BetaBeta, betaBeta);

        // M(μ, β) = γD − κz²D − βz·shift and M(λ, β) = γzD + κ(z − z³)D − βz²·shift.
        T muBeta = T.MulAdd(gamma, cuts.D0, zero - T.MulAdd(kappa, cuts.D2, beta * cuts.Shift1));
        T lambdaBeta = T.MulAdd(gamma, cuts.D1, T.MulAdd(kappa, cuts.D1 - _d3, zero - (beta * betaBeta)));
        sink.Add(Slot.MuBeta, muBeta);
        sink.Add(Slot.LambdaBeta, lambdaBeta);

        // M(μ, μ) = κz² − γ + β(2κzD + β·shift).
        T normalMuMu = T.NegMulAdd(gamma, _e0, kappa * _e2);
        sink.Add(Slot.MuMu, T.MulAdd(beta, T.MulAdd(kappa, cuts.D1 + cuts.D1, beta * cuts.Shift0), normalMuMu));

        // M(μ, λ) = κ(z² − 1)(z + βD) − 2γz − β·M(μ, β).
        T scaleWithMu = T.MulAdd(beta, cuts.D2 - cuts.D0, _e3 - _e1);
        sink.Add(Slot.MuLambda, T.MulAdd(kappa, scaleWithMu, zero - T.MulAdd(gamma, _e1 + _e1, beta * muBeta)));

        // M(λ, λ) = κ(z² − 1)(z² − 1 + βzD) − 2γz² − β·M(λ, β).
        T scaleWithLambda = T.MulAdd(beta, _d3 - cuts.D1, _e4 - _e2 - _e2 + _e0);
        sink.Add(
            Slot.LambdaLambda,
            T.MulAdd(kappa, scaleWithLambda, zero - T.MulAdd(gamma, _e2 + _e2, beta * lambdaBeta))
        );
    }
}
