namespace Polyserial.Kernels.Gpu;

internal static class CategoryField
{
    public const int X = 0;
    public const int Weights = 1;

    /// <summary>0 where all of the category's points share one weight; else 1.</summary>
    public const int WeightStep = 2;
    public const int Points = 3;

    /// <summary>Counted from the request's first data thread.</summary>
    public const int FirstThread = 4;
    public const int Threads = 5;
    public const int Count = 6;
}

/// <summary>
/// The threads of a round stand in four ranges, so that those of a warp do alike. Each has a column of partial sums.
/// </summary>
internal static class ThreadRange
{
    public const int RoughData = 0;
    public const int PreciseData = 2;

    /// <summary>Added to a range of data threads, it gives the range of their grids' threads.</summary>
    public const int Grid = 1;
    public const int Count = 4;
}

/// <summary>The header of a round's plan. The requests follow it.</summary>
internal static class RoundField
{
    /// <summary>The first column of each <see cref="ThreadRange"/>.</summary>
    public const int FirstColumn = 0;

    /// <summary>The length of a row of partial sums.</summary>
    public const int Width = ThreadRange.Count;
    public const int Requests = Width + 1;
    public const int Count = Width + 2;
}

internal static class RequestField
{
    /// <summary>For each <see cref="ThreadRange"/>, the threads of the requests before this one.</summary>
    public const int FirstThread = 0;
    public const int FirstSum = ThreadRange.Count;
    public const int FirstAnswer = FirstSum + 1;
    public const int FirstParameter = FirstSum + 2;
    public const int FirstCategory = FirstSum + 3;
    public const int Categories = FirstSum + 4;
    public const int DataRange = FirstSum + 5;
    public const int Need = FirstSum + 6;
    public const int Rule = FirstSum + 7;
    public const int Nodes = FirstSum + 8;

    /// <summary>Grid threads for each category: 0 at α = 0, 1 for a Hermite rule, 3 for panels.</summary>
    public const int Panels = FirstSum + 9;
    public const int Solver = FirstSum + 10;
    public const int Count = FirstSum + 11;
}

internal static class ParameterField
{
    public const int Alpha = 0;
    public const int PerSigma = 1;
    public const int Psi = 2;
}

/// <summary>Which parameters a request's step moves, and which covariance goes with it.</summary>
internal enum Solver
{
    /// <summary>All parameters, and the sandwich.</summary>
    Robust,

    /// <summary>β and the cuts, and the sandwich.</summary>
    Likelihood,

    /// <summary>β and the cuts, and the inverse of the scores' outer product.</summary>
    LikelihoodWithOpg,
}

/// <summary>The answer to a request that is solved on the device.</summary>
internal static class SolutionField
{
    public const int Objective = 0;

    /// <summary>Infinite where there is no step, or a cut is flat.</summary>
    public const int Damping = 1;

    /// <summary>The change of the objective that the step promises.</summary>
    public const int Gain = 2;

    /// <summary>
    /// After it, with outer products, comes N times the covariance of θ, whose first entry is 0 if it is singular; and
    /// then how much the step and the covariance can magnify rounding.
    /// </summary>
    public const int Step = 3;

    public static int Count(int size, Need need) => Step + size + (need == Need.OuterProducts ? (size * size) + 1 : 0);
}
