namespace Polyserial.Engine.Simulation;

/// <summary>A design or a sweep folder cannot be used. The message names the cause and the fix.</summary>
public sealed class SimulationException : Exception
{
    internal SimulationException(string message, Exception? cause = null)
        : base(message, cause) { }

    /// <summary>What is wrong with a key of the design, without its line; null for other faults.</summary>
    public string? Complaint { get; internal init; }

    /// <summary>Whether the folder lacks only repetitions, so <see cref="SweepOptions.Extend"/> would do.</summary>
    public bool CanExtend { get; internal init; }
}
