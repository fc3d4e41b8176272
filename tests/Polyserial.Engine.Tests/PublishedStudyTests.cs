using MathNet.Numerics.Statistics;
using Polyserial.Engine.Simulation;

namespace Polyserial.Engine.Tests;

/// <summary>Figures that others have published for two ordinal variables.</summary>
public sealed class PublishedStudyTests
{
    [Fact]
    public void The_preset_meets_Flora_and_Currans_80_cells_within_Monte_Carlo_error()
    {
        const int Theirs = 500;
        var cells = (SimulationDesign.Preset("flora-curran") with { Repetitions = Theirs }).Cells();
        (double Mean, double Deviation)[] scores =
        [
            .. from row in Fixture.Table("flora-curran.csv")
            let cell = cells.Single(cell =>
                cell.Condition.Truth.Levels == row.Number("levels")
                && "n rho skew kurtosis".Split(' ').All(name => Convert.ToDouble(cell[name], null) == row.Number(name))
            )
            let deviation = cell.StandardDeviation.Value
            select (
                (cell.Mean.Value.Value - row.Number("mean"))
                    / double.Hypot(cell.Mean.Value.MonteCarloError.Value, row.Number("sd") / Math.Sqrt(Theirs)),
                (deviation.Value - row.Number("sd")) / (Math.Sqrt(2) * deviation.MonteCarloError.Value)
            ),
        ];
        Assert.Equal((80, 80), (scores.Length, cells.Count));
        AssertEach([scores.Select(z => z.Mean), scores.Select(z => z.Deviation)], z =>
        {
            Assert.InRange(z.MaximumAbsolute(), 0, 3.5);
            Assert.InRange(z.RootMeanSquare(), 0.75, 1.25);
        });
    }

    [Fact]
    public void A_tetrachoric_test_has_GPowers_power_and_its_own_size()
    {
        // A 90% interval is a one-sided test at 5%, and at ρ = 0 it errs to both sides.
        IReadOnlyList<SimulationCell> cells = Studies
            .Study(
                "pair = 'polychoric'; n = 463; rho = [0.24, 0]; thresholds = [-0.206]; second_thresholds = [-0.259];"
                    + "estimator = 'ml'; confidence = 0.9; reps = 8000"
            )
            .Cells();
        AssertClose([0.95, 0.1], cells.Select(cell => cell.Rejection.Value.Value), 0.01);
    }
}
