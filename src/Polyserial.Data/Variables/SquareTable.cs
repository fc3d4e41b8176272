using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Refuses a correlation or covariance matrix, whose rows would pass for a few respondents.</summary>
internal sealed class SquareTable(int columnCount)
{
    private const int LeastRows = 3;

    private readonly List<double[]> _numeric = [];

    public void Watch(Column column)
    {
        if (column.Cells.Length <= columnCount && column.Texts.Count == 0)
        {
            _numeric.Add(column.Cells);
        }
    }

    public void Check()
    {
        int size = _numeric.FirstOrDefault()?.Length ?? 0;

        // Row numbers, means or standard deviations may stand before the matrix.
        if (size < LeastRows || _numeric.Count < size || !IsCovariance(_numeric[^size..]))
        {
            return;
        }

        string what = _numeric[^1][^1] == 1 ? "correlation" : "covariance";
        throw new InputException(
            $"The table is a {what} matrix of {size} variables, from which nothing can be estimated. "
                + "Give the data itself, with a row for each observation."
        );
    }

    /// <summary>One triangle may be blank.</summary>
    private static bool IsCovariance(List<double[]> matrix)
    {
        bool hasFractions = false;
        for (int i = 0; i < matrix.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double entry = double.IsNaN(matrix[i][j]) ? matrix[j][i] : matrix[i][j];
                bool isPossible = matrix[i][i] > 0 && entry * entry <= matrix[i][i] * matrix[j][j];
                if (!isPossible || Math.Abs(entry - matrix[j][i]) > 1e-6 * Math.Abs(entry))
                {
                    return false;
                }

                hasFractions |= !double.IsInteger(entry);
            }
        }

        return hasFractions;
    }
}
