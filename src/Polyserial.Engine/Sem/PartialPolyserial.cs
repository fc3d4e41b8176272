using System.Runtime.CompilerServices;
using Polyserial.Kernels.Formula;
using static Polyserial.Engine.Sem.NormalSlices;
using Lane = Polyserial.Kernels.Lanes.VectorLane<double>;

namespace Polyserial.Engine.Sem;

/// <summary>
/// Given the residual z, a level has probability P = Φ(b) − Φ(a), where an end is (cut − shift − ρz)/s. With
/// q = ∂log P/∂ρ, the divergence's ψ sums c·q over the levels, for c = exp(−αz²/2)·P^α·([it is the row's] − P). At
/// α = 0 that is the likelihood's score.
/// </summary>
/// <remarks>
/// An end e moves along ρ by v = ρe/s² − z/s, so q = B·v(b) − A·v(a), with A = φ(a)/P and B = φ(b)/P. Let
/// k = c − P·∂c/∂P. Then c·q moves along a by A·(kq + c(a·v(a) − ρ/s²)), and along b by minus the same with B and b.
/// Beyond what they do through the ends, z moves v by −1/s, and ρ moves it by e(1 + ρ²)/s⁴ − zρ/s³.
/// </remarks>
internal sealed class PartialPolyserial : PartialCorrelation
{
    // Further out a robust weight is 0, and no least-squares residual gets so far.
    private const double LargestZ = 1e5;

    private readonly ContinuousMargin _x;
    private readonly OrdinalMargin _y;
    private readonly NormalSlices _slices;
    private readonly double[] _z;
    private readonly double[] _shifts;
    private readonly double[] _levels;
    private readonly double[] _weights;
    private readonly double[] _scores;
    private readonly double[] _alongZ;
    private readonly double[] _alongShift;
    private readonly double[] _alongCuts;

    public PartialPolyserial(ContinuousMargin x, OrdinalMargin y)
        : base(x, y)
    {
        (_x, _y, _slices) = (x, y, new(Used.Length));
        (_z, _shifts, _levels, _weights) = (Room(), Room(), Room(), Room());
        (_scores, _alongZ, _alongShift, _alongCuts) = (Room(), Room(), Room(), new double[y.Levels.Length + 1]);
        foreach ((int i, int row) in Used.Index())
        {
            _z[i] = Math.Clamp(x.Z[row], -LargestZ, LargestZ);
            (_shifts[i], _levels[i], _weights[i]) = (y.Shift(Rows.X(row)), y.LevelOf(row), Rows.Weight(row));
        }

        double[] Room() => Padded(Used.Length);
    }

    protected override (double Sum, double Slope) Evaluate(double rho)
    {
        Array.ForEach([_scores, _alongZ, _alongShift, _alongCuts], sums => Array.Clear(sums));
        double perS = 1 / Math.Sqrt((1 - rho) * (1 + rho));
        double slope = 0;
        for (int level = 0; level < _y.Levels.Length; level++)
        {
            PlaceEnds(_slices.Low, _y.Cut(level), rho, perS);
            PlaceEnds(_slices.High, _y.Cut(level + 1), rho, perS);
            _slices.Evaluate();
            slope += AddLevel(level, rho, perS);
        }

        return (LongSpans.Dot(_weights, _scores), slope);
    }

    protected override void Describe(double[] scores, double[] alongFirst, double[] alongSecond)
    {
        _alongCuts.AsSpan(1, _y.FirstSlope).CopyTo(alongSecond);
        foreach ((int i, int row) in Used.Index())
        {
            scores[row] = _scores[i];
            _x.AddGradient(alongFirst, row, _weights[i] * _alongZ[i]);
            Spans.AddScaled(alongSecond.AsSpan(_y.FirstSlope), _weights[i] * _alongShift[i], Rows.X(row));
        }
    }

    private void PlaceEnds(double[] ends, double cut, double rho, double perS)
    {
        Array.Fill(ends, cut * perS);
        LongSpans.AddScaled(ends, -perS, _shifts);
        LongSpans.AddScaled(ends, -rho * perS, _z);
    }

    /// <summary>Adds a level's terms to the rows' sums, and returns its part of ∂Ψ/∂ρ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddLevel(int level, double rho, double perS)
    {
        Span<Lane> lows = Lanes(_slices.Low),
            highs = Lanes(_slices.High),
            atLows = Lanes(_slices.AtLow),
            atHighs = Lanes(_slices.AtHigh),
            logs = Lanes(_slices.Log2Probability),
            residuals = Lanes(_z),
            levels = Lanes(_levels),
            weights = Lanes(_weights),
            scores = Lanes(_scores),
            alongZ = Lanes(_alongZ),
            alongShift = Lanes(_alongShift);
        Lane zero = Lane.Of(0),
            alpha = Lane.Of(_x.Alpha),
            overS = Lane.Of(perS),
            tilt = Lane.Of(rho * perS * perS),
            bend = Lane.Of((1 + (rho * rho)) * Math.Pow(perS, 4));
        (Lane alongRho, Lane alongLow, Lane alongHigh) = (zero, zero, zero);
        for (int i = 0; i < lows.Length; i++)
        {
            (Lane a, Lane b, Lane atA, Lane atB, Lane z) = (lows[i], highs[i], atLows[i], atHighs[i], residuals[i]);
            Lane power = Elementary<Lane>.Exp2(alpha * Lane.MulAdd(z * z, Lane.Of(-0.5 * Constants.Log2E), logs[i]));
            Lane expected = power * Elementary<Lane>.Exp2(logs[i]);
            Lane c = Lane.IfLess(Lane.Abs(levels[i] - Lane.Of(level)), Lane.Of(0.5), power, zero) - expected;
            Lane va = (tilt * a) - (z * overS);
            Lane vb = (tilt * b) - (z * overS);
            Lane q = (atB * vb) - (atA * va);
            Lane kq = (c - (alpha * c) + expected) * q;
            Lane byA = atA * Lane.MulAdd(c, (a * va) - tilt, kq);
            Lane byB = zero - (atB * Lane.MulAdd(c, (b * vb) - tilt, kq));
            Lane byV = c * (atB - atA) * overS;
            Lane byRho = (byA * va) + (byB * vb) + (c * bend * ((atB * b) - (atA * a))) - (byV * z * tilt);
            Lane byShift = zero - ((byA + byB) * overS);
            scores[i] += c * q;
            alongShift[i] += byShift;
            alongZ[i] += (Lane.Of(rho) * byShift) - byV - (alpha * z * c * q);
            alongRho = Lane.MulAdd(weights[i], byRho, alongRho);
            alongLow = Lane.MulAdd(weights[i], byA, alongLow);
            alongHigh = Lane.MulAdd(weights[i], byB, alongHigh);
        }

        _alongCuts[level] += perS * Lane.Sum(alongLow);
        _alongCuts[level + 1] += perS * Lane.Sum(alongHigh);
        return Lane.Sum(alongRho);
    }
}
