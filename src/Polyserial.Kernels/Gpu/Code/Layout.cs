namespace Polyserial.Kernels.Gpu;

/// <summary>
/// The header of a plan. After it come the tables of the samples, the requests' <see cref="RequestField"/>s, and the
/// <see cref="RequestQueue"/>s.
/// </summary>
internal static class PlanField
{
    /// <summary>For each queue, how many requests have been taken from it, and how many were ever added.</summary>
    public const int Heads = 0;
    public const int Tails = RequestQueue.Count;

    /// <summary>The <see cref="Round"/> under way.</summary>
    public const int RoundQueue = 2 * RequestQueue.Count;
    public const int RoundFirst = RoundQueue + 1;
    public const int RoundCount = RoundQueue + 2;

    public const int Requests = RoundQueue + 3;

    /// <summary>The most requests that a round's memory holds.</summary>
    public const int Capacity = Requests + 1;

    /// <summary>The most levels of any sample, and the most threads that its points take.</summary>
    public const int Levels = Requests + 2;
    public const int DataThreads = Requests + 3;

    /// <summary>Where the requests and the queues start, and the length of a queue, which is a power of 2.</summary>
    public const int FirstRequest = Requests + 4;
    public const int FirstQueue = Requests + 5;
    public const int QueueLength = Requests + 6;

    public const int Rungs = Requests + 7;

    /// <summary>Where the grids end among the points.</summary>
    public const int FirstPoint = Requests + 8;

    // Only searches have the rest.
    public const int Samples = Requests + 9;

    /// <summary>1 where a search may end on rough sums.</summary>
    public const int MayEndRough = Samples + 1;

    /// <summary>The rows of the resamples' parent. For other samples it is 0, and so is the rest.</summary>
    public const int ParentRows = Samples + 2;
    public const int Strata = Samples + 3;

    /// <summary>The parent's fits, and the rows of their linear starts.</summary>
    public const int Estimates = Samples + 4;
    public const int Shifts = Samples + 5;

    /// <summary>The runs of counters that one resample takes, if no draw is rejected.</summary>
    public const int Runs = Samples + 6;

    /// <summary>The two halves of the seed, then those of the family.</summary>
    public const int Keys = Samples + 7;
    public const int Count = Keys + 4;
}

/// <summary>
/// Requests wait for their evaluation in one of three queues, so that the threads of a warp do alike.
/// </summary>
internal static class RequestQueue
{
    public const int Rough = 0;

    /// <summary>Rough, with outer products. A rough round takes the longer of these two.</summary>
    public const int RoughAndLast = 1;
    public const int Precise = 2;
    public const int Count = 3;
}

/// <summary>
/// A request's integers. Each field stands for all requests in turn, so that neighbours read neighbours.
/// </summary>
internal static class RequestField
{
    /// <summary>Only a search has these three, and the host gives it no others.</summary>
    public const int Sample = 0;
    public const int Solver = 1;

    /// <summary>
    /// For raw rows a <see cref="RowStart"/>, and for a resample which of the parent's fits it repeats.
    /// </summary>
    public const int Start = 2;

    public const int Need = 3;
    public const int Categories = 4;
    public const int Control = 5;
    public const int Evaluations = 6;

    /// <summary>Each category follows, by <see cref="CategoryField"/>.</summary>
    public const int Count = 7;
}

internal static class CategoryField
{
    public const int X = 0;

    /// <summary>Among the points; for a resample, among the codes.</summary>
    public const int Weights = 1;

    /// <summary>0 where all of the category's points share one weight; else 1.</summary>
    public const int WeightStep = 2;
    public const int Points = 3;

    /// <summary>Counted from the request's first thread.</summary>
    public const int FirstThread = 4;
    public const int Threads = 5;
    public const int Count = 6;
}

/// <summary>A request's doubles, which stand as its integers do.</summary>
internal static class ParameterField
{
    public const int Alpha = 0;

    /// <summary>1/√(1 + α), by which a Hermite rule is stretched.</summary>
    public const int Spread = 1;
    public const int PerSigma = 2;

    // Only a search has these five.
    public const int LeastSigma = 3;
    public const int PointSigma = 4;
    public const int Value = 5;
    public const int StepSize = 6;
    public const int StepLength = 7;

    /// <summary>Where it asks. A search's best point so far follows, and then the step from there.</summary>
    public const int Psi = 8;
}

/// <summary>A rung of the ladder of grids. These start the points.</summary>
internal static class RungField
{
    public const int Steepest = 0;

    /// <summary>Where its nodes stand, which their weights follow.</summary>
    public const int Rule = 1;
    public const int Nodes = 2;
    public const int Count = 3;
}

/// <summary>A sample of raw rows. One more follows the last, to say where the rows end.</summary>
internal static class SampleField
{
    public const int FirstRow = 0;

    /// <summary>The code of its lowest level.</summary>
    public const int Lowest = 1;

    /// <summary>If the device draws it: where its model stands in the source, and the index of its stream.</summary>
    public const int Model = 2;
    public const int Stream = 3;
    public const int Count = 4;
}

/// <summary>
/// Resamples have a table of the parent's levels, one of its strata, and then each resample's number.
/// </summary>
internal static class ParentField
{
    public const int FirstRow = 0;
    public const int Rows = 1;

    /// <summary>A level's first thread, or a stratum's first run of counters.</summary>
    public const int First = 2;
    public const int Count = 3;
}

/// <summary>Which parameters a search moves, and which covariance goes with it.</summary>
internal enum Solver
{
    /// <summary>All parameters, and the sandwich.</summary>
    Robust,

    /// <summary>β and the cuts, and the sandwich.</summary>
    Likelihood,

    /// <summary>β and the cuts, and the inverse of the scores' outer product.</summary>
    LikelihoodWithOpg,
}

internal enum RowStart
{
    ShortestHalf,
    Moments,
}

/// <summary>All that comes back of a search.</summary>
internal static class SolutionField
{
    public const int Objective = 0;

    /// <summary>0 where it did not plainly converge, and the other fields hold anything.</summary>
    public const int Evaluations = 1;

    /// <summary>What was taken off every x.</summary>
    public const int Center = 2;

    /// <summary>A bit for each level that occurs.</summary>
    public const int Levels = 3;

    /// <summary>The rows outside the commonest level.</summary>
    public const int MinorRows = 4;

    /// <summary>After it comes N times the covariance of θ: its lower triangle, row by row.</summary>
    public const int Psi = 5;

    [MethodImpl(AggressiveInlining)]
    public static int Count(int size) => Psi + size + (size * (size + 1) / 2);
}
