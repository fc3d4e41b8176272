namespace Polyserial.Engine.Matrix.Screening;

/// <summary>
/// Scores a row by how rare its values are, less how well they agree in pairs. It finds wild numbers.
/// </summary>
/// <remarks>
/// The misfit is surprise − γ·agreement. At γ = 1 that is minus the pairwise log-likelihood, which mostly measures how
/// extreme a row is on the common factor. The γ of least variance takes that part out. For normal columns that are all
/// equally correlated it gives the Mahalanobis distance exactly, and unlike that distance it inverts no noisy matrix.
/// </remarks>
internal static class RowMisfits
{
    public static double[] Of(ScoredRows rows, MatrixMachine machine)
    {
        // Both have a mean of 0 under the model. The agreement becomes a mean over a value's partners, and both are
        // put on a scale that the number of values hardly changes.
        double[] misfits = Surprises(rows, machine.Cancellation);
        double[] agreements = Agreements(rows, machine);
        for (int row = 0; row < rows.Count; row++)
        {
            misfits[row] /= Math.Sqrt(rows.Values[row]);
            agreements[row] /= Math.Sqrt(rows.Values[row]) * (rows.Values[row] - 1);
        }

        foreach ((int group, int[] own) in rows.Groups.Index())
        {
            // No γ beyond the number of partners is a likelihood.
            Span<double> simulated = misfits.AsSpan(rows.SimulatedOf(group));
            ReadOnlySpan<double> theirs = agreements.AsSpan(rows.SimulatedOf(group));
            double spread = LongSpans.Dot(theirs, theirs);
            int mostPartners = own.Max(row => rows.Values[row]) - 1;
            double gamma = spread > 0 ? Math.Clamp(LongSpans.Dot(simulated, theirs) / spread, 1, mostPartners) : 1;
            LongSpans.AddScaled(simulated, -gamma, theirs);
            Array.ForEach(own, row => misfits[row] -= gamma * agreements[row]);
        }

        return misfits;
    }

    private static double[] Surprises(ScoredRows rows, CancellationToken cancellation)
    {
        double[] sums = new double[rows.Count];
        foreach (int column in rows.Columns)
        {
            cancellation.ThrowIfCancellationRequested();
            LatentMargin margin = rows.Margins[column]!;
            ReadOnlySpan<double> values = rows.Sample.Continuous[column].Span;
            byte[] levels = rows.Levels[column];
            for (int row = 0; row < sums.Length; row++)
            {
                if (levels[row] < margin.Levels)
                {
                    // The grid ends, and the surprise of a gross error must not.
                    double z = row < values.Length ? margin.Standardise(values[row]) : 0;
                    sums[row] += (Math.Abs(z) > 8 ? 0.5 * z * z : margin.Surprises[levels[row]]) - margin.MeanSurprise;
                }
            }
        }

        return sums;
    }

    private static double[] Agreements(ScoredRows rows, MatrixMachine machine)
    {
        int columns = rows.Sample.Columns;
        double[] WithLaterColumns(int first)
        {
            double[] sums = new double[rows.Count];
            var agreement = new PairAgreement();
            for (int second = first + 1; second < columns; second++)
            {
                machine.Cancellation.ThrowIfCancellationRequested();
                if (rows.Margins[first] is { } one && rows.Margins[second] is { } other
                    && rows.Pairs[PairOrder.IndexOf(first, second, columns)].Rho is not null)
                {
                    ReadOnlySpan<double> table = agreement.TableOf(one, other, rows.Matrix[(first * columns) + second]);
                    AddPair(table, other.Levels + 1, rows.Levels[first], rows.Levels[second], sums);
                }
            }

            return sums;
        }

        double[] all = new double[rows.Count];
        foreach ((int first, double[] sums) in machine.Map(columns - 1, rows.Count, WithLaterColumns).Index())
        {
            LongSpans.AddScaled(all, 1, sums);
            machine.Advance(columns - 1 - first);
        }

        return all;
    }

    private static void AddPair(ReadOnlySpan<double> table, int width, byte[] first, byte[] second, double[] sums)
    {
        for (int row = 0; row < sums.Length; row++)
        {
            sums[row] += table[(first[row] * width) + second[row]];
        }
    }
}
