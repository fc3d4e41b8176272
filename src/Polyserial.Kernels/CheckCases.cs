using Polyserial.Kernels.Reference;

namespace Polyserial.Kernels;

/// <summary>Generated evaluations, easy and hard, on which a back end must agree with the reference.</summary>
internal static class CheckCases
{
    /// <summary>What <see cref="WorstError"/> may be.</summary>
    public const double Tolerance = 1e-11;

    /// <summary>What <see cref="WorstRoughError"/> may be.</summary>
    public const double RoughTolerance = 5e-5;

    private static readonly double[] Rhos = [0, 0.3, -0.5, 0.7, 0.8, -0.85, 0.9, 0.93, -0.95, 0.99, -0.999];
    private static readonly double[] Alphas = [0, 1e-7, 0.1, 0.5, 1, 2];
    private static readonly int[] LevelCounts = [2, 3, 5, 7, 12];
    private static readonly int[] Sizes = [13, 60, 500, 7000];

    /// <summary>The worst relative error of any sum in the first so many cases, evaluated together.</summary>
    public static double WorstError(IEvaluator evaluator, int count)
    {
        Evaluation[] actual = [.. Enumerable.Range(0, count).Select(Case)],
            expected = [.. Enumerable.Range(0, count).Select(Case)];
        evaluator.Evaluate(actual);
        using var reference = new ReferenceEvaluator();
        reference.Evaluate(expected);
        return actual.Zip(expected, SumsDistance.Between).Max();
    }

    /// <summary>The same for rough sums, in the cases whose α a float can tell from 0.</summary>
    public static double WorstRoughError(IEvaluator evaluator, int count)
    {
        Evaluation[] Cases(bool areRough)
        {
            Evaluation[] cases = [.. Enumerable.Range(0, count).Select(Case).Where(request => request.Alpha >= 0.1)];
            Array.ForEach(cases, request => request.MayBeRough = areRough);
            evaluator.Evaluate(cases);
            return cases;
        }

        return Cases(areRough: true).Zip(Cases(areRough: false), SumsDistance.Between).Max();
    }

    /// <summary>
    /// The list lengths share no factor with each other's strides, so the cases run through their combinations.
    /// </summary>
    public static Evaluation Case(int index)
    {
        Evaluation request = Generate(
            Sizes[index / 7 % Sizes.Length],
            LevelCounts[index % LevelCounts.Length],
            Rhos[index % Rhos.Length],
            Alphas[index % Alphas.Length],
            index
        );
        request.Need = (index % 13) switch
        {
            5 => Need.Value,
            2 or 9 => Need.Derivatives,
            _ => Need.OuterProducts,
        };
        if (index % 7 < 3 && request.Alpha >= 0.1)
        {
            request.Points.XOf(0)[0] = (index % 7) switch
            {
                0 => 9,
                1 => -40,
                _ => 1e6,
            };
        }

        return request;
    }

    /// <summary>Points that roughly follow the model, with an evaluation near its parameters.</summary>
    public static Evaluation Generate(int size, int levels, double rho, double alpha, int seed)
    {
        var random = new Random(seed);
        double s = Math.Sqrt(1 - (rho * rho)),
            width = 5.0 / levels;
        var points = new PointSet();
        points.Layout([.. Enumerable.Range(0, levels).Select(k => (size + k) / levels)]);
        for (int k = 0; k < levels; k++)
        {
            for (int i = 0; i < points.Count(k); i++)
            {
                double latent = -2.5 + (width * (k + random.NextDouble()));
                points.XOf(k)[i] = (rho * latent) + (s * 5 * (random.NextDouble() - 0.5));
                points.WeightsOf(k)[i] = 0.5 + random.NextDouble();
            }
        }

        points.Pad();
        double total = points.Weights.ToArray().Sum();
        foreach (ref double weight in points.Weights)
        {
            weight /= total;
        }

        var request = new Evaluation { Need = Need.Derivatives };
        request.Bind(points, alpha);
        request.At[Psi.Mu] = 0.05 * s;
        request.At[Psi.Lambda] = -0.1 * s;
        request.At[Psi.Beta] = rho / s;
        for (int k = 1; k < levels; k++)
        {
            request.At[Psi.FirstCut + k - 1] = (-2.5 + (width * k)) / s;
        }

        return request;
    }
}

/// <summary>How far one back end's answer is from another's.</summary>
internal static class SumsDistance
{
    /// <summary>The worst difference in any sum that the requests need, relative to that sum's scale.</summary>
    public static double Between(Evaluation actual, Evaluation expected)
    {
        double worst = Between(actual.Data, expected.Data, expected.Need);
        if (expected.Alpha > 0)
        {
            worst = Math.Max(worst, Between(actual.Integral, expected.Integral, expected.Need));
        }

        return expected.Need == Need.OuterProducts
            ? Math.Max(worst, Between(actual.OuterProducts, expected.OuterProducts, expected.Need))
            : worst;
    }

    /// <summary>
    /// The value is its own scale. Derivatives may cancel to near 0, so theirs is the largest sum of all.
    /// </summary>
    public static double Between(Sums actual, Sums expected, Need need)
    {
        double error = 0,
            scale = Math.Max(Math.Abs(expected.Value), double.Epsilon);
        double inValue = Math.Abs(actual.Value - expected.Value) / scale;
        for (int i = 0; i < expected.Size && need != Need.Value; i++)
        {
            error = Math.Max(error, Math.Abs(actual.Vector(i) - expected.Vector(i)));
            scale = Math.Max(scale, Math.Abs(expected.Vector(i)));
            for (int j = 0; j <= i; j++)
            {
                error = Math.Max(error, Math.Abs(actual.Matrix(i, j) - expected.Matrix(i, j)));
                scale = Math.Max(scale, Math.Abs(expected.Matrix(i, j)));
            }
        }

        double worst = Math.Max(inValue, error / scale);
        return double.IsNaN(worst) ? double.PositiveInfinity : worst;
    }
}
