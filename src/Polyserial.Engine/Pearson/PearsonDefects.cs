using Polyserial.Engine.Polychoric;
using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Pearson;

/// <summary>Why two continuous columns have no correlation, or one that may mislead.</summary>
internal static class PearsonDefects
{
    public static Defect Constant =>
        new(FitStatus.NoVariation, "A column is constant in the rows that have both values, and it needs to vary.");

    public static Defect OutOfRange =>
        new(
            FitStatus.InvalidData,
            "A column's spread is outside 1e-70 to 1e70, where its variance cannot be computed. Rescale it, or remove "
                + "its extreme values."
        );

    public static Defect OnALine =>
        new(
            FitStatus.Separation,
            "The rows that the fit keeps lie on a line, so rho is beyond its bound of 0.9999. If one column is derived "
                + "from the other, leave it out."
        );

    public static Defect Collapse =>
        new(
            FitStatus.ScaleCollapse,
            $"The scale collapsed onto a tied value, where the robust objective has no minimum. Lower {Setting.Alpha}, "
                + $"or treat the column with many ties as ordinal{Remedy.Aside(Setting.Ordinal)}."
        );

    public static Defect NoMinimum =>
        new(
            FitStatus.NoConvergence,
            $"No minimum was found. Lower {Setting.Alpha}, or transform a skewed "
                + $"column{Remedy.Aside(Setting.Transform, "normal-scores")}."
        );

    public static Defect FewRows(long n) =>
        new(FitStatus.TooLittleData, $"{n} rows are too few for the 5 parameters of two continuous columns. Add rows.");

    public static Warning? WarningOf(PearsonSolver solver, double? mlRho)
    {
        if (solver.Defect is { } defect)
        {
            return new(defect.Status.FieldName(), defect.Reason);
        }

        double share = solver.ShareWithoutWeight();
        return share > 0.1001
            ? WithoutWeight(share)
            : PolychoricWarnings.FarFromMl(solver.Estimate!.Rho, mlRho, share, solver.N);
    }

    private static Warning WithoutWeight(double share) =>
        new(
            "rows_without_weight",
            $"{share:0%} of the rows have almost no weight, and rho describes only the rest. Plot the two columns, "
                + $"and compare with {PolychoricWarnings.Ml}."
        );
}
