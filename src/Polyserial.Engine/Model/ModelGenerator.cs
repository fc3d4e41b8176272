using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Polyserial.Engine.Model;

/// <summary>Draws rows of the polyserial model. Stored sweeps and seeded bootstraps depend on its order.</summary>
internal static class ModelGenerator
{
    /// <summary>Rows of the polyserial model, with x standardised and levels from 1.</summary>
    public static void DrawStandardised(ModelParameters truth, RandomSource random, Span<double> z, Span<int> y)
    {
        const int Block = 256;
        Span<double> normals = stackalloc double[2 * Block];
        for (int first = 0; first < z.Length; first += Block)
        {
            int count = Math.Min(Block, z.Length - first);
            random.FillNormals(normals[..(2 * count)]);
            MakeRows(truth, normals, z.Slice(first, count), y.Slice(first, count));
        }
    }

    public static void Unstandardise(ModelParameters truth, Span<double> z) =>
        Unstandardise(truth.Mu, Math.Sqrt(truth.Sigma2), z);

    public static void Unstandardise(double mu, double sigma, Span<double> z)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(z);
        foreach (ref Vector<double> values in vectors)
        {
            values = new Vector<double>(mu) + (sigma * values);
        }

        foreach (ref double value in z[(vectors.Length * Vector<double>.Count)..])
        {
            value = mu + (sigma * value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LevelOf(double latent, ReadOnlySpan<double> thresholds)
    {
        int level = 1;
        foreach (double threshold in thresholds)
        {
            level += Unsafe.BitCast<bool, byte>(latent > threshold);
        }

        return level;
    }

    /// <summary>Each row takes two normals: its z, and then the rest of its latent value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MakeRows(ModelParameters truth, Span<double> normals, Span<double> z, Span<int> y)
    {
        double rho = truth.Rho,
            rest = Math.Sqrt(1 - (rho * rho));
        for (int i = 0; i < z.Length; i++)
        {
            z[i] = normals[2 * i];
            normals[i] = (rho * z[i]) + (rest * normals[(2 * i) + 1]);
        }

        WriteLevels(normals, truth.Values[Theta.FirstThreshold..], y);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteLevels(ReadOnlySpan<double> latents, ReadOnlySpan<double> thresholds, Span<int> y)
    {
        int row = 0;
        for (; row + Vector<int>.Count <= y.Length; row += Vector<int>.Count)
        {
            Vector<double> lower = new(latents[row..]),
                upper = new(latents[(row + Vector<double>.Count)..]);
            Vector<long> lowerLevels = Vector<long>.One,
                upperLevels = lowerLevels;
            foreach (double threshold in thresholds)
            {
                // A true comparison is −1.
                lowerLevels -= Vector.GreaterThan(lower, new Vector<double>(threshold));
                upperLevels -= Vector.GreaterThan(upper, new Vector<double>(threshold));
            }

            Vector.Narrow(lowerLevels, upperLevels).CopyTo(y[row..]);
        }

        for (; row < y.Length; row++)
        {
            y[row] = LevelOf(latents[row], thresholds);
        }
    }
}
