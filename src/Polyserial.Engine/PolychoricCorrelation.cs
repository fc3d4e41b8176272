using Polyserial.Engine.Matrix;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine;

/// <summary>
/// Fits the polychoric model to two ordinal variables, on the calling thread. Bad options and weights throw; a table
/// that cannot be fitted gives a result whose status says why.
/// </summary>
public static class PolychoricCorrelation
{
    /// <summary>Fits two variables without missing values.</summary>
    /// <param name="first">Any integers whose order is the order of the levels.</param>
    /// <param name="second">The same for the other variable.</param>
    /// <param name="options">How to fit. The default is the robust estimator.</param>
    public static PolychoricFit Fit(
        ReadOnlySpan<int> first,
        ReadOnlySpan<int> second,
        PolychoricOptions? options = null
    ) => Fit(Pair(first.ToArray(), second.ToArray(), frequencies: []), options);

    /// <summary>Fits two ordinal columns, which may have missing values, weights and clusters.</summary>
    /// <param name="data">The two columns.</param>
    /// <param name="options">How to fit. The default is the robust estimator.</param>
    /// <param name="cancellation">Stops the fit, which takes long only with scores of levels.</param>
    public static PolychoricFit Fit(
        MatrixData data,
        PolychoricOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        options.Validate();
        if (data is not { Columns: [{ IsOrdinal: true }, { IsOrdinal: true }], Imputations.IsEmpty: true })
        {
            throw new ArgumentException("A polychoric fit takes two ordinal columns of one data set. Fit a matrix.");
        }

        var sample = MatrixSample.Of(data, Transform.None, cancellation);
        var table = CrossTable.Count(sample.Ordinal[0]!, sample.Ordinal[1]!, sample.Weights);
        var fitter = new TableFitter(options, isReference: false);
        TableFit fit = fitter.Fit([new(table)], cancellation)[0];
        var task = new PairTask(sample, 0, 1);
        MatrixOptions ofMatrix = new() { Interval = options.Interval, Confidence = options.Confidence };
        PairEstimate pair = PolychoricPairs.Estimate(task, fit, fitter, ofMatrix);
        double[] covariance =
            pair.StandardError is null ? [] : CellInfluence.Covariance(task, fit, fitter.Solver.Influences(fit));
        return new(fit, covariance)
        {
            Warnings = pair.Warnings,
            StandardError = pair.StandardError,
            Inference = pair.Inference,
        };
    }

    /// <summary>Fits a table of counts. An empty row or column is left out.</summary>
    /// <param name="counts">Whole numbers, with the first variable's levels as rows.</param>
    /// <param name="options">How to fit. The default is the robust estimator.</param>
    public static PolychoricFit FitTable(double[,] counts, PolychoricOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(counts);
        int[] rows = new int[counts.Length];
        int[] columns = new int[counts.Length];
        double[] frequencies = new double[counts.Length];
        for (int cell = 0; cell < counts.Length; cell++)
        {
            (rows[cell], columns[cell]) = Math.DivRem(cell, counts.GetLength(1));
            frequencies[cell] = counts[rows[cell], columns[cell]];
            if (!(frequencies[cell] >= 0 && double.IsInteger(frequencies[cell])))
            {
                throw new ArgumentException(
                    FormattableString.Invariant($"The table holds {frequencies[cell]}. Give whole counts of 0 or more.")
                );
            }
        }

        return Fit(Pair(rows, columns, frequencies), options);
    }

    private static MatrixData Pair(int[] first, int[] second, double[] frequencies) =>
        new(MatrixColumn.Ordinal("first", first), MatrixColumn.Ordinal("second", second)) { Frequencies = frequencies };
}
