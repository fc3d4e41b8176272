using ILGPU;
using Polyserial.Kernels.Rules;
using DeviceVariates = Polyserial.Kernels.Rules.Variates<
    Polyserial.Kernels.Gpu.DeviceNumbers,
    Polyserial.Kernels.Rules.PhiloxWords
>;

namespace Polyserial.Kernels.Gpu;

/// <summary>A <see cref="RowModel"/> in the source, which begins with the ziggurat's edges.</summary>
internal static class ModelField
{
    /// <summary>The bits of these two, not their values.</summary>
    public const int Seed = 0;
    public const int Family = 1;

    public const int Rho = 2;
    public const int Mu = 3;
    public const int Sigma = 4;
    public const int ShiftedRows = 5;
    public const int ShiftOfX = 6;
    public const int ShiftOfLatent = 7;
    public const int VarianceOfX = 8;
    public const int VarianceOfLatent = 9;
    public const int Df = 10;
    public const int Levels = 11;

    /// <summary>The thresholds follow.</summary>
    public const int Count = 12;
}

internal static partial class DeviceKernels
{
    /// <summary>
    /// A thread draws one sample's raw rows, from the words that the host would use and in their order: two normals for
    /// each row, and then for each shifted row its χ², if any, and two more.
    /// </summary>
    public static void DrawRows(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        var edges = new DeviceNumbers(memory.Source, 0, 1);
        DeviceNumbers model = edges.From(SampleAt(plan, thread, SampleField.Model));
        var words = new PhiloxWords(
            BitConverter.DoubleToInt64Bits(model[ModelField.Seed]),
            BitConverter.DoubleToInt64Bits(model[ModelField.Family]),
            SampleAt(plan, thread, SampleField.Stream)
        );
        int first = SampleAt(plan, thread, SampleField.FirstRow),
            rows = RowsOf(plan, thread),
            draws = rows + (int)model[ModelField.ShiftedRows],
            levels = (int)model[ModelField.Levels];
        double rho = model[ModelField.Rho],
            rest = Math.Sqrt(1 - (rho * rho)),
            df = model[ModelField.Df];
        for (int draw = 0; draw < draws; draw++)
        {
            double stretch = 1;
            if (draw >= rows && df > 0)
            {
                stretch = df / (2 * DeviceVariates.Gamma(ref words, edges, df / 2));
            }

            double z = DeviceVariates.Normal(ref words, edges),
                latent = DeviceVariates.Normal(ref words, edges);
            if (draw < rows)
            {
                latent = (rho * z) + (rest * latent);
            }
            else
            {
                z = model[ModelField.ShiftOfX] + (Math.Sqrt(model[ModelField.VarianceOfX] * stretch) * z);
                latent *= Math.Sqrt(model[ModelField.VarianceOfLatent] * stretch);
                latent += model[ModelField.ShiftOfLatent];
            }

            int row = first + (draw < rows ? draw : draw - rows),
                level = 1;
            for (int k = 1; k < levels; k++)
            {
                level = latent > model[ModelField.Count + k - 1] ? k + 1 : level;
            }

            memory.Source[row] = model[ModelField.Mu] + (model[ModelField.Sigma] * z);
            memory.Codes[row] = level;
        }
    }
}
