namespace Polyserial.Kernels.Gpu;

/// <summary>The header of a plan that makes a batch of samples, all with the same number of rows.</summary>
internal static class BatchField
{
    public const int Samples = 0;
    public const int Rows = 1;
    public const int Levels = 2;

    /// <summary>A thread takes one segment of one sample's rows.</summary>
    public const int Segments = 3;

    /// <summary>Where the first sample's points go.</summary>
    public const int FirstPoint = 4;
    public const int SummaryLength = 5;

    /// <summary>How many of them each sample has.</summary>
    public const int Tallies = 6;

    // Only resamples have the rest.
    public const int Strata = 7;
    public const int Shifts = 8;

    /// <summary>The two halves of the seed, then those of the family.</summary>
    public const int Keys = 9;

    /// <summary>Where the resamples' numbers stand in the plan, after the segments.</summary>
    public const int Indexes = 13;

    /// <summary>The strata follow, by <see cref="StratumField"/>, and then the segments.</summary>
    public const int Count = 14;
}

internal static class StratumField
{
    public const int FirstRow = 0;
    public const int Rows = 1;

    /// <summary>The stream's counters that its draws take, if none is rejected.</summary>
    public const int FirstCounter = 2;
    public const int Counters = 3;
    public const int Count = 4;
}

internal static class SegmentField
{
    public const int FirstRow = 0;
    public const int Rows = 1;
    public const int Level = 2;
    public const int Count = 3;
}

/// <summary>
/// What the host learns of a sample that was placed on the device: these, then each level by <see cref="LevelField"/>,
/// then a resample's shifts.
/// </summary>
internal static class SummaryField
{
    /// <summary>
    /// Of the majority of raw rows. Their points are centred on it, and the scale is 0 where there is none.
    /// </summary>
    public const int Center = 0;
    public const int Scale = 1;

    /// <summary>1 where the sample's offsets are the running sum of its tallies.</summary>
    public const int IsScanned = 2;
    public const int Count = 3;
}

internal static class LevelField
{
    public const int Points = 0;

    /// <summary>The observations that the points stand for, and their sums of x and x².</summary>
    public const int Rows = 1;
    public const int First = 2;
    public const int Second = 3;
    public const int Min = 4;
    public const int Max = 5;

    /// <summary>The raw rows within the majority, and their sum of x.</summary>
    public const int InsideRows = 6;
    public const int InsideFirst = 7;
    public const int Count = 8;
}
