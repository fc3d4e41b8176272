using Polyserial.Engine.Diagnostics;
using Polyserial.Engine.Inference;
using static System.FormattableString;

namespace Polyserial.Engine.Matrix;

/// <summary>How far a robust matrix lies from that of maximum likelihood.</summary>
internal static class MlDistance
{
    /// <summary>A plain sentence or two; null where no pair has both estimates.</summary>
    public static string? Summary(PairEstimate[] pairs, IReadOnlyList<string> names)
    {
        const string Exact = "any 2 by 2 table is fitted exactly, so only screening protects them from bad rows.";
        static double Gap(PairEstimate pair) => Math.Abs(pair.Rho!.Value - pair.MlRho!.Value);

        PairEstimate[] both = Array.FindAll(pairs, pair => pair is { Rho: not null, MlRho: not null });
        int binary = both.Count(pair => pair.Cells.Count == 4);
        if (binary == both.Length)
        {
            return binary == 0 ? null : $"The items are binary, so the robust entries are those of ML: {Exact}";
        }

        PairEstimate far = both.MaxBy(Gap)!;
        string moved = Gap(far) < 0.005
            ? "The robust entries are within 0.005 of those of maximum likelihood (ML)."
            : Invariant($"The robust entries differ from those of maximum likelihood (ML) by {both.Average(Gap):F3} ")
                + Invariant($"on average, and most for '{names[far.Task.First]}' with '{names[far.Task.Second]}': ")
                + $"{Wording.Rho(far.Rho!.Value)} against ML's {Wording.Rho(far.MlRho!.Value)}.";
        string entries =
            binary == 1 ? "The entry of two binary items is" : $"The {binary} entries of two binary items are";
        return binary == 0 ? moved : $"{moved} {entries} ML's: {Exact}";
    }

    /// <summary>
    /// Fits every pair by ML in full. The influence on a difference is the difference of the influences.
    /// </summary>
    public static PairEstimate[] WithDifferences(PairEstimate[] pairs, MatrixMachine machine)
    {
        var ml = new PairEstimate[pairs.Length];
        foreach (PairEstimate done in machine.Fit(pairs.Select(pair => pair.Task with { ByMl = true }), 1, own => own))
        {
            ml[done.Task.Index] = done;
        }

        return [.. machine.Map(pairs.Length, rows: 0, i => pairs[i] with { MinusMl = Difference(pairs[i], ml[i]) })];
    }

    private static MlDifference? Difference(PairEstimate robust, PairEstimate ml)
    {
        if ((robust.Rho, ml.Rho) is not ({ } rho, { } mlRho))
        {
            return null;
        }

        MatrixSample sample = robust.Task.Sample;
        PairInfluence? influence = ml.Influence is null ? null : robust.Influence?.Minus(ml.Influence);
        double? known = sample.HasClusters ? null : influence?.VarianceOfIndependentRows;
        RowVariance? variance = known is null && influence is not null ? RowVariance.Of(influence, sample.Units) : null;
        string Describe(double? p) =>
            $"The robust estimate is {Wording.Rho(rho)} and ML's is {Wording.Rho(mlRho)}"
            + (p is null ? "." : $" ({Wording.PValue(p.Value)} for the difference).");
        double? error = (known ?? variance?.Variance) is { } square ? Math.Sqrt(square) : null;
        return new(rho - mlRho, error, variance?.ClustersForTests ?? 0, robust.RareRows, Describe);
    }
}
