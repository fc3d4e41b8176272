namespace Polyserial.Engine.Simulation;

/// <summary>
/// Your own way to draw a sweep's data sets, in place of the design's distribution and contamination.
/// </summary>
public interface IDataGenerator
{
    /// <summary>
    /// Is stored with the sweep, which then resumes only under the same name. Change it when the draws change.
    /// </summary>
    string Name { get; }

    /// <summary>Draws one data set. Many threads call this at once; use no randomness but the stream's.</summary>
    /// <param name="condition">The factors, and the truth that estimates are compared with.</param>
    /// <param name="random">This repetition's stream.</param>
    /// <param name="x">Takes the continuous variable.</param>
    /// <param name="y">Takes the ordinal variable, with levels counted from 1.</param>
    void Generate(SimulationCondition condition, RandomSource random, Span<double> x, Span<int> y);
}
