namespace Polyserial.Kernels;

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
