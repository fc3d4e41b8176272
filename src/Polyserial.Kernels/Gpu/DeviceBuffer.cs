namespace Polyserial.Kernels.Gpu;

/// <summary>The buffers that every kernel takes, in this order.</summary>
internal enum DeviceBuffer
{
    /// <summary>Doubles that stay: the grids, then each sample's x and weights.</summary>
    Points,

    /// <summary>Integers that stay: each sample's categories, by <see cref="CategoryField"/>.</summary>
    Categories,

    /// <summary>
    /// Integers of one launch: <see cref="LaunchField"/>, then each request by <see cref="RequestField"/>.
    /// </summary>
    Plan,

    /// <summary>Doubles of one launch: each request's <see cref="ParameterField"/>.</summary>
    Parameters,

    /// <summary>Each thread's sums, slot by slot, so that neighbouring threads write neighbouring doubles.</summary>
    Partials,

    /// <summary>Each request's data sums, integral and, where it asked, outer products.</summary>
    Sums,
}

internal static class CategoryField
{
    public const int X = 0;
    public const int Weights = 1;
    public const int Points = 2;

    /// <summary>Counted from the request's first data thread.</summary>
    public const int FirstThread = 3;
    public const int Threads = 4;

    /// <summary>0 where all of the category's points share one weight, which then travels once; else 1.</summary>
    public const int WeightStep = 5;
    public const int Count = 6;
}

internal static class LaunchField
{
    public const int Requests = 0;
    public const int DataThreads = 1;

    /// <summary>The length of a row of partials: data threads, then grid threads.</summary>
    public const int AllThreads = 2;
    public const int Count = 3;
}

internal static class RequestField
{
    public const int FirstDataThread = 0;
    public const int FirstGridThread = 1;
    public const int FirstSum = 2;
    public const int FirstCategory = 3;
    public const int Categories = 4;
    public const int Parameters = 5;
    public const int Need = 6;
    public const int Rule = 7;
    public const int Nodes = 8;

    /// <summary>Grid threads for each category: 0 at α = 0, 1 for a Hermite rule, 3 for panels.</summary>
    public const int Panels = 9;
    public const int Count = 10;
}

internal static class ParameterField
{
    public const int Alpha = 0;
    public const int PerSigma = 1;

    /// <summary>1/√(1+α).</summary>
    public const int Spread = 2;
    public const int Psi = 3;
}
