using Polyserial.Bench;
using Polyserial.Engine.Polychoric;
using static Polyserial.Engine.Tests.PolychoricTests;

namespace Polyserial.Engine.Tests;

/// <summary>What the defaults make of crowded corners, unstable sandwiches, and thin tables.</summary>
public sealed class HardTableTests
{
    private const string Spike =
        "59,11,20,32,39,72/17,15,44,106,182,111/6,6,19,41,72,56/4,5,5,19,45,35/8,1,3,6,12,20/25,10,5,6,14,69";

    private static readonly PolychoricOptions Ml = new() { Estimator = Estimator.MaximumLikelihood };
    private static readonly PolychoricOptions Published = Ml with
    {
        Estimator = Estimator.Of(EstimatorKind.Robust, c: 0.6),
    };

    [Fact]
    public void The_default_follows_the_majority_and_a_number_for_c_finds_the_lowest_minimum()
    {
        PolychoricFit fit = Fit("3,7,1,2,0/7,10,15,6,0/2,12,25,18,3/2,4,17,9,4/48,1,1,0,3");
        AssertClose(0.397, fit.Rho.Value, 5e-4);
        Assert.Contains("-0.532", fit.Warnings.Single(own => own.Code == "second_minimum").Message);
        fit = Fit("10,25,14,4,0/15,49,59,14,2/10,71,102,70,10/11,9,58,62,20/332,11,10,17,15", Published);
        AssertClose(0.494, fit.Rho.Value, 5e-4);
        Assert.Contains("-0.803", fit.Warnings.Single(own => own.Code == "second_minimum").Message);
    }

    [Theory]
    [InlineData(5, false, 200, 0.25)]
    [InlineData(5, false, 200, 0.4)]
    [InlineData(5, false, 1000, 0.4)]
    [InlineData(3, false, 1000, 0.4)]
    [InlineData(5, true, 1000, 0.4)]
    [InlineData(11, false, 200, 0.25)]
    public void A_crowded_corner_leaves_the_sign(int levels, bool isSkewed, int rows, double share)
    {
        var design = new TableDesign(TableDesign.Scale(levels, isSkewed), 0.5, rows, share);
        AssertEach(design.Fit(30, new()), fit => AssertOrdered(0, fit.Rho.Value, 0.8));
    }

    [Fact]
    public void A_corner_that_is_set_aside_has_no_say_and_the_other_counts_give_the_standard_error()
    {
        // But for its corner, this is what ρ = 0.5 leads one to expect.
        double[,] counts = Counts("887,1053,86/1053,3842,1053/6000,1053,887");
        double RhoWith(int cell, double more)
        {
            double[,] moved = (double[,])counts.Clone();
            moved[cell / 3, cell % 3] += more;
            return PolychoricCorrelation.FitTable(moved).Rho.Value;
        }

        PolychoricFit fit = PolychoricCorrelation.FitTable(counts);
        Assert.Equal([1, 1, 1, 1, 1, 1, 0, 1, 1], fit.Cells.Select(cell => cell.Weight));
        AssertClose(0.5, fit.Rho.Value, 0.02);
        AssertClose(fit.Rho.Value, RhoWith(6, 1000), 1e-9);
        double variance = Enumerable
            .Range(0, 9)
            .Sum(cell => counts[cell / 3, cell % 3] * Math.Pow((RhoWith(cell, 1) - RhoWith(cell, -1)) / 2, 2));
        AssertClose(Math.Sqrt(variance), fit.StandardError.Value, 1e-6);
        Assert.Contains("rows_without_weight", fit.Warnings.Select(own => own.Code));
    }

    [Theory]
    [InlineData("78,14,2/16,80,4/2,3,1")]
    [InlineData("70,20,3/22,72,5/3,4,1")]
    public void The_common_floor_of_two_symptoms_is_no_crowd(string table) =>
        AssertOrdered(Fit(table, Ml).Rho.Value - 0.05, Fit(table).Rho.Value, 0.9);

