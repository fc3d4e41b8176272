using Polyserial.Engine.Matrix;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Sem;

/// <summary>The columns of a model as a table of their own: the variables, and then the predictors.</summary>
internal sealed class ModelColumns
{
    private readonly int _inAll;

    /// <exception cref="ArgumentException">The scope names columns that cannot make a model.</exception>
    public ModelColumns(MatrixData table, ModelScope scope, Estimator estimator)
    {
        _inAll = table.Columns.Count;
        IEnumerable<int> all = Enumerable.Range(0, _inAll);
        IReadOnlyList<int> predictors =
            scope.Predictors ?? [.. all.Where(own => table.Columns[own].IsCovariate).Except(scope.Variables ?? [])];
        InTable = [.. scope.Variables ?? all.Except(predictors), .. predictors];
        BadArgument.ThrowIf(
            all.Intersect(InTable).Count() < InTable.Length,
            $"Each variable and predictor must be a column of the matrix, and be given once."
        );
        BadArgument.ThrowIf(
            InTable.Length < 2 || InTable.Length == predictors.Count,
            $"A model needs two variables, or a variable and a predictor."
        );
        Variables = [.. Enumerable.Range(0, InTable.Length - predictors.Count)];
        Predictors = [.. Enumerable.Range(Variables.Length, predictors.Count)];
        MatrixColumn[] columns = Array.ConvertAll(InTable, own => table.Columns[own]);
        Data = new([.. columns[..Variables.Length], .. columns[Variables.Length..].Select(AsNumbers)])
        {
            Frequencies = table.Frequencies,
            SamplingWeights = table.SamplingWeights,
            Clusters = table.Clusters,
            RowNumbers = table.RowNumbers,
        };

        bool AssumesNormality(MatrixColumn own) => own.IsOrdinal || (estimator.Alpha > 0 && !own.IsCovariate);
        Covariates = Variables.Any(own => AssumesNormality(columns[own]))
            ? Array.FindAll(Variables, own => columns[own].IsCovariate)
            : [];
    }

    public MatrixData Data { get; }

    /// <summary>Each column's place in the whole table.</summary>
    public int[] InTable { get; }

    public int[] Variables { get; }

    public int[] Predictors { get; }

    /// <summary>
    /// The variables that are covariates, where another's fit assumes normality. That can hold only given them, so they
    /// are predictors at first, and <see cref="Moments.Joined"/> then makes variables of them.
    /// </summary>
    public int[] Covariates { get; }

    /// <summary>What the other variables are regressed on. A row needs all of these.</summary>
    public int[] Conditions => field ??= [.. Predictors, .. Covariates];

    /// <summary>The place of two columns' entry among the whole table's.</summary>
    public int PlaceInTable(int one, int other) => PairOrder.IndexOf(InTable[one], InTable[other], _inAll);

    private static MatrixColumn AsNumbers(MatrixColumn column)
    {
        if (!column.IsOrdinal)
        {
            return column;
        }

        var codes = OrdinalCodes.Of($"'{column.Name}'", column.Codes.Span, column.MissingLevel);
        Remedy declare = Remedy.Aside(Setting.Covariates, column.Name);
        BadArgument.ThrowIf(
            codes.Levels.Length > 2,
            $"'{column.Name}' is ordinal. To be a predictor, it must be a covariate{declare}."
        );
        double[] dummy = Array.ConvertAll(codes.Ranks, rank => rank < codes.Levels.Length ? rank : double.NaN);
        return MatrixColumn.Covariate(column.Name, dummy);
    }
}
