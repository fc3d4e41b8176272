using MathNet.Numerics.LinearAlgebra;

namespace Polyserial.Engine.Sem;

/// <summary>
/// A normal regression by the density power divergence, which is least squares at α = 0. Its parameters are the
/// intercept, log σ and the slopes, for values that are first standardised.
/// </summary>
/// <remarks>
/// With the standardised residual z and w = exp(−αz²/2), ψ is wz·(1, x) for the line and w(z² − 1) + α/(1 + α)^(3/2)
/// for log σ. The constant gives it a mean of 0 for normal z.
/// </remarks>
internal sealed class ContinuousMargin : Margin
{
    private const int LogScale = 1;
    private const int MostSteps = 2000;

    private readonly double _centring;
    private readonly Spread _units;
    private readonly double[] _robustWeights;
    private double _precision = 1;

    public ContinuousMargin(ModelRows rows, int column, double alpha, CancellationToken cancellation)
        : base(rows, column)
    {
        Alpha = rows.Sample.Data.Columns[column].IsCovariate ? 0 : alpha;
        _centring = Alpha / Math.Pow(1 + Alpha, 1.5);
        _units = Alpha > 0 ? rows.MajorityOf(column, Used) : rows.MomentsOf(column, Used);
        Parameters = new double[2 + rows.Predictors];
        _robustWeights = new double[rows.Sample.Rows];
        Z = new double[rows.Sample.Rows];
        Array.Fill(Z, double.NaN);
        if (!Reweight(cancellation) || !Invert(Derivative()))
        {
            Remedy ordinal = Remedy.Aside(Setting.Ordinal, rows.Sample.Data.Columns[column].Name);
            Phrase tied = $"the robust fit shrinks to tied values. Make it ordinal{ordinal}, or lower {Setting.Alpha}.";
            Phrase exact = "the predictors fix it, or do not vary where it has a value. Leave out it or a predictor.";
            throw BadArgument.Of($"{rows.NameOf(column)} has no variance to estimate: {(Alpha > 0 ? tied : exact)}");
        }
    }

    public double Alpha { get; }

    /// <summary>Each row's standardised residual, bounded so that its square is a number; NaN if not used.</summary>
    public double[] Z { get; }

    public override double Unit => _units.Scale;

    public override Linearised Deviation => Unit * Estimates[LogScale].Exp();

    public override Linearised[] Locations(Linearised shift) => [_units.Location + (Unit * (Estimates[0] + shift))];

    /// <summary>
    /// Adds the gradient of a function of a row's z. −∂z is (1, x)/σ along the line, and z along log σ.
    /// </summary>
    public void AddGradient(Span<double> gradient, int row, double alongZ)
    {
        gradient[0] -= alongZ * _precision;
        gradient[LogScale] -= alongZ * Z[row];
        Spans.AddScaled(gradient[FirstSlope..], -alongZ * _precision, Rows.X(row));
    }

    protected override void WriteAlong(double[] direction, ReadOnlySpan<int> rows, Span<double> values)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            (double z, double w) = (Z[rows[i]], _robustWeights[rows[i]]);
            double line = direction[0] + Spans.Dot(Rows.X(rows[i]), direction.AsSpan(FirstSlope));
            values[i] = (w * z * line) + (direction[LogScale] * ((w * ((z * z) - 1)) + _centring));
        }
    }

    /// <summary>Weighted least squares over and over, which stays with the rows that it starts from.</summary>
    private bool Reweight(CancellationToken cancellation)
    {
        int size = Parameters.Length;
        var cholesky = new Cholesky();
        double[] design = new double[size];
        FindResiduals();
        for (int i = 0; i < MostSteps && Parameters[LogScale] > -15; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] products = new double[size * size];
            double[] step = new double[size];
            double squares = 0;
            foreach (int row in Used)
            {
                double weight = Rows.Weight(row) * _robustWeights[row];
                Design(row, design);
                for (int k = 0; k < size; k++)
                {
                    Spans.AddScaled(products.AsSpan(k * size, k + 1), weight * design[k], design);
                }

                Spans.AddScaled(step, weight * Z[row] / _precision, design);
                squares += (weight * Z[row] * Z[row]) + (Rows.Weight(row) * _centring);
            }

            // The scale takes no part in the line's equations.
            products[LogScale * (size + 1)] = 1;
            if (!cholesky.Factor(products, size, size))
            {
                return false;
            }

            cholesky.Solve(step);
            step[LogScale] = 0.5 * Math.Log(squares / products[0]);
            Spans.AddScaled(Parameters, 1, step);
            FindResiduals();
            if (step.Max(Math.Abs) < 1e-9)
            {
                return true;
            }
        }

        return false;
    }

    private void FindResiduals()
    {
        ReadOnlySpan<double> values = Rows.Sample.Continuous[Column].Span;
        _precision = Math.Exp(-Parameters[LogScale]);
        foreach (int row in Used)
        {
            double residual = ((values[row] - _units.Location) / _units.Scale) - Parameters[0] - Shift(Rows.X(row));
            Z[row] = Math.Clamp(residual * _precision, -1e50, 1e50);
            _robustWeights[row] = Math.Exp(-0.5 * Alpha * Z[row] * Z[row]);
        }
    }

    /// <summary>J, from ∂ψ/∂z.</summary>
    private Matrix<double> Derivative()
    {
        double[][] j = [.. Parameters.Select(_ => new double[Parameters.Length])];
        double[] design = new double[Parameters.Length];
        foreach (int row in Used)
        {
            double z = Z[row];
            Design(row, design);
            for (int k = 0; k < j.Length; k++)
            {
                double rise = k == LogScale ? z * (2 - (Alpha * ((z * z) - 1))) : (1 - (Alpha * z * z)) * design[k];
                AddGradient(j[k], row, -Rows.Weight(row) * _robustWeights[row] * rise);
            }
        }

        return Matrix<double>.Build.DenseOfRowArrays(j);
    }

    /// <summary>(1, 0, x), in the order of the parameters.</summary>
    private void Design(int row, double[] design)
    {
        design[0] = 1;
        Rows.X(row).CopyTo(design.AsSpan(FirstSlope));
    }
}
