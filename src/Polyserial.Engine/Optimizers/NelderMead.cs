using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Optimizers;

/// <summary>
/// The Nelder–Mead simplex over the free parameters, with coefficients that adapt to their number. A point with cuts
/// out of order or |ρ| past its bound counts as infinitely bad, and is never evaluated.
/// </summary>
internal sealed class NelderMead(Problem problem) : ISearch
{
    private const double Tolerance = 1e-6;
    private const double FirstEdge = 0.1;
    private const int TrialsPerParameter = 1500;
    private const int MostTrials = 40_000;

    private double[] _vertices = [];
    private double[] _values = [];
    private Move _move;
    private double _lambda,
        _reflectedValue;
    private int _best,
        _worst,
        _pending,
        _trials;

    private enum Move
    {
        Fill,
        Reflect,
        Expand,
        Contract,
    }

    public ReadOnlySpan<double> Point => Vertex(_best);

    private int Count => problem.FreeCount + 1;

    private double Dimension => Math.Max(problem.FreeCount, 2);

    private Span<double> Trial => problem.Request.At;

    private Span<double> Centroid => Vertex(Count);

    private Span<double> Reflected => Vertex(Count + 1);

    public void Begin(ReadOnlySpan<double> start)
    {
        Buffers.Reserve(ref _vertices, (Count + 2) * problem.Size);
        Buffers.Reserve(ref _values, Count);
        for (int v = 0; v < Count; v++)
        {
            start.CopyTo(Vertex(v));
            if (v > 0)
            {
                int i = problem.FirstFree + v - 1;
                Vertex(v)[i] += Edge(start, i);
                problem.Complete(Vertex(v));
            }
        }

        _lambda = start[Psi.Lambda];
        _best = 0;
        _pending = 0;
        _trials = 0;
        _move = Move.Fill;
        start.CopyTo(Trial);
        problem.Request.Need = Need.Value;
        problem.Request.MayBeRough = false;
    }

    public SearchState Resume()
    {
        double value = problem.ObjectiveIn(_lambda);
        SearchState state = Advance(double.IsNaN(value) ? double.PositiveInfinity : value);
        while (state == SearchState.Asking && !IsFeasible(Trial))
        {
            state = Advance(double.PositiveInfinity);
        }

        return state;
    }

    private static double Edge(ReadOnlySpan<double> psi, int i) =>
        i switch
        {
            Psi.Mu => FirstEdge * Math.Exp(psi[Psi.Lambda]),
            Psi.Lambda => FirstEdge,
            Psi.Beta => -Math.CopySign(FirstEdge * Psi.Secant(psi), psi[Psi.Beta]),
            _ => Math.Min(
                FirstEdge * Psi.Secant(psi),
                i + 1 < psi.Length ? 0.5 * (psi[i + 1] - psi[i]) : double.MaxValue
            ),
        };

    private static bool IsFeasible(ReadOnlySpan<double> psi)
    {
        bool feasible = Math.Abs(psi[Psi.Beta]) <= Edges.MaxBeta;
        for (int i = Psi.FirstCut + 1; i < psi.Length; i++)
        {
            feasible &= psi[i] > psi[i - 1];
        }

        return feasible;
    }

    private Span<double> Vertex(int v) => _vertices.AsSpan(v * problem.Size, problem.Size);

    private SearchState Advance(double value)
    {
        _trials++;
        switch (_move)
        {
            case Move.Fill:
                _values[_pending++] = value;
                return FillNext();
            case Move.Reflect:
                Trial.CopyTo(Reflected);
                _reflectedValue = value;
                return value < _values[_best] ? Try(Move.Expand, 1 + (2 / Dimension))
                    : value < SecondWorstValue() ? Replace(Trial, value)
                    : Try(Move.Contract, (value < _values[_worst] ? 1 : -1) * (0.75 - (0.5 / Dimension)));
            case Move.Expand:
                return value < _reflectedValue ? Replace(Trial, value) : Replace(Reflected, _reflectedValue);
            default:
                return value < Math.Min(_reflectedValue, _values[_worst]) ? Replace(Trial, value) : Shrink();
        }
    }

    private SearchState FillNext()
    {
        if (_pending == Count)
        {
            return Iterate();
        }

        Vertex(_pending).CopyTo(Trial);
        return SearchState.Asking;
    }

    private SearchState Replace(ReadOnlySpan<double> point, double value)
    {
        point.CopyTo(Vertex(_worst));
        _values[_worst] = value;
        return Iterate();
    }

    private SearchState Shrink()
    {
        for (int v = 0; v < Count; v++)
        {
            Between(Point, Vertex(v), 1 - (1 / Dimension), Vertex(v));
        }

        _move = Move.Fill;
        _pending = 0;
        return FillNext();
    }

    private SearchState Iterate()
    {
        _best = 0;
        _worst = 0;
        for (int v = 1; v < Count; v++)
        {
            _best = _values[v] < _values[_best] ? v : _best;
            _worst = _values[v] >= _values[_worst] ? v : _worst;
        }

        Centroid.Clear();
        Span<double> offset = Reflected;
        double size = 0;
        for (int v = 0; v < Count; v++)
        {
            Spans.AddScaled(Centroid, v == _worst ? 0 : 1.0 / (Count - 1), Vertex(v));
            Vertex(v).CopyTo(offset);
            Spans.AddScaled(offset, -1, Point);
            offset[Psi.Mu] *= Math.Exp(-Point[Psi.Lambda]);
            size = Math.Max(size, HostSteps.SizeOf(offset, Point, problem.Size));
        }

        return Bounds.Touches(problem.Sample, Point) ? SearchState.AtEdge
            : size <= Tolerance ? SearchState.Converged
            : _trials > Math.Min(TrialsPerParameter * problem.FreeCount, MostTrials) ? SearchState.Failed
            : Try(Move.Reflect, 1);
    }

    private SearchState Try(Move move, double beyondCentroid)
    {
        _move = move;
        Between(Centroid, Vertex(_worst), -beyondCentroid, Trial);
        return SearchState.Asking;
    }

    private void Between(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double fraction, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = from[i] + (fraction * (to[i] - from[i]));
        }

        problem.Complete(result);
    }

    private double SecondWorstValue()
    {
        double value = double.NegativeInfinity;
        for (int v = 0; v < Count; v++)
        {
            value = v == _worst ? value : Math.Max(value, _values[v]);
        }

        return value;
    }
}
