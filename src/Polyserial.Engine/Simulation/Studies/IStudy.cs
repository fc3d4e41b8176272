using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation.Studies;

/// <summary>All that a sweep knows of the study that it runs.</summary>
internal interface IStudy
{
    /// <summary>
    /// Differs wherever the results would, seed and repetitions aside. Stored sweeps depend on it, so its form never
    /// changes.
    /// </summary>
    string Signature { get; }

    /// <summary>What is stored of each fit.</summary>
    PartColumns Columns { get; }

    /// <summary>The time that a row of a repetition takes, where one polyserial fit of it counts 1.</summary>
    double CostOfRow { get; }

    /// <summary>Refuses a back end or a precision that would have no effect.</summary>
    void Check(ExecutionOptions execution);

    void Draw(SimulationCondition condition, int repetition, DrawnTable table);

    /// <summary>Writes the repetitions' fits into their rows, and returns the blocks in order as they end.</summary>
    IEnumerable<Block<Repetition>> Fit(IEnumerable<Block<Repetition>> blocks, StudyRun run);

    /// <summary>The true correlation of each entry, and the true point polyserial where it is known.</summary>
    (double[] Rhos, double? PointPolyserial) Truth(SimulationCondition condition);
}

/// <summary>Where repetitions are fitted, and how many there are in all, which decides if a GPU is worth it.</summary>
internal sealed record StudyRun(
    Driver Driver,
    ExecutionOptions Execution,
    long Repetitions,
    CancellationToken Cancellation
);
