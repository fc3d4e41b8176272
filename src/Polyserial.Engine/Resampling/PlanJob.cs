using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Inference;
using Polyserial.Engine.Model;
using Polyserial.Engine.Optimizers;
using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Resampling;

/// <summary>Fits the full sample, and prepares what its resamples and its BCa intervals need.</summary>
internal sealed class PlanJob(BootstrapOptions options, long seed) : ISampleJob<FitRequest, BootstrapPlan>
{
    public const int MostParametricRows = 100_000_000;

    // The estimates that a bootstrap reports are those of a fit on its own.
    public bool NeedsDouble => true;

    public ItemSize SizeOf(FitRequest item) => FitJob.Instance.SizeOf(item);

    public void Prepare(FitRequest item, Workspace workspace)
    {
        FitJob.Load(item.Data, workspace);
        if (options.Mismatch(item.Data) is { } mismatch)
        {
            workspace.Sample.Defect = new(FitStatus.InvalidData, mismatch);
        }

        FitJob.AddFits(item, workspace);
    }

    public BootstrapPlan Collect(FitRequest item, Workspace workspace)
    {
        const double BytesPerRow = 60;
        int rows = item.Data.X.Length;
        MemoryBudget.Require(BytesPerRow * rows, $"Resamples of {rows:N0} rows", "Use fewer rows.");

        // The workspace goes on to other samples, so the plan gets its own, laid out the same.
        var sample = new Sample();
        int[] places = new int[rows];
        workspace.Scratch.Loader.Load(sample, item.Data, places);
        FitResult[] fits = FitJob.Instance.Collect(item, workspace);
        int[] sizes = [.. Enumerable.Range(0, sample.Categories).Select(sample.Points.Count)];
        Resampler? resampler =
            options.Method == ResamplingMethod.Parametric || workspace.Sample.Defect is not null
                ? null
                : new(item.Data, places, sizes, isStratified: options.Method == ResamplingMethod.Stratified);
        bool canDraw = resampler is null ? sample.N <= MostParametricRows : resampler.ClusterCount != 1;
        int[] usable = [.. Enumerable.Range(0, fits.Length).Where(i => canDraw && fits[i].IsUsable)];

        // Each figure of θ, and the point polyserial, has a value and a standard error in every resample.
        int figures = usable.Sum(i => fits[i].Estimate!.Values.Length + 1);
        MemoryBudget.Require(
            2.0 * sizeof(double) * figures * options.Resamples,
            $"{options.Resamples:N0} resamples of {figures:N0} figures",
            "Use fewer resamples."
        );
        FitDraws[] draws = [.. usable.Select(i => new FitDraws(fits[i], options.Resamples))];
        double[]? ofMl = null;
        foreach (
            (int fit, FitDraws own) in usable
                .Zip(draws)
                .OrderBy(pair => fits[pair.First].Estimator != Estimator.MaximumLikelihood)
        )
        {
            if (workspace.RunOf(fit) is { IsInterior: true } run)
            {
                UseInfluence(own, run.Problem, resampler, ref ofMl);
            }
        }

        return new(sample, fits, draws, resampler, options, seed, Resampler.StreamKey(places))
        {
            Rebuilder = usable.Length > 0 && Rebuilder.IsNeededFor(item.Data)
                ? new(item.Data, places, sample.Levels)
                : null,
            Transform = item.Data.Transform,
            DrawsPlainRows =
                options.Method is ResamplingMethod.Cases or ResamplingMethod.Stratified
                && item.Data.Weights.IsEmpty
                && !Rebuilder.IsNeededFor(item.Data),
        };
    }

    private static void UseInfluence(FitDraws draws, Problem fitted, Resampler? resampler, ref double[]? ofMl)
    {
        // Parametric resamples come from the model, so it is the model's skewness that counts.
        Problem problem = resampler is null
            ? new Population(draws.Estimate, fitted.Sample.N).Evaluate(draws.Fit.Estimator)
            : fitted;
        if (Influence.Of(problem) is not { } influence)
        {
            return;
        }

        double[][] values = [.. draws.Values.Select(_ => new double[problem.Sample.Points.X.Length])];
        influence.ForEachPoint(
            (point, onTheta) =>
            {
                for (int i = 0; i < onTheta.Length; i++)
                {
                    values[i][point] = onTheta[i];
                }

                values[draws.PointPolyserial][point] = Spans.Dot(onTheta, draws.PointPolyserialGradient);
            }
        );
        draws.LinearStart = resampler?.StartFrom(values[..draws.PointPolyserial]);
        double[] expected = resampler is null
            ? [.. problem.Sample.Points.Weights.ToArray().Select(weight => weight * fitted.Sample.N)]
            : [];
        for (int i = 0; i < values.Length; i++)
        {
            draws.Accelerations[i] = resampler is null
                ? Skewness.Acceleration(values[i], expected)
                : resampler.Acceleration(values[i]);
        }

        if (draws.Fit.Estimator == Estimator.MaximumLikelihood)
        {
            ofMl = values[Theta.Rho];
        }
        else if (ofMl is not null)
        {
            draws.DifferenceAcceleration = resampler?.Acceleration([
                .. values[Theta.Rho].Zip(ofMl, (own, ml) => own - ml),
            ]);
        }
    }
}
