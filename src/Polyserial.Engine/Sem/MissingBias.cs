using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Sem;

/// <summary>
/// Refuses a model where the other columns show that missing values bias a statistic by more than its standard error.
/// </summary>
/// <remarks>
/// Each statistic has a linear stand-in, made of the columns' scores. Its influence ψ sums to 0 over the rows that have
/// its values. The other rows would add E(ψ | what they have), and the mean over all rows is then minus the bias. If
/// values are missing completely at random, both estimates are right and the completed one is efficient. Their
/// difference then has the variance SE²·q/(1 + q), where q is the information of the other rows over that of the rows
/// used (Hausman 1978). The bias must pass one standard error by more than that explains in any of the statistics.
/// </remarks>
internal sealed class MissingBias
{
    // The chance that some statistic's bias is overstated by as much as is allowed for.
    private const double Level = 0.05;

    // Of the columns outside the model, so many of the strongest links are used.
    private const int MostAuxiliaries = 10;

    private readonly MatrixSample _sample;
    private readonly ModelColumns _columns;
    private readonly double[] _weights;
    private readonly int[] _rows;
    private readonly NormalCompletion _completed;

    private MissingBias(MatrixSample sample, ModelColumns columns, double[] weights, NormalCompletion completed)
    {
        (_sample, _columns, _weights, _completed) = (sample, columns, weights, completed);
        _rows = [.. Enumerable.Range(0, sample.Rows).Where(row => weights[row] > 0)];
    }

    /// <param name="table">All columns, since those outside the model can show a bias too.</param>
    /// <param name="columns">The model's.</param>
    /// <param name="sample">The model's columns, without the screened rows.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">A statistic is biased.</exception>
    public static void Refuse(
        MatrixData table,
        ModelColumns columns,
        MatrixSample sample,
        CancellationToken cancellation
    )
    {
        if (Enumerable.Range(0, sample.Columns).All(column => sample.NextMissing(column, 0) < 0))
        {
            return;
        }

        double[] weights = [.. Enumerable.Range(0, sample.Rows).Select(row => sample.Weights[row])];
        MatrixColumn AsFitted(MatrixColumn own, int index) =>
            !own.IsOrdinal && !own.IsCovariate && Array.IndexOf(columns.InTable, index) is >= 0 and int place
                ? MatrixColumn.Continuous(own.Name, sample.Continuous[place])
                : own;

        double[][] scores = [.. table.Columns.Select(AsFitted).Select(own => MissingLinks.Scores(own, weights))];
        (int Lacked, int Other, double Z)[] links = MissingLinks.Of(scores, sample);
        if (links.Length == 0)
        {
            return;
        }

        IEnumerable<int> auxiliaries = links.Select(link => link.Other).Except(columns.InTable).Take(MostAuxiliaries);
        double[][] used = [.. columns.InTable.Concat(auxiliaries).Select(column => scores[column])];
        var check = new MissingBias(sample, columns, weights, new(used, weights, cancellation));
        Finding[] findings = [.. check.Findings(cancellation)];
        double z = -Normal.Quantile(Level / (2 * Math.Max(findings.Length, 1)));
        if (findings.Where(own => own.Bias > 1 + (z * own.Noise)).MaxBy(own => own.Bias) is { } worst)
        {
            (int lacked, int other, _) = links.FirstOrDefault(link => worst.Columns.Contains(link.Lacked), links[0]);
            throw BadArgument.Of(
                $"The rows that lack {check.NameOf(lacked)} differ from the others on '{table.Columns[other].Name}'. "
                    + $"By the other columns, that biases {worst.Statistic} by about {worst.Bias:F0} standard errors. "
                    + $"Impute the missing values, as R's mice does, and give the matrix all imputed data "
                    + $"sets together{Remedy.Aside(Setting.Imputation)}. Or, for the rows that have each "
                    + $"statistic's values, use {Remedy.Use(Setting.MissingValues, "pairwise")}."
            );
        }
    }

    private string NameOf(int column) => $"'{_sample.Data.Columns[column].Name}'";

    private IEnumerable<Finding> Findings(CancellationToken cancellation)
    {
        int[] conditions = _columns.Conditions;
        Score[] predictors = Array.ConvertAll(conditions, column => ScoreOf([(column, 1)]));
        Score[] residuals = [.. _columns.Variables.Except(conditions).Select(Residual)];

        // Means and variances describe the rows that have the predictors. Relations should hold for all.
        (bool[] inModel, bool[] all) = (Having(conditions), Having([]));
        foreach ((int i, Score e) in residuals.Index())
        {
            string name = NameOf(e.Column);
            bool[] has = Having([e.Column, .. conditions]);
            bool isOrdinal = _sample.Ordinal[e.Column] is not null;
            var found = new List<Finding?>
            {
                Judge($"the {(isOrdinal ? "thresholds" : "mean")} of {name}", [e.Column], has, inModel, row =>
                    e.Values[row]
                ),
            };
            foreach (Score x in predictors)
            {
                string slope = $"the slope of {name} on {NameOf(x.Column)}";
                found.Add(Judge(slope, [e.Column], has, all, row => Product(e, x, row)));
            }

            // The spread of codes about a line changes with the predictors, though the latent response's does not.
            if (!isOrdinal || conditions.Length == 0)
            {
                string spread = $"the {(isOrdinal ? "thresholds" : "variance")} of {name}";
                found.Add(Judge(spread, [e.Column], has, inModel, row => Product(e, e, row)));
            }

            found.AddRange(residuals[(i + 1)..].Select(other => JudgeCorrelation(e, other)));
            foreach (Finding finding in found.OfType<Finding>())
            {
                cancellation.ThrowIfCancellationRequested();
                yield return finding;
            }
        }
    }

