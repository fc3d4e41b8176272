using System.Runtime.CompilerServices;
using Polyserial.Engine.Model;

namespace Polyserial.Engine.Simulation.Generation;

/// <summary>Draws a condition's data: clean rows, of which the first round(εN) are then contaminated.</summary>
internal static class ModelGenerator
{
    public static void Generate(SimulationCondition condition, RandomSource random, Span<double> x, Span<int> y)
    {
        ModelParameters truth = condition.Truth;
        if (condition.Copula is { } copula)
        {
            for (int i = 0; i < x.Length; i++)
            {
                (x[i], double latent) = copula.Draw(random);
                y[i] = LevelOf(latent, truth);
            }
        }
        else
        {
            DrawStandardised(truth, random, x, y);
        }

        int contaminated = condition.ContaminatedRows;
        for (int i = 0; i < contaminated; i++)
        {
            condition.Contaminant!.Replace(truth, random, ref x[i], ref y[i]);
        }

        Unstandardise(truth, x);
    }

    /// <summary>Rows of the polyserial model, with x standardised and levels from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void DrawStandardised(ModelParameters truth, RandomSource random, Span<double> z, Span<int> y)
    {
        double rho = truth.Rho,
            rest = Math.Sqrt(1 - (rho * rho));
        for (int i = 0; i < z.Length; i++)
        {
            z[i] = random.NextNormal();
            y[i] = LevelOf((rho * z[i]) + (rest * random.NextNormal()), truth);
        }
    }

    public static void Unstandardise(ModelParameters truth, Span<double> z)
    {
        double mu = truth.Mu,
            sigma = Math.Sqrt(truth.Sigma2);
        foreach (ref double value in z)
        {
            value = mu + (sigma * value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LevelOf(double latent, ModelParameters truth)
    {
        int level = 1;
        foreach (double threshold in truth.Values[Theta.FirstThreshold..])
        {
            level += Unsafe.BitCast<bool, byte>(latent > threshold);
        }

        return level;
    }
}
