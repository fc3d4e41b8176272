namespace Polyserial.Engine.Sem;

/// <summary>
/// What each missing value is expected to be, given the rest of its row. The EM algorithm fits a joint normal
/// distribution, whose moments are right where values are missing at random.
/// </summary>
internal sealed class NormalCompletion
{
    private const int MostSteps = 200;
    private const double Tolerance = 1e-4;

    // Added to each variance of about 1, so that a sum score beside its items does no harm.
    private const double Ridge = 1e-4;

    private readonly int _size;
    private readonly double[][] _rows;
    private readonly Pattern?[] _patternOf;

    /// <param name="columns">Standardised, with NaN for a missing value.</param>
    /// <param name="weights">A row of weight 0 is passed over.</param>
    /// <param name="cancellation">Stops the work.</param>
    public NormalCompletion(double[][] columns, double[] weights, CancellationToken cancellation)
    {
        // A last column of ones makes the means part of the second moments.
        _size = columns.Length + 1;
        _rows = [.. weights.Select((_, row) => (double[])[.. columns.Select(own => own[row]), 1])];
        _patternOf = new Pattern?[weights.Length];
        double total = weights.Sum();
        double[] ofComplete = new double[_size * _size];
        var patterns = new Dictionary<string, Pattern>();
        foreach (int row in Enumerable.Range(0, weights.Length).Where(row => weights[row] > 0))
        {
            int[] lacking = [.. Enumerable.Range(0, _size).Where(column => double.IsNaN(_rows[row][column]))];
            if (lacking.Length == 0)
            {
                AddSquare(ofComplete, weights[row] / total, _rows[row]);
                continue;
            }

            string key = string.Join(',', lacking);
            patterns.TryAdd(key, new(lacking, [], new double[lacking.Length * lacking.Length]));
            (_patternOf[row] = patterns[key]).Rows.Add(row);
        }

        double[] moments = [.. Enumerable.Range(0, _size * _size).Select(i => i % (_size + 1) == 0 ? 1.0 : 0)];
        double[] precision = new double[moments.Length];
        var cholesky = new Cholesky();
        double[] ridge = [.. Enumerable.Repeat(Ridge, columns.Length), 0];
        double change = 1;
        for (
            int step = 0;
            step < MostSteps && change > Tolerance && cholesky.Factor(moments, _size, _size, ridge);
            step++
        )
        {
            Invert(cholesky, precision, _size);
            double[] next = [.. ofComplete];
            foreach (Pattern pattern in patterns.Values)
            {
                cancellation.ThrowIfCancellationRequested();
                Expect(pattern, precision, cholesky);
                AddExpected(next, pattern, row => weights[row] / total);
            }

            change = next.Zip(moments, (now, before) => Math.Abs(now - before)).Max();
            moments = next;
            moments[^1] = 1;
        }
    }

    /// <summary>The row's values or their expectations, and then a 1.</summary>
    public ReadOnlySpan<double> this[int row] => _rows[row];

    public bool IsComplete(int row) => _patternOf[row] is null;

    /// <summary>The covariance of two columns' values, given those that the row has.</summary>
    public double Covariance(int row, int one, int other) =>
        _patternOf[row] is { Lacking: var lacking } pattern
        && lacking.AsSpan().IndexOf(one) is >= 0 and int i
        && lacking.AsSpan().IndexOf(other) is >= 0 and int j
            ? pattern.Covariance[(i * lacking.Length) + j]
            : 0;

    private static void Invert(Cholesky factor, double[] inverse, int size)
    {
        Array.Clear(inverse);
        for (int i = 0; i < size; i++)
        {
            inverse[i * (size + 1)] = 1;
            factor.Solve(inverse.AsSpan(i * size, size));
        }
    }

    /// <summary>Adds to the lower triangle, which is all that Cholesky reads.</summary>
    private void AddSquare(double[] moments, double weight, double[] row)
    {
        for (int i = 0; i < _size; i++)
        {
            LongSpans.AddScaled(moments.AsSpan(i * _size, i + 1), weight * row[i], row);
        }
    }

    /// <summary>
    /// With K the inverse of the moments, the missing part m of a row has the covariance C = (Kₘₘ)⁻¹ and the mean
    /// −C·Kₘₒ·xₒ. So the cost follows from the number of missing values, which is mostly small.
    /// </summary>
    private void Expect(Pattern pattern, double[] precision, Cholesky cholesky)
    {
        int[] lacking = pattern.Lacking;
        int count = lacking.Length;
        for (int i = 0; i < count * count; i++)
        {
            pattern.Covariance[i] = precision[(lacking[i / count] * _size) + lacking[i % count]];
        }

        cholesky.Factor(pattern.Covariance, count, count);
        Invert(cholesky, pattern.Covariance, count);
        double[] pulls = new double[count];
        foreach (int row in pattern.Rows)
        {
            double[] values = _rows[row];
            foreach (int column in lacking)
            {
                values[column] = 0;
            }

            for (int i = 0; i < count; i++)
            {
                pulls[i] = LongSpans.Dot(values, precision.AsSpan(lacking[i] * _size));
            }

            for (int i = 0; i < count; i++)
            {
                values[lacking[i]] = -Spans.Dot(pulls, pattern.Covariance.AsSpan(i * count));
            }
        }
    }

    private void AddExpected(double[] moments, Pattern pattern, Func<int, double> shareOf)
    {
        int[] lacking = pattern.Lacking;
        double share = pattern.Rows.Sum(shareOf);
        pattern.Rows.ForEach(row => AddSquare(moments, shareOf(row), _rows[row]));
        for (int i = 0; i < lacking.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                moments[(lacking[i] * _size) + lacking[j]] += share * pattern.Covariance[(i * lacking.Length) + j];
            }
        }
    }

    /// <summary>The rows that lack the same columns, and the covariance of those given the others.</summary>
    private sealed record Pattern(int[] Lacking, List<int> Rows, double[] Covariance);
}
