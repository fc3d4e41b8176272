using Polyserial.Engine.Batching;
using Polyserial.Engine.Resampling;
using Polyserial.Engine.Simulation.Designs;
using Polyserial.Engine.Simulation.Generation;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Simulation.Studies;

/// <summary>Those methods of a polyserial study that fit the same sample, with the same number of resamples.</summary>
internal sealed class PolyserialPass(SimulationDesign design, PolyserialStudy study, int[] indexes)
{
    private readonly FitRecorder _recorder = new(design);

    public FitMethod[] Methods { get; } = Array.ConvertAll(indexes, index => design.Methods[index]);

    public void Draw(SimulationCondition condition, int repetition, Span<double> x, Span<int> y)
    {
        study.Draw(condition, repetition, x, y);

        // A generator's x that has no logarithm must fail the fit, as an infinite one does.
        if (Transforms.Apply(Methods[0].Transform, x, [], areFrequencies: false) is >= 0 and int row)
        {
            x[row] = double.NegativeInfinity;
        }
    }

    /// <summary>What <see cref="Draw"/> draws from; null where only the host can draw it.</summary>
    public RowModel? ModelOf(SimulationCondition condition) =>
        design.Generator is null && Methods[0].Transform == Transform.None
            ? VersionOneDraws.ModelOf(condition, design.Seed)
            : null;

    /// <summary>Writes the row of one of these methods.</summary>
    public void Record(Repetition item, int method, FitResult fit)
    {
        var figures = new EntryFit(fit.Status, fit.Estimate?.Rho, fit.StandardErrors?.Rho, fit.Interval);
        _recorder.Record(item, indexes[method], fit, figures);
    }

    public IEnumerable<Block<Repetition>> Fit(IEnumerable<Block<Repetition>> blocks, StudyRun run) =>
        Methods[0].Resamples > 0
            ? Resample(blocks, run)
            : run.Driver.Run(
                new RepetitionJob(this),
                (link, precision) => new RepetitionOffloader(this, link, precision),
                blocks,
                run.Repetitions,
                run.Cancellation
            );

    /// <summary>Each repetition is bootstrapped as its data alone would be, with the design's seed.</summary>
    private IEnumerable<Block<Repetition>> Resample(IEnumerable<Block<Repetition>> blocks, StudyRun run)
    {
        Estimator[] estimators = [.. Methods.Select(method => method.Estimator).Distinct()];
        var options = new BootstrapOptions
        {
            Resamples = Methods[0].Resamples,
            Seed = design.Seed,
            Fit = Methods[0].Options,
            Execution = run.Execution,
        };
        Queue<Block<Repetition>> begun = [];
        IEnumerable<FitRequest> Requests()
        {
            foreach (Block<Repetition> block in blocks)
            {
                begun.Enqueue(block);
                for (int i = 0; i < block.Count; i++)
                {
                    DataSet data = design.Draw(block.First.Condition.Index, block.First.Index + i);
                    yield return new(data.Transformed(Methods[0].Transform), estimators);
                }
            }
        }

        int place = 0;
        var all = BootstrapRun.Of(Requests(), options, run.Driver, progress: null, run.Cancellation, run.Repetitions);
        foreach (BootstrapResult[] results in all)
        {
            foreach ((int index, FitMethod method) in indexes.Zip(Methods))
            {
                BootstrapResult own = results[Array.IndexOf(estimators, method.Estimator)];
                var figures = new EntryFit(own.Fit.Status, own.Fit.Estimate?.Rho, null, null) { Resampled = own.Rho };
                _recorder.Record(begun.Peek().First.After(place), index, own.Fit, figures.For(method));
            }

            if (++place == begun.Peek().Count)
            {
                place = 0;
                yield return begun.Dequeue();
            }
        }
    }
}
