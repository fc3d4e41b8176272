using Polyserial.Engine.Model;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Simulation.Generation;

/// <summary>
/// The polyserial pairs of a version 1 design: clean rows, of which the first round(εN) are then contaminated, all
/// from one stream.
/// </summary>
internal static class VersionOneDraws
{
    /// <summary>The same draws, as a GPU makes them; null where it cannot.</summary>
    public static RowModel? ModelOf(SimulationCondition condition, long seed)
    {
        int rows = condition.ContaminatedRows;
        RowShift? shift = condition switch
        {
            { Copula: not null } or { Table: not null } => null,
            { Contaminant: null } or { ContaminatedRows: 0 } => default(RowShift),
            { Contaminant: MeanShift { Df: null or >= 2 } own } =>
                new(rows, own.X, own.Latent, own.XVariance, own.LatentVariance, own.Df ?? 0),
            _ => null,
        };
        return shift is null ? null : new(seed, condition.StreamKey, [.. condition.Truth.Values], shift.Value);
    }

    public static void Generate(SimulationCondition condition, RandomSource random, Span<double> x, Span<int> y)
    {
        ModelParameters truth = condition.Truth;
        ReadOnlySpan<double> thresholds = truth.Values[Theta.FirstThreshold..];
        if (condition.Copula is { } copula)
        {
            for (int i = 0; i < x.Length; i++)
            {
                (x[i], double latent) = copula.Draw(random);
                y[i] = ModelGenerator.LevelOf(latent, thresholds);
            }
        }
        else
        {
            ModelGenerator.DrawStandardised(truth, random, x, y);
        }

        int contaminated = condition.ContaminatedRows;
        if (condition.Contaminant is LatentContaminant shift)
        {
            const int Block = 64;
            Span<double> latents = stackalloc double[Block];
            for (int first = 0, count; first < contaminated; first += count)
            {
                count = Math.Min(Block, contaminated - first);
                shift.Draw(truth.Rho, random, x.Slice(first, count), latents[..count]);
                ModelGenerator.WriteLevels(latents, thresholds, y.Slice(first, count));
            }
        }
        else if (condition.Contaminant is Careless careless)
        {
            foreach (ref int level in y[..contaminated])
            {
                level = careless.Level ?? (1 + random.NextIndex(truth.Levels));
            }
        }

        ModelGenerator.Unstandardise(truth, x);
    }
}