    [Fact]
    public void Resampled_tables_replace_an_unstable_sandwich_everywhere()
    {
        PolychoricFit fit = Fit(Spike);
        AssertClose(0.094, fit.StandardError.Value, 0.007);
        AssertClose(fit.StandardError.Value, Math.Sqrt(fit.Covariance.Span[0]), 1e-12);
        AssertEach(fit.First.ThresholdErrors.Concat(fit.Second.ThresholdErrors), own => AssertOrdered(0.03, own, 0.15));
        Assert.Contains("2.019", fit.Warnings.Single(own => own.Code == "unstable_standard_error").Message);

        // The columns change places, and one is reversed.
        var data = new MatrixData(
            MatrixColumn.Ordinal("second", fit.Cells.Select(cell => -cell.SecondLevel).ToArray()),
            MatrixColumn.Ordinal("first", fit.Cells.Select(cell => cell.FirstLevel).ToArray())
        )
        {
            Frequencies = fit.Cells.Select(cell => cell.Observed).ToArray(),
        };
        CorrelationMatrix matrix = MixedCorrelation.Fit(data, new() { Covariance = true });
        AssertClose(fit.StandardError.Value, matrix.Pairs[0].StandardError.Value, 1e-4);
        AssertClose(matrix.Pairs[0].StandardError.Value, Math.Sqrt(matrix.Covariance.Span[0]), 1e-12);
    }

    [Fact]
    public void An_empty_cell_of_a_2_by_2_table_gets_half_a_row_unless_that_is_refused()
    {
        PolychoricFit fit = Fit("50,30/0,10");
        AssertClose(Fit("99,61/1,19").Rho.Value, fit.Rho.Value, 1e-9);
        Assert.Equal("continuity_corrected", Assert.Single(fit.Warnings).Code);
        fit = Fit("50,30/0,10", new() { Correction = 0 });
        Assert.Equal((FitStatus.Separation, null), (fit.Status, fit.Rho));
        Assert.Contains("empty cell", Assert.Single(fit.Warnings).Message);
    }

    [Fact]
    public void A_thin_table_and_its_resamples_get_the_estimate_of_maximum_likelihood()
    {
        var design = new TableDesign(TableDesign.Scale(11, isSkewed: true), 0.3, 100);
        TableFit[] fits = design.Fit(16, new());
        Assert.Equal(design.Fit(16, Ml).Select(fit => fit.Rho), fits.Select(fit => fit.Rho));
        AssertEach(fits, fit => Assert.Equal("ml_for_thin_table", Assert.Single(PolychoricWarnings.Of(fit)).Code));
        TableFit resample = new TableFitter(new(), isReference: false).Fit([new(fits[1].Table, fits[0])], default)[0];
        AssertClose(fits[1].Rho.Value, resample.Rho.Value, 1e-4);

        // For a crowded cell, it stays robust.
        design = new(TableDesign.Scale(11, isSkewed: false), 0.5, 100, InCorner: 0.1);
        TableFit crowded = design.Fit(1, new())[0];
        Assert.Contains("sparse_table", PolychoricWarnings.Of(crowded).Select(own => own.Code));
        AssertOrdered(crowded.MlRho.Value + 0.1, crowded.Rho.Value, 1);
    }

    [Fact]
    public void A_table_without_a_robust_estimate_gets_that_of_maximum_likelihood()
    {
        const string Table = "300,20,0,1/0,300,20,0/0,0,300,20/1,0,0,300";
        Assert.Equal(FitStatus.Separation, Fit(Table, Published).Status);
        Assert.Equal(Fit(Table, Ml).Rho.Value, Fit(Table).Rho.Value);
        Assert.Contains("no robust estimate", Assert.Single(Fit(Table).Warnings).Message);
    }

    [Fact]
    public void An_interval_that_rests_on_a_few_rows_does_not_go_by_how_they_fall()
    {
        // All five rare answers lie in the middle, where they make the sandwich tiny.
        PolychoricFit fit = Fit("13,48,73,48,13/0,0,5,0,0", Ml);
        PolychoricFit spread = Fit("13,47,76,47,12/0,1,2,1,1", Ml);
        AssertOrdered(0, fit.StandardError.Value, 0.25 * spread.StandardError.Value);
        AssertOrdered(0.3, fit.Interval.Value.Upper, 0.45);
    }
}
