namespace Polyserial.Engine.Matrix;

/// <summary>A pair of a sample's columns. For a resample, <paramref name="Parent"/> is the fit to start from.</summary>
internal sealed record PairTask(MatrixSample Sample, int First, int Second, PairFit? Parent = null)
{
    public int Index => PairOrder.IndexOf(First, Second, Sample.Columns);

    public PairKind Kind =>
        (Sample.Ordinal[First], Sample.Ordinal[Second]) switch
        {
            (null, null) => PairKind.Pearson,
            (not null, not null) => PairKind.Polychoric,
            _ => PairKind.Polyserial,
        };

    /// <summary>The continuous column of a polyserial pair.</summary>
    public int X => Sample.Ordinal[First] is null ? First : Second;

    /// <summary>The ordinal column of a polyserial pair.</summary>
    public int Y => First + Second - X;

    /// <summary>The result, once the task is done.</summary>
    public PairFit? Fit { get; init; }

    /// <summary>All that a resample keeps of its result: ρ, where there is one.</summary>
    public double? Draw { get; init; }
}
