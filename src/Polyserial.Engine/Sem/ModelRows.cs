using Polyserial.Engine.Matrix;
using Polyserial.Engine.Pearson;

namespace Polyserial.Engine.Sem;

/// <summary>The rows of a model: what each counts for, and its predictors in standard units.</summary>
internal sealed class ModelRows
{
    // A robust fit discounts a row whose continuous predictor lies further out than this many standard deviations.
    private const double FullWeightWithin = 3;

    private readonly double[] _x;
    private readonly int[] _patterns;
    private readonly double[] _correlation;
    private double[] _trust;

    public ModelRows(MatrixSample sample, int[] predictors, double alpha)
    {
        Sample = sample;
        PredictorColumns = predictors;
        Predictors = predictors.Length;
        _trust = new double[sample.Rows];
        Array.Fill(_trust, 1);
        int[] used = Having();
        foreach (int column in predictors.Where(own => alpha > 0 && !sample.Data.Columns[own].IsCovariate))
        {
            DiscountFarRows(column, used, alpha);
        }

        Spreads = Array.ConvertAll(predictors, column => MomentsOf(column, used));
        _x = new double[sample.Rows * Predictors];
        _patterns = new int[sample.Rows];
        for (int k = 0; k < Predictors; k++)
        {
            // Each predictor splits the patterns of those before it.
            var found = new Dictionary<(int, double), int>();
            foreach (int row in used)
            {
                double value = sample.Continuous[predictors[k]].Span[row];
                _x[(row * Predictors) + k] = (value - Spreads[k].Location) / Spreads[k].Scale;
                found.TryAdd((_patterns[row], value), found.Count);
                _patterns[row] = found[(_patterns[row], value)];
            }

            Patterns = found.Count;
        }

        _correlation = new double[Predictors * Predictors];
        double total = used.Sum(Weight);
        for (int k = 0; k < Predictors; k++)
        {
            foreach (int row in used)
            {
                Spans.AddScaled(
                    _correlation.AsSpan(k * Predictors, Predictors),
                    Weight(row) / total * X(row)[k],
                    X(row)
                );
            }

            BadArgument.ThrowIf(
                !new Cholesky().Factor(_correlation, Predictors, k + 1),
                $"The predictor {NameOf(predictors[k])} follows from the other predictors. Leave it out."
            );
        }
    }

    public MatrixSample Sample { get; }

    public int[] PredictorColumns { get; }

    public int Predictors { get; }

    /// <summary>How many different sets of values the predictors take.</summary>
    public int Patterns { get; } = 1;

    /// <summary>Each predictor's mean and standard deviation.</summary>
    public Spread[] Spreads { get; }

    public double[] PredictorCovariance =>
        [.. _correlation.Select((r, i) => r * Spreads[i / Predictors].Scale * Spreads[i % Predictors].Scale)];

    public List<Warning> Warnings { get; } = [];

    public ReadOnlySpan<double> X(int row) => _x.AsSpan(row * Predictors, Predictors);

    public int PatternOf(int row) => _patterns[row];

    /// <summary>
    /// The share of its weight that a row keeps. It depends on the predictors alone, so it biases no regression.
    /// </summary>
    public double Trust(int row) => _trust[row];

    public double Weight(int row) => Sample.Weights[row] * _trust[row];

    public string NameOf(int column) => $"'{Sample.Data.Columns[column].Name}'";

    /// <summary>The same predictors, with no trust in these rows.</summary>
    public ModelRows Without(IEnumerable<int> rows)
    {
        var others = (ModelRows)MemberwiseClone();
        others._trust = [.. _trust];
        foreach (int row in rows)
        {
            others._trust[row] = 0;
        }

        return others;
    }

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