    /// <summary>For standardised u and v, a correlation's influence is uv − r(u² + v²)/2.</summary>
    private Finding? JudgeCorrelation(Score a, Score b)
    {
        bool[] has = Having([a.Column, b.Column, .. _columns.Conditions]);
        (double meanA, double meanB) = (Mean(has, row => a.Values[row]), Mean(has, row => b.Values[row]));
        double Centred(Score u, double meanU, Score v, double meanV, int row) =>
            Product(u, v, row) - (meanU * v.Values[row]) - (meanV * u.Values[row]) + (meanU * meanV);

        double AA(int row) => Centred(a, meanA, a, meanA, row);
        double BB(int row) => Centred(b, meanB, b, meanB, row);
        double AB(int row) => Centred(a, meanA, b, meanB, row);
        (double aa, double bb, double ab) = (Mean(has, AA), Mean(has, BB), Mean(has, AB));
        string name = $"the correlation of {NameOf(a.Column)} with {NameOf(b.Column)}";
        return Judge(name, [a.Column, b.Column], has, Having([]), row =>
            AB(row) - (0.5 * ab * ((AA(row) / aa) + (BB(row) / bb)))
        );
    }

    /// <summary>Null where none of the rows that it describes lacks the statistic's values.</summary>
    private Finding? Judge(string statistic, int[] columns, bool[] has, bool[] among, Func<int, double> expected)
    {
        if (has.SequenceEqual(among))
        {
            return null;
        }

        double[] values = new double[_sample.Rows];
        Array.ForEach(_rows, row => values[row] = among[row] ? expected(row) : double.NaN);
        double inUse = Mean(has, row => values[row]);
        double inAll = Mean(among, row => values[row]);
        double Size(bool areUsed, double centre)
        {
            double[] units = new double[_sample.Units.Count];
            double[] own = [.. values.Select((value, row) => has[row] == areUsed ? value - centre : double.NaN)];
            _sample.Units.Write(new StoredInfluence(own, total: 1), 0, units);
            return Math.Sqrt(LongSpans.Dot(units, units));
        }

        (double used, double others) = (Size(areUsed: true, inUse), Size(areUsed: false, inAll));
        double error = used / _rows.Sum(row => has[row] ? _weights[row] : 0);
        return new(statistic, columns, Math.Abs(inAll - inUse) / error, others / double.Hypot(used, others));
    }

    /// <summary>A variable less its regression on the predictors, in the rows that have them all.</summary>
    private Score Residual(int column)
    {
        int[] design = [_completed[_rows[0]].Length - 1, .. _columns.Conditions, column];
        bool[] has = Having([column, .. _columns.Conditions]);
        double[] products =
        [
            .. from i in design from j in design select Mean(has, row => _completed[row][i] * _completed[row][j]),
        ];
        var cholesky = new Cholesky();
        double[] slopes = cholesky.Factor(products, design.Length, design.Length)
            ? cholesky.Regression(design.Length - 1)
            : new double[design.Length];
        return ScoreOf([(column, 1), .. design[..^1].Select((own, k) => (own, -slopes[k]))]);
    }

    private Score ScoreOf((int Column, double Factor)[] terms)
    {
        double[] values = new double[_sample.Rows];
        foreach ((int column, double factor) in terms)
        {
            Array.ForEach(_rows, row => values[row] += factor * _completed[row][column]);
        }

        return new(terms, values);
    }

    /// <summary>The expected product, given what the row has.</summary>
    private double Product(Score a, Score b, int row)
    {
        double product = a.Values[row] * b.Values[row];
        foreach ((int one, double onOne) in _completed.IsComplete(row) ? [] : a.Terms)
        {
            foreach ((int other, double onOther) in b.Terms)
            {
                product += onOne * onOther * _completed.Covariance(row, one, other);
            }
        }

        return product;
    }

    private bool[] Having(int[] columns)
    {
        bool[] has = Array.ConvertAll(_weights, weight => weight > 0);
        foreach (int column in columns)
        {
            for (int row = _sample.NextMissing(column, 0); row >= 0; row = _sample.NextMissing(column, row + 1))
            {
                has[row] = false;
            }
        }

        return has;
    }

    private double Mean(bool[] has, Func<int, double> value)
    {
        (double weight, double sum) = (0, 0);
        for (int row = 0; row < has.Length; row++)
        {
            (weight, sum) = has[row] ? (weight + _weights[row], sum + (_weights[row] * value(row))) : (weight, sum);
        }

        return sum / weight;
    }

    /// <summary>A sum of columns, of which the first names it, and its expectation in each row.</summary>
    private sealed record Score((int Column, double Factor)[] Terms, double[] Values)
    {
        public int Column => Terms[0].Column;
    }

    /// <summary>A statistic's bias and that estimate's standard deviation, both in standard errors.</summary>
    private sealed record Finding(string Statistic, int[] Columns, double Bias, double Noise);
}
