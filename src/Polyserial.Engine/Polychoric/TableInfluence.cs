using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Polychoric;

/// <summary>
/// How far a parameter of a finished fit moves for each unit of share added to a cell: J⁻¹ times the centred score. A
/// cell over its limit or in a level that was given up has a score of 0, because one more row there changes nothing.
/// </summary>
internal static class TableInfluence
{
    /// <summary>Writes it for every cell, with NaN for a missing value, and returns the standard error.</summary>
    public static double Write(PolychoricSolver solver, int parameter, Span<double> influence)
    {
        TableProblem problem = solver.Problem;
        TableEvaluation evaluation = problem.Evaluation;
        CrossTable table = problem.Table;
        Span<double> onScores = stackalloc double[evaluation.Stride],
            ofRows = stackalloc double[evaluation.Rows],
            ofColumns = stackalloc double[evaluation.Columns];
        double slope = 1 - (solver.Rho * solver.Rho);
        if (solver.Options.Estimator.Kind == EstimatorKind.TwoStep)
        {
            onScores[0] = parameter == 0 ? slope * slope / evaluation.Hessian[0] : 0;
            WriteMargin(evaluation, parameter, slope, 1, ofRows);
            WriteMargin(evaluation, parameter, slope, evaluation.Rows, ofColumns);
        }
        else
        {
            // The factor is in atanh ρ, and the scores are in ρ.
            onScores[parameter] = parameter == 0 ? slope : 1;
            solver.Search.Curvature.Solve(onScores);
            onScores[0] *= slope;
        }

        influence.Clear();
        ReadOnlySpan<double> scores = evaluation.Scores;
        for (int row = 0, next = 0; row < ofRows.Length; row++)
        {
            for (int column = 0; column < ofColumns.Length; column++, next += TableEvaluation.ScoresPerCell)
            {
                influence[(problem.First.Kept[row] * table.Width) + problem.Second.Kept[column]] =
                    (scores[next] * onScores[0])
                    + (scores[next + 1] * onScores[evaluation.RowPlace(row)])
                    + (scores[next + 2] * onScores[evaluation.RowPlace(row + 1)])
                    + (scores[next + 3] * onScores[evaluation.ColumnPlace(column)])
                    + (scores[next + 4] * onScores[evaluation.ColumnPlace(column + 1)])
                    + ofRows[row]
                    + ofColumns[column];
            }
        }

        return Centre(table, influence);
    }

    /// <summary>The covariance of ρ and the thresholds between the kept levels, row by row.</summary>
    public static double[] Covariance(PolychoricSolver solver)
    {
        TableProblem problem = solver.Problem;
        CrossTable table = problem.Table;
        (int Index, double Factor)[] occupied =
        [
            .. from row in problem.First.Present
            from column in problem.Second.Present
            where table.VarianceWeight(row, column) > 0
            select ((row * table.Width) + column, Math.Sqrt(table.VarianceWeight(row, column)) / table.Total),
        ];
        double[] influence = new double[table.Length];
        double[][] weighted = new double[problem.Evaluation.Size][];
        for (int parameter = 0; parameter < weighted.Length; parameter++)
        {
            Write(solver, parameter, influence);
            weighted[parameter] = Array.ConvertAll(occupied, cell => cell.Factor * influence[cell.Index]);
        }

        return [.. from one in weighted from other in weighted select LongSpans.Dot(one, other)];
    }

    /// <summary>
    /// The standard error of ρ from its scores alone, as if the model held and its thresholds were known.
    /// </summary>
    public static double PlainError(TableProblem problem)
    {
        ReadOnlySpan<double> scores = problem.Evaluation.Scores;
        double information = 0;
        double variance = 0;
        int next = 0;
        foreach (int row in problem.First.Kept)
        {
            foreach (int column in problem.Second.Kept)
            {
                double square = scores[next] * scores[next];
                information += problem.Table[row, column] * square;
                variance += problem.Table.VarianceWeight(row, column) * square;
                next += TableEvaluation.ScoresPerCell;
            }
        }

        return Math.Sqrt(variance) / information;
    }

    /// <summary>
    /// A two-step threshold moves by 1/φ(τ) for a row below it, and passes −J_ρτ/J_ρρ of that on to ρ.
    /// </summary>
    private static void WriteMargin(TableEvaluation table, int parameter, double slope, int first, Span<double> levels)
    {
        for (int k = levels.Length - 2; k >= 0; k--)
        {
            int place = first + k;
            double share =
                parameter == 0 ? -slope * table.Hessian[place * table.Stride] / table.Hessian[0]
                : parameter == place ? 1
                : 0;
            levels[k] = levels[k + 1] + (share / Normal.Density(table.At[place]));
        }
    }

    private static double Centre(CrossTable table, Span<double> influence)
    {
        int rows = table.First.Levels.Length;
        int width = table.Width;
        double mean = 0,
            variance = 0;
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < width - 1; column++)
            {
                mean += table[row, column] * influence[(row * width) + column];
            }
        }

        mean /= table.Total;
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < width - 1; column++)
            {
                double own = influence[(row * width) + column] - mean;
                influence[(row * width) + column] = own;
                variance += table.VarianceWeight(row, column) * own * own;
            }

            influence[(row * width) + width - 1] = double.NaN;
        }

        influence[(rows * width)..].Fill(double.NaN);
        return Math.Sqrt(variance) / table.Total;
    }
}
