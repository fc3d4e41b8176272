using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Model;
using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Resampling;

/// <summary>Draws a resample and refits it, starting from the full-sample estimates.</summary>
internal sealed class ResampleJob : ISampleJob<Resample, Resample>
{
    public static ResampleJob Instance { get; } = new();

    public ItemSize SizeOf(Resample item) =>
        new(
            item.FitCount == 0 ? 0
                : item.Plan.Resampler is null ? (int)item.Plan.Sample.N
                : item.Plan.Sample.Points.X.Length,
            Math.Max(item.FitCount, 1)
        );

    public void Prepare(Resample item, Workspace workspace)
    {
        if (item.FitCount == 0)
        {
            return;
        }

        Sample sample = workspace.Sample;
        ReadOnlySpan<double> counts = Draw(item, workspace);
        int size = sample.Defect is null ? Psi.Length(sample.Categories) : 0;
        Span<double> theta = stackalloc double[size],
            start = stackalloc double[size];
        foreach (FitDraws draws in item.Plan.Usable.AsSpan(item.FirstFit, item.FitCount))
        {
            if (size > 0)
            {
                draws.WriteStart(sample.Levels, theta);
                if (size == draws.Estimate.Values.Length)
                {
                    draws.LinearStart?.Move(theta, counts);
                }

                Theta.ToPsi(theta, sample.Center, start);
            }

            workspace.Add(draws.Fit.Estimator, draws.Fit.Options, start);
        }
    }

    public Resample Collect(Resample item, Workspace workspace)
    {
        for (int i = 0; i < item.FitCount; i++)
        {
            item.Plan.Usable[item.FirstFit + i].Record(item.Index, workspace.Numbers(i));
        }

        return item;
    }

    /// <summary>Returns how often each of the parent's points was drawn; nothing for a parametric resample.</summary>
    private static ReadOnlySpan<double> Draw(Resample item, Workspace workspace)
    {
        RandomSource random = item.Plan.StreamOf(item.Index);
        Scratch scratch = workspace.Scratch;
        Rebuilder? rebuilder = item.Plan.Rebuilder;
        if (item.Plan.Resampler is { } resampler)
        {
            Span<double> counts = scratch.Doubles(resampler.Points);
            resampler.Draw(random, counts, scratch.Integers(resampler.Points));
            if (rebuilder is null)
            {
                Reweighting.Fill(workspace.Sample, item.Plan.Sample, counts, resampler.UnitWeights);
            }

            rebuilder?.Load(counts, workspace);
            return counts;
        }

        ModelParameters model = item.Plan.Usable[item.FirstFit].Estimate;
        Span<double> x = scratch.Doubles((int)item.Plan.Sample.N);
        Span<int> y = scratch.Integers(x.Length);
        ModelGenerator.DrawStandardised(model, random, x, y);
        ModelGenerator.Unstandardise(model, x);
        Transforms.Apply(rebuilder is null ? Transform.None : Transform.NormalScores, x, [], areFrequencies: false);
        scratch.Loader.Load(workspace.Sample, x, y);
        return [];
    }
}
