using MathNet.Numerics.LinearAlgebra;
using Polyserial.Engine.Inference;

namespace Polyserial.Engine.Sem;

/// <summary>
/// One variable's regression on the predictors, if there are any. Its parameters solve Σ weight·ψ = 0 and end with the
/// slopes. A row's influence on them is J⁻¹ψ, where J = −Σ weight·∂ψ.
/// </summary>
internal abstract class Margin(ModelRows rows, int column)
{
    public ModelRows Rows => rows;

    public int Column => column;

    public double[] Parameters { get; protected set; } = [];

    /// <summary>The fitted parameters with their influences.</summary>
    public Linearised[] Estimates { get; private set; } = [];

    public int FirstSlope => Parameters.Length - rows.Predictors;

    /// <summary>The size of a unit of the parameters, in the variable's own units.</summary>
    public abstract double Unit { get; }

    /// <summary>The residual standard deviation, in the variable's own units.</summary>
    public abstract Linearised Deviation { get; }

    protected int[] Used { get; } = rows.Having(column);

    protected double[][] Inverse { get; private set; } = [];

    /// <summary>
    /// The thresholds or the mean, where the predictors add <paramref name="shift"/> parameter units.
    /// </summary>
    public abstract Linearised[] Locations(Linearised shift);

    /// <summary>The part of the latent response, or of the standardised value, that the predictors explain.</summary>
    public double Shift(ReadOnlySpan<double> x) => Spans.Dot(x, Parameters.AsSpan(FirstSlope));

    /// <summary>Writes the product of a vector with each row's ψ, and NaN for a row that is not used.</summary>
    protected abstract void WriteAlong(double[] direction, ReadOnlySpan<int> rows, Span<double> values);

    /// <summary>Takes J at the present parameters. False where it is singular.</summary>
    protected bool Invert(Matrix<double> j)
    {
        Matrix<double> inverse = j.Inverse();
        Inverse = inverse.ToRowArrays();
        Estimates = [.. Parameters.Select((value, k) => Linearised.Of(value, new OfRows(this, Inverse[k])))];
        return j.L1Norm() * inverse.L1Norm() < 1e12;
    }

    private sealed class OfRows(Margin margin, double[] direction) : PairInfluence(total: 1)
    {
        public override void Write(ReadOnlySpan<int> rows, Span<double> values)
        {
            margin.WriteAlong(direction, rows, values);
            for (int i = 0; i < rows.Length; i++)
            {
                values[i] *= margin.Rows.Trust(rows[i]);
            }
        }
    }
}
