using Polyserial.Data;
using Polyserial.Data.Variables;

namespace Polyserial.Operations;

/// <summary>The matrices of many data sets with the same columns. Each is let go once its figures are noted.</summary>
internal static class MatrixBatch
{
    /// <param name="first">The first data set, which settles the columns and their kinds.</param>
    /// <param name="sets">Every data set, with those columns.</param>
    /// <param name="ofLater">For each, what was found in reading it, if it is not the first.</param>
    /// <param name="options">How to fit each.</param>
    /// <param name="word">The front end's way to word a message.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Fields Fit(
        LoadedColumns first,
        IEnumerable<MatrixData> sets,
        Warning[]?[] ofLater,
        MatrixOptions options,
        Func<Phrase, string> word,
        CancellationToken cancellation
    )
    {
        ColumnGroup columns = first.Groups.First();
        int count = ofLater.Length,
            size = columns.Variables.Count,
            pairs = size * (size - 1) / 2;
        MemoryBudget.Require(
            200.0 * count * pairs,
            $"The entries of {count:N0} matrices of {size:N0} columns",
            $"Fit fewer data sets in one call."
        );
        var table = new ColumnTable<ShownPair>(MatrixFields.OfPair(options), count * pairs);
        var digest = new WarningDigest("data sets", mostInFull: 1, "");
        foreach ((int set, CorrelationMatrix matrix) in MixedCorrelation.FitMany(sets, options, cancellation).Index())
        {
            var result = new MatrixResult(columns, matrix, word);
            foreach (PairFit pair in matrix.Pairs)
            {
                table.Add(new(result, pair));
            }

            foreach (Warning warning in matrix.Warnings.Concat(ofLater[set] ?? []).DistinctBy(warning => warning.Code))
            {
                digest.Add(warning.Code, subject: null, BatchTable.TextOf(warning, set + 1));
            }
        }

        Fields entries = table.Fields;
        long[] setOfRow = [.. Enumerable.Range(0, count * pairs).Select(row => (long)(row / pairs))];
        IEnumerable<Warning> ofInput =
            InputWarnings.Digest(first.CodedWarnings.Concat(columns.Warnings).Where(IsOfKind), "");
        return new()
        {
            MatrixFields.OfOptions.Record(Outlet.Host, options),
            MatrixFields.OfColumns(columns.Variables),
            { "left_out", MatrixFields.OfLeftOut([.. first.Columns.Where(column => column.IsLeftOut)], word) },
            { "count", count },
            { "correlation", Squares(entries.Numbers("rho"), size, diagonal: 1) },
            { "se", Squares(entries.Numbers("se"), size, diagonal: 0) },
            { "pairs", new Fields { { "set", setOfRow }, entries } },
            ShownWarnings.Of([.. ofInput, .. digest.Warnings], word).Fields,
        };
    }

    /// <summary>A bootstrap's resamples as matrices, one after the other.</summary>
    /// <param name="draws">A row for each resample, and a column for each pair.</param>
    /// <param name="repairs">Whether one that is not positive definite gives way to the nearest that is.</param>
    /// <param name="threads">The cores to use, and what stops the work.</param>
    public static double[] Resamples(NumberGrid draws, bool repairs, ParallelOptions threads)
    {
        int size = (int)Math.Round(0.5 + Math.Sqrt(0.25 + (2.0 * draws.Columns)));
        BadArgument.ThrowIf(size * (size - 1) / 2 != draws.Columns, $"`draws` must have a column for each pair.");
        MemoryBudget.Require(16.0 * draws.Rows * size * size, $"{draws.Rows:N0} matrices", $"Draw fewer resamples.");
        double[] entries = new double[draws.Rows * draws.Columns];
        for (int i = 0; i < entries.Length; i++)
        {
            entries[i] = draws.Entry(i / draws.Columns, i % draws.Columns) ?? double.NaN;
        }

        double[] squares = Squares(entries, size, diagonal: 1);
        Parallel.For(0, repairs ? draws.Rows : 0, threads, draw =>
            MixedCorrelation.Repair(squares.AsSpan(draw * size * size, size * size), threads.CancellationToken)
        );
        return squares;
    }

    /// <summary>What the first set's columns were taken for holds for all. Its levels and codes are its own.</summary>
    private static bool IsOfKind(Warning warning) =>
        warning.Code is not ("sparse_level" or "absent_level" or "missing_code_not_found");

    /// <summary>Symmetric matrices, one after the other, from the entries of each in the order of its pairs.</summary>
    private static double[] Squares(double[] entries, int size, double diagonal)
    {
        int count = entries.Length / (size * (size - 1) / 2);
        double[] squares = new double[count * size * size];
        for (int matrix = 0, next = 0; matrix < count; matrix++)
        {
            Span<double> square = squares.AsSpan(matrix * size * size, size * size);
            for (int i = 0; i < size; i++)
            {
                square[(i * size) + i] = diagonal;
                for (int j = i + 1; j < size; j++)
                {
                    square[(i * size) + j] = square[(j * size) + i] = entries[next++];
                }
            }
        }

        return squares;
    }
}
