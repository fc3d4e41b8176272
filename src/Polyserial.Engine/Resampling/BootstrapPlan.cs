using Polyserial.Engine.Batching;
using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Resampling;

/// <summary>One resample of a plan, and which of the plan's usable fits it is for.</summary>
internal readonly record struct Resample(BootstrapPlan Plan, int Index, int FirstFit, int FitCount)
    : IConsecutive<Resample>
{
    public Resample After(int steps) => this with { Index = Index + steps };
}

/// <summary>One data set's bootstrap under way: its prepared sample, its fits, and the draws so far.</summary>
internal sealed class BootstrapPlan(
    Sample sample,
    FitResult[] fits,
    FitDraws[] usable,
    Resampler? resampler,
    BootstrapOptions options,
    long seed,
    long streamKey
)
{
    public Sample Sample => sample;

    public FitResult[] Fits => fits;

    public FitDraws[] Usable => usable;

    /// <summary>Null for the parametric bootstrap.</summary>
    public Resampler? Resampler => resampler;

    /// <summary>Null where a resample is just new weights on the sample.</summary>
    public Rebuilder? Rebuilder { get; init; }

    public BootstrapOptions Options => options;

    public long Seed => seed;

    public Transform Transform { get; init; }

    public long StreamKey => streamKey;

    /// <summary>
    /// Whether a resample is single rows that are drawn one by one and weigh alike, as a GPU can draw them.
    /// </summary>
    public bool DrawsPlainRows { get; init; }

    private int Count => usable.Length == 0 ? 1 : options.Resamples;

    /// <summary>Valid until the thread takes another.</summary>
    public RandomSource StreamOf(int resample) => RandomSource.Borrow(seed, streamKey, resample);

    /// <summary>
    /// With nothing to resample there is one empty item, so that the plan still comes out in its turn.
    /// </summary>
    public IEnumerable<Block<Resample>> Resamples()
    {
        int samples = resampler is null ? Math.Max(usable.Length, 1) : 1;
        var first = new Resample(this, 0, 0, usable.Length / samples);
        int step = Block<Resample>.CountFor(ResampleJob.Instance.SizeOf(first));
        for (int index = 0; index < Count; index += step)
        {
            for (int own = 0; own < samples; own++)
            {
                yield return new(first with { Index = index, FirstFit = own }, Math.Min(step, Count - index));
            }
        }
    }

    public bool EndsWith(Block<Resample> block) =>
        block.First.Index + block.Count == Count && block.First.FirstFit + block.First.FitCount == usable.Length;
}
