using System.Diagnostics;
using System.Runtime.Intrinsics;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;
using static Polyserial.Kernels.Formula.Constants;

namespace Polyserial.Kernels.Simd;

/// <summary>
/// The integral's sums on a Hermite rule, whose nodes all categories share. Each cut's normal tail is then computed
/// once for the categories on both sides of it, and the sums go cut by cut.
/// </summary>
/// <remarks>
/// With κ = 1 + α, the integral is σ^−α·F, where F = Σ w·P^κ over nodes and categories and w holds φ(z)^κ. F depends
/// on β and the cuts alone, so the entries of μ are 0, and a derivative by λ is a factor of −α. At a cut c with
/// m = c − βz, write q = w·P^α and s = α·q/P for the categories below and above it. Then the cut has
/// <code>
/// score = φ(m)·(q below − q above)
/// itself = φ(m)²·(s below + s above) − m·score      next = −φ(m)·φ(next m)·s above
/// </code>
/// and β moves every cut by −z.
/// </remarks>
internal sealed unsafe class HermiteIntegral<T>
    where T : unmanaged, IVectorLane<T>
{
    private readonly PinnedBuffer _nodes = new();
    private readonly PinnedBuffer _edges = new();

    [MethodImpl(Stages<T>.Stage)]
    public void Sum(Evaluation request, Rule rule)
    {
        ReadOnlySpan<double> psi = request.At;
        int vectors = (rule.Nodes.Length + T.Width - 1) / T.Width,
            cuts = psi.Length - Psi.FirstCut;
        T* nodes = _nodes.Reserve<T>(vectors);

        // Cut by cut, the two infinite ones included, so that edge + vectors is the same node at the next cut.
        Edge* edges = _edges.Reserve<Edge>((cuts + 2) * vectors);
        Place(rule, 1 / Math.Sqrt(1 + request.Alpha), psi, nodes, edges, vectors);
        Tails(edges + vectors, cuts * vectors);
        T value = Powers(edges, (cuts + 1) * vectors, vectors, request.Alpha);
        SumCuts(nodes, edges + vectors, vectors, cuts, request.Alpha, value, request.Integral.Slots);
    }

    [MethodImpl(Stages<T>.Stage)]
    private static void Place(Rule rule, double spread, ReadOnlySpan<double> psi, T* nodes, Edge* edges, int vectors)
    {
        Debug.Assert(rule.Nodes.Length % PointSet.Padding == 0, "A load takes a whole vector of doubles.");
        fixed (
            double* at = rule.Nodes,
                weights = rule.NormalWeights
        )
        {
            T beta = T.Of(psi[Psi.Beta]),
                zero = T.Of(0);
            for (int v = 0, done = 0; v < vectors; v++, done += T.Width)
            {
                T z = nodes[v] = T.Load(at + done, rule.Nodes.Length - done, 0, spread);
                T weight = T.Load(weights + done, rule.Nodes.Length - done, 0, spread);
                Edge* edge = edges + v;
                edge->Density = zero;
                edge->Step = zero;
                edge->Tail = zero;
                edge->Q = weight;
                foreach (double cut in psi[Psi.FirstCut..])
                {
                    edge += vectors;
                    edge->M = T.NegMulAdd(beta, z, T.Of(cut));
                    edge->Q = weight;
                }

                edge += vectors;
                edge->Density = zero;
                edge->Step = T.Of(1);
                edge->Tail = zero;
            }
        }
    }

    [MethodImpl(Stages<T>.Stage)]
    private static void Tails(Edge* edges, int count)
    {
        T zero = T.Of(0);
        for (Edge* edge = edges, end = edges + count; edge < end; edge++)
        {
            T m = edge->M,
                distance = T.Abs(m);
            T height = Elementary<T>.Exp2(m * m * T.Of(-0.5 * Log2E));
            T tail = Polynomials<T>.TailNumerator(distance) / Polynomials<T>.TailDenominator(distance) * height;
            edge->Density = height * T.Of(InverseSqrtTwoPi);
            edge->Step = T.IfLess(m, zero, zero, T.Of(1));
            edge->Tail = T.IfLess(m, zero, tail, zero - tail);
        }
    }

    /// <summary>Sets q and s of the category above each edge, and returns F.</summary>
    [MethodImpl(Stages<T>.Stage)]
    private static T Powers(Edge* edges, int count, int vectors, double alpha)
    {
        T exponent = T.Of(alpha),
            log2Constant = T.Of(-(1 + alpha) * Log2SqrtTwoPi),
            value = T.Of(0);
        Edge* end = edges + count;
        for (Edge* edge = edges; edge < end; edge++)
        {
            Edge* next = edge + vectors;
            T probability = T.Max(next->Step - edge->Step + (next->Tail - edge->Tail), T.Of(Cell<T>.LeastMass));
            edge->Step = probability;
            edge->Tail = Elementary<T>.Log2(probability);
        }

        for (Edge* edge = edges; edge < end; edge++)
        {
            T probability = edge->Step;
            T q = edge->Q *= Elementary<T>.Exp2(T.MulAdd(exponent, edge->Tail, log2Constant));
            edge->S = q * (exponent / probability);
            value = T.MulAdd(q, probability, value);
        }

        return value;
    }

    [MethodImpl(Stages<T>.Stage)]
    private static void SumCuts(T* nodes, Edge* edge, int vectors, int cuts, double alpha, T value, Span<double> sums)
    {
        T beta = T.Of(0),
            betaBeta = T.Of(0);
        for (int cut = 0; cut < cuts; cut++)
        {
            T scores = T.Of(0),
                withBeta = T.Of(0),
                withItself = T.Of(0),
                withNext = T.Of(0);
            for (int v = 0; v < vectors; v++, edge++)
            {
                Edge* below = edge - vectors;
                T z = nodes[v],
                    density = edge->Density;
                T score = density * (below->Q - edge->Q);
                T fromBelow = density * below->S,
                    fromAbove = density * edge->S;
                T itself = T.NegMulAdd(edge->M, score, density * (fromBelow + fromAbove));
                T minusNext = fromAbove * edge[vectors].Density;
                T zRow = z * T.NegMulAdd(fromBelow, below->Density, itself - minusNext);
                scores += score;
                withItself += itself;
                withNext -= minusNext;
                withBeta -= zRow;
                beta = T.NegMulAdd(z, score, beta);
                betaBeta = T.MulAdd(z, zRow, betaBeta);
            }

            Vector256<double> own = LaneSums<T>.Of(scores, withBeta, withItself, withNext);
            Span<double> block = sums.Slice(Slot.FirstCut + (Slot.Block * cut), Slot.Block);
            block[0] = own[0];
            block[Slot.WithMu] = 0;
            block[Slot.WithLambda] = -alpha * own[0];
            block[Slot.WithBeta] = own[1];
            block[Slot.WithItself] = own[2];
            block[Slot.WithNext] = own[3];
        }

        Vector256<double> head = LaneSums<T>.Of(value, beta, betaBeta, betaBeta);
        double lambda = -alpha / (1 + alpha) * head[0];
        sums[Slot.Value] = head[0];
        sums[Slot.Beta] = head[1];
        sums[Slot.BetaBeta] = head[2];
        sums[Slot.Lambda] = lambda;
        sums[Slot.LambdaLambda] = -alpha * lambda;
        sums[Slot.LambdaBeta] = -alpha * head[1];
        sums[Slot.Mu] = sums[Slot.MuMu] = sums[Slot.MuLambda] = sums[Slot.MuBeta] = 0;
    }

    /// <summary>One cut at one vector of nodes, with the category above it.</summary>
    private struct Edge
    {
        public T M,
            Density;

        /// <summary>
        /// Φ(m) = Step + Tail, where Step is 0 or 1, so that a difference keeps its digits in either tail. Later they
        /// hold P and log₂ P.
        /// </summary>
        public T Step,
            Tail;

        /// <summary>Q starts as w.</summary>
        public T Q,
            S;
    }
}
