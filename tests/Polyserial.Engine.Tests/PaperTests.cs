using Polyserial.Engine.Simulation;

namespace Polyserial.Engine.Tests;

/// <summary>The paper's two tables, at its full 5,000 repetitions.</summary>
public sealed class PaperTests
{
    [Fact]
    public void The_main_table_reproduces_where_it_is_stable_and_the_default_start_holds_beyond()
    {
        (Dictionary<string, string> Paper, SimulationCell Ours)[] cells = Run("main");
        (Dictionary<string, string> Paper, SimulationCell Ours)[] stable = Array.FindAll(cells, cell =>
            cell.Paper.Number("alpha") == 0
            || (
                cell.Paper.Number("epsilon") <= 0.3 && cell.Paper.Number("mean") > 0.4 && cell.Paper.Number("sd") < 0.06
            )
        );
        Assert.Equal(46, stable.Length);
        AssertEach(stable, cell =>
        {
            AssertClose(cell.Paper.Number("mean"), cell.Ours.Mean.Value.Value, 0.004);
            AssertClose(cell.Paper.Number("sd"), cell.Ours.StandardDeviation.Value.Value, 0.003);
            AssertClose(cell.Paper.Number("mean_se"), cell.Ours.MeanStandardError.Value.Value, 0.003);
            AssertClose(cell.Paper.Number("coverage"), cell.Ours.Coverage.Value.Value, 0.03);
        });
        AssertEach(cells.Where(cell => cell.Ours.Method.Estimator.Alpha >= 0.25), cell =>
            Assert.InRange(cell.Ours.Mean.Value.Value, 0.35, 0.51)
        );
    }

    [Fact]
    public void The_copula_table_reproduces() =>
        AssertEach(Run("copula"), cell => AssertClose(cell.Paper.Number("mean"), cell.Ours.Mean.Value.Value, 0.006));

    [Fact]
    public void The_default_start_costs_nothing_on_clean_data()
    {
        using var folder = new ScratchFolder();
        SweepSummary summary = Sweep.Run(
            Data.Design("reps = 1000; n = [50, 100, 500]; alpha = [0.5, 1]; start = ['auto', 'median', 'lowest']"),
            folder.Root
        );
        Assert.Equal(3 * 2 * 3, summary.Cells.Count);
        AssertEach(summary.Cells.Chunk(3), starts =>
        {
            Assert.Equal(
                [StartMethod.Auto, StartMethod.Median, StartMethod.Lowest],
                starts.Select(cell => cell.Method.Options.Start)
            );
            AssertEach(starts[1..], other =>
                AssertOrdered(0, starts[0].Rmse.Value.Value, 1.01 * other.Rmse.Value.Value)
            );
        });
    }

    private static (Dictionary<string, string> Paper, SimulationCell Ours)[] Run(string preset)
    {
        using var folder = new ScratchFolder();
        (Dictionary<string, string> Paper, SimulationCell Ours)[] cells = Paired(
            Fixture.Table($"{preset}-simulation.csv"),
            Sweep.Run(SimulationDesign.Preset(preset), folder.Root).Cells
        );
        AssertEach(cells, cell => Assert.Equal(cell.Paper.Number("alpha"), cell.Ours.Method.Estimator.Alpha));
        return cells;
    }
}
