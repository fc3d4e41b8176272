using Polyserial.Engine.Batching;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation;

/// <summary>One data set of a condition, and its place among those whose fits go to the same rows.</summary>
internal readonly record struct Repetition(SimulationCondition Condition, PartRows Rows, int Index, int Place)
    : IConsecutive<Repetition>
{
    public Repetition After(int steps) => new(Condition, Rows, Index + steps, Place + steps);
}
