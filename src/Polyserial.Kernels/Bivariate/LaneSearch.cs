using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// Newton steps on a table in each lane, in atanh ρ and the thresholds. A lane that has ended stands still until the
/// others have. Conditions are lanes of 0 and 1.
/// </summary>
internal sealed unsafe class LaneSearch<T>
    where T : unmanaged, IVectorLane<T>
{
    private const int MostRounds = 16;

    // A search that leaves ordinary ground this often is heading there.
    private const int MostStrays = 3;

    // A start that is not on ordinary ground is tried again with this share of its ρ.
    private const double Milder = 0.8;

    // A pivot below this share of its diagonal entry is not trusted, and a larger one stands in.
    private const double LeastPivot = 1e-4;
    private const double StandInPivot = 0.1;

    private readonly PinnedBuffer _memory = new();
    private T* _from;
    private T* _step;
    private T* _perPivot;
    private int _free;

    public LaneTables<T> Tables { get; } = new();

    /// <summary>The loss before the last step.</summary>
    public T Loss { get; private set; }

    private static double Noise => T.IsSingle ? 2e-5 : 1e-10;

    public void Layout(int rows, int columns, bool isJoint)
    {
        Tables.Layout(rows, columns);
        int size = Tables.View.Size;
        _free = isJoint ? size : 1;
        _from = _memory.Reserve<T>(3 * size);
        _step = _from + size;
        _perPivot = _step + size;
    }

    /// <summary>
    /// Searches the lanes that are <paramref name="active"/> from the view's parameters, and returns which converged.
    /// Those take their last step without evaluating it. The others end at the lowest point that they reached.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public T Run(LaneLimit<T> limit, T tolerance, T active)
    {
        ref readonly TableView<T> view = ref Tables.View;
        new Span<T>(view.At, _free).CopyTo(new(_from, _free));
        new Span<T>(_step, _free).Clear();
        _from[0] *= T.IfLess(T.Of(0), active, T.Of(Milder), T.Of(1));
        T zero = T.Of(0),
            lowest = T.Of(float.MaxValue),
            fraction = zero,
            strays = zero,
            converged = zero;
        for (int round = 0; round < MostRounds && T.Sum(active) > 0; round++)
        {
            T loss = Tables.Evaluate(limit);
            TableSums<T>.ToFisherScale(view);
            T isDefinite = Factor();
            Solve(view.Gradient);
            T accepted = T.IfLess(loss, lowest + T.Of(Noise), active, zero),
                size = Accept(accepted),
                ends = T.IfLess(size, tolerance, accepted * isDefinite, zero),
                whole = T.Min(T.Of(1), T.Of(TableMinimum.LongestStep) / size);
            lowest = T.IfLess(zero, accepted, loss, lowest);
            fraction = T.IfLess(zero, accepted, whole, fraction * T.Of(TableMinimum.Retreat));
            strays += T.IfLess(loss, T.Of(float.MaxValue), zero, T.Of(1));
            converged += ends;
            active = T.IfLess(strays, T.Of(MostStrays), active - ends, zero);
            Move(fraction * active);
        }

        Move(converged);
        Loss = lowest;
        return converged;
    }

    /// <summary>Multiplies by the inverse of the last Hessian, in the parameters that are free.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Solve(T* vector)
    {
        T* hessian = Tables.View.Hessian,
            perPivot = _perPivot;
        nint stride = Tables.View.Stride,
            free = _free;
        for (nint k = 0; k < free; k++)
        {
            T own = vector[k] *= perPivot[k];
            for (nint i = k + 1; i < free; i++)
            {
                vector[i] = T.NegMulAdd(hessian[(i * stride) + k], own, vector[i]);
            }
        }

        for (nint i = free - 1; i > 0; i--)
        {
            T* line = hessian + (i * stride);
            T own = vector[i];
            for (nint k = i - 1; k >= 0; k--)
            {
                vector[k] = T.NegMulAdd(line[k] * perPivot[k], own, vector[k]);
            }
        }
    }

    /// <summary>Overwrites the Hessian with L·D of its factors L·D·Lᵀ, and returns where it is definite.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T Factor()
    {
        T* hessian = Tables.View.Hessian,
            perPivot = _perPivot;
        nint stride = Tables.View.Stride,
            free = _free;
        T isDefinite = T.Of(1);
        for (nint k = 0; k < free; k++)
        {
            perPivot[k] = T.Abs(hessian[k * (stride + 1)]);
        }

        for (nint k = 0; k < free; k++)
        {
            T pivot = hessian[k * (stride + 1)],
                least = perPivot[k] * T.Of(LeastPivot),
                standIn = T.Max(T.Abs(pivot), perPivot[k] * T.Of(StandInPivot)),
                per = perPivot[k] = T.Of(1) / T.IfLess(least, pivot, pivot, standIn);
            isDefinite = T.IfLess(least, pivot, isDefinite, T.Of(0));
            for (nint j = k + 1; j < free; j++)
            {
                T* line = hessian + (j * stride);
                T factor = line[k] * per;
                for (nint i = j; i < free; i++, line += stride)
                {
                    line[j] = T.NegMulAdd(factor, line[k], line[j]);
                }
            }
        }

        return isDefinite;
    }

    /// <summary>Takes up the evaluated point and its step in these lanes, and returns the step's size.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T Accept(T accepted)
    {
        ref readonly TableView<T> view = ref Tables.View;
        T size = T.Of(0);
        for (int i = 0; i < _free; i++)
        {
            // A part that is not a number counts as a long step.
            T part = T.IfLess(T.Abs(view.Gradient[i]), T.Of(1e6), view.Gradient[i], T.Of(1e6));
            _from[i] = T.IfLess(T.Of(0), accepted, view.At[i], _from[i]);
            _step[i] = T.IfLess(T.Of(0), accepted, part, _step[i]);
            size = T.Max(size, T.Abs(part));
        }

        return size;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Move(T fraction)
    {
        // Padé's approximation of tanh, and its addition formula.
        T* at = Tables.View.At;
        T x = fraction * _step[0],
            turn = x * T.MulAdd(x, x, T.Of(15)) / T.Horner(x * x, T.Of(6), 15);
        at[0] = (_from[0] - turn) / T.NegMulAdd(_from[0], turn, T.Of(1));
        for (int i = 1; i < _free; i++)
        {
            at[i] = T.NegMulAdd(fraction, _step[i], _from[i]);
        }
    }
}
