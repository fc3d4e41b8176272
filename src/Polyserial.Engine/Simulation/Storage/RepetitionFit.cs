namespace Polyserial.Engine.Simulation.Storage;

/// <summary>
/// One fit of one repetition: a row of a part. As objects, the rows under way would keep the garbage
/// collector busy, which stops every thread.
/// </summary>
internal struct RepetitionFit
{
    public int Cell { get; set; }

    public int Repetition { get; set; }

    public FitStatus Status { get; set; }

    public double? Rho { get; set; }

    public double? StandardError { get; set; }

    public double? Lower { get; set; }

    public double? Upper { get; set; }

    public double? PointPolyserial { get; set; }

    public double? Mu { get; set; }

    public double? Sigma2 { get; set; }

    /// <summary>Empty where a level was not drawn.</summary>
    public ReadOnlyMemory<double> Thresholds { get; set; }

    /// <summary>Between the estimated and the true θ, in degrees; null where a level was not drawn.</summary>
    public double? Angle { get; set; }

    public double? Objective { get; set; }

    public bool UsedFallback { get; set; }

    public int Evaluations { get; set; }

    public string Backend { get; set; }
}
