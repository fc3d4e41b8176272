using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Matrix.Screening;

/// <summary>A row's likelihood over all columns, averaged over its spread. It finds answers given at random.</summary>
internal sealed class RowLikelihood(ScoredRows rows, ResponseSpread spread)
{
    private const int Block = SequentialNormal.Block;
    private const int RowsOfTask = 32 * Block;

    // The ends of each level, and of a missing value after them.
    private readonly float[][] _lows = Array.ConvertAll(spread.Cuts, cuts =>
        (float[])[-SequentialNormal.Edge, .. cuts.Select(cut => (float)cut), -SequentialNormal.Edge]
    );
    private readonly float[][] _highs = Array.ConvertAll(spread.Cuts, cuts =>
        (float[])[.. cuts.Select(cut => (float)cut), SequentialNormal.Edge, SequentialNormal.Edge]
    );

    // To multiply a latent value by s is to divide its thresholds.
    private readonly float[][] _scales = Array.ConvertAll(spread.Spreads, s =>
        Array.ConvertAll(rows.Columns, column => rows.Margins[column]!.IsGrid ? 1 : (float)(1 / s))
    );

    /// <summary>Minus each row's log-likelihood, on a scale that its number of values hardly changes.</summary>
    public static double[] Scores(ScoredRows rows, MatrixMachine machine)
    {
        var likelihood = new RowLikelihood(rows, rows.Spread);
        double[] scores = new double[rows.Count];
        machine.ForEach((rows.Count + RowsOfTask - 1) / RowsOfTask, task =>
        {
            int first = task * RowsOfTask;
            int[] own = [.. Enumerable.Range(first, Math.Min(RowsOfTask, scores.Length - first))];
            likelihood.Write(own, scores.AsSpan(first));
        });

        // The mean is taken off: each value's entropy, and then what a value of such a row gains from the others.
        foreach (int column in rows.Columns)
        {
            LatentMargin margin = rows.Margins[column]!;
            double[] entropies = [.. Enumerable.Repeat(margin.Entropy, margin.Levels), 0];
            byte[] levels = rows.Levels[column];
            for (int row = 0; row < scores.Length; row++)
            {
                scores[row] += entropies[levels[row]];
            }
        }

        foreach ((int group, int[] own) in rows.Groups.Index())
        {
            Range simulated = rows.SimulatedOf(group);
            double gain = scores[simulated].Sum() / rows.Values[simulated].Average() / ScoredRows.Simulated;
            foreach (int row in (int[])[.. own, .. Enumerable.Range(simulated.Start.Value, ScoredRows.Simulated)])
            {
                scores[row] = ((gain * rows.Values[row]) - scores[row]) / Math.Sqrt(rows.Values[row]);
            }
        }

        return scores;
    }

    /// <summary>Writes the log-likelihood of each of these rows.</summary>
    public void Write(ReadOnlySpan<int> which, Span<double> logs)
    {
        var boxes = new SequentialNormal(rows.Regressions);
        float[] bySpread = new float[_scales.Length * Block];
        for (int first = 0; first < which.Length; first += Block)
        {
            ReadOnlySpan<int> block = which.Slice(first, Math.Min(Block, which.Length - first));
            Load(block, boxes);
            for (int node = 0; node < _scales.Length; node++)
            {
                boxes.Evaluate(_scales[node], bySpread.AsSpan(node * Block));
            }

            for (int i = 0; i < block.Length; i++)
            {
                logs[first + i] = _scales.Length == 1 ? bySpread[i] : LogOfMean(bySpread.AsSpan(i));
            }
        }
    }

    private void Load(ReadOnlySpan<int> block, SequentialNormal boxes)
    {
        for (int place = 0; place < rows.Columns.Length; place++)
        {
            int column = rows.Columns[place];
            (byte[] levels, float[] from, float[] to) = (rows.Levels[column], _lows[column], _highs[column]);
            Span<float> lows = boxes.Lows.AsSpan(place * Block, block.Length);
            Span<float> highs = boxes.Highs.AsSpan(place * Block, block.Length);
            for (int i = 0; i < block.Length; i++)
            {
                int level = levels[block[i]];
                (lows[i], highs[i]) = (from[level], to[level]);
            }
        }
    }

    private double LogOfMean(ReadOnlySpan<float> logs)
    {
        float largest = float.MinValue;
        for (int node = 0; node < _scales.Length; node++)
        {
            largest = float.MaxNative(largest, logs[node * Block]);
        }

        double mean = 0;
        for (int node = 0; node < _scales.Length; node++)
        {
            mean += spread.Weights[node] * MathF.Exp(logs[node * Block] - largest);
        }

        return largest + Math.Log(mean);
    }
}
