using Polyserial.Engine.Matrix;
using Polyserial.Engine.Pearson;

namespace Polyserial.Engine.Sem;

/// <summary>
/// The rows of a model: what each counts for, and its predictors in standard units. The predictors are the sample's
/// last columns.
/// </summary>
internal sealed class ModelRows
{
    // A robust fit discounts a row whose continuous predictor lies further out than this many standard deviations.
    private const double FullWeightWithin = 3;

    private readonly double[] _x;
    private readonly double[] _trust;
    private readonly double[] _correlation;

    public ModelRows(MatrixSample sample, int predictors, double alpha)
    {
        Sample = sample;
        Predictors = predictors;
        _trust = new double[sample.Rows];
        Array.Fill(_trust, 1);
        int[] used = Having();
        foreach (int column in Enumerable.Range(Variables, predictors))
        {
            if (alpha > 0 && !sample.Data.Columns[column].IsCovariate)
            {
                DiscountFarRows(column, used, alpha);
            }
        }

        _x = new double[sample.Rows * predictors];
        Spreads = [.. Enumerable.Range(Variables, predictors).Select(column => MomentsOf(column, used))];
        _correlation = new double[predictors * predictors];
        double total = used.Sum(Weight);
        foreach (int row in predictors > 0 ? used : [])
        {
            Span<double> x = _x.AsSpan(row * predictors, predictors);
            for (int k = 0; k < predictors; k++)
            {
                x[k] = (sample.Continuous[Variables + k].Span[row] - Spreads[k].Location) / Spreads[k].Scale;
            }

            for (int k = 0; k < predictors; k++)
            {
                Spans.AddScaled(_correlation.AsSpan(k * predictors, predictors), Weight(row) / total * x[k], x);
            }
        }

        for (int k = 0; k < predictors; k++)
        {
            BadArgument.ThrowIf(
                !new Cholesky().Factor(_correlation, predictors, k + 1),
                $"The predictor {NameOf(Variables + k)} follows from the other predictors. Leave it out."
            );
        }
    }

    public MatrixSample Sample { get; }

    public int Predictors { get; }

    public int Variables => Sample.Columns - Predictors;

    /// <summary>Each predictor's mean and standard deviation.</summary>
    public Spread[] Spreads { get; }

    public double[] PredictorCovariance =>
        [.. _correlation.Select((r, i) => r * Spreads[i / Predictors].Scale * Spreads[i % Predictors].Scale)];

    public List<Warning> Warnings { get; } = [];

    public ReadOnlySpan<double> X(int row) => _x.AsSpan(row * Predictors, Predictors);

    /// <summary>
    /// The share of its weight that a row keeps. It depends on the predictors alone, so it biases no regression.
    /// </summary>
    public double Trust(int row) => _trust[row];

    public double Weight(int row) => Sample.Weights[row] * _trust[row];

    public string NameOf(int column) => $"'{Sample.Data.Columns[column].Name}'";

    /// <summary>The rows that count and have all of these columns.</summary>
    public int[] Having(params int[] columns)
    {
        var rows = new List<int>(Sample.Rows);
        for (int row = 0; row < Sample.Rows; row++)
        {
            bool counts = Weight(row) > 0;
            foreach (int column in columns)
            {
                counts &= Sample.HasValue(column, row);
            }

            if (counts)
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    /// <exception cref="ArgumentException">The column is constant in these rows.</exception>
    public Spread MomentsOf(int column, int[] rows)
    {
        ReadOnlyMemory<double> values = Sample.Continuous[column];
        double origin = rows.Length == 0 ? 0 : values.Span[rows[0]];
        double total = rows.Sum(Weight);
        double mean = origin + (rows.Sum(row => Weight(row) * (values.Span[row] - origin)) / total);
        double variance = rows.Sum(row => Weight(row) * Math.Pow(values.Span[row] - mean, 2)) / total;
        BadArgument.ThrowIf(!(variance > 0), $"{NameOf(column)} does not vary in the rows used. Leave it out.");
        return new(mean, Math.Sqrt(variance));
    }

    /// <summary>The location and scale of the shortest half; or the moments, where that has no width.</summary>
    public Spread MajorityOf(int column, int[] rows)
    {
        Spread moments = MomentsOf(column, rows);
        double[] values = Array.ConvertAll(rows, row => Sample.Continuous[column].Span[row]);
        Spread majority = new PearsonStart().Majority(values, Array.ConvertAll(rows, Weight));
        return majority.IsInRange ? majority : moments;
    }

    private void DiscountFarRows(int column, int[] rows, double alpha)
    {
        Spread spread = MajorityOf(column, rows);
        double far = 0;
        foreach (int row in rows)
        {
            double z = (Sample.Continuous[column].Span[row] - spread.Location) / spread.Scale;
            double trust = Math.Min(1, Math.Exp(alpha * ((FullWeightWithin * FullWeightWithin) - (z * z))));
            _trust[row] *= trust;
            far += trust < 0.1 ? Sample.Weights.CountOf(Sample.Weights[row]) : 0;
        }

        if (far >= Math.Max(5, 0.01 * rows.Sum(row => Sample.Weights.CountOf(Sample.Weights[row]))))
        {
            Remedy declare = Remedy.Aside(Setting.Covariates, Sample.Data.Columns[column].Name);
            Phrase text =
                $"The predictor {NameOf(column)} lies so far out in {far:N0} rows that the robust fit discounts them. "
                + $"If those values are real, make it a covariate{declare}.";
            Warnings.Add(new("predictor_far_out", text));
        }
    }
}
