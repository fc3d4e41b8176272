using Polyserial.Engine.Batching;
using Polyserial.Engine.Simulation.Generation;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation.Studies;

/// <summary>A continuous and an ordinal variable. Its fits and resamples run on any back end.</summary>
internal sealed class PolyserialStudy(SimulationDesign design) : IStudy
{
    // Each thread's rows × fits between two changes of pass: about a second.
    private const double WorkPerRound = 5e7;
    private const int MostRepetitionsPerRound = 100_000;

    [ThreadStatic]
    private static DrawnTable? t_table;

    public string Signature => design.Signature;

    public PartColumns Columns =>
        field ??= PartColumns.OfPolyserialFits(design.Conditions.Max(condition => condition.Truth.Levels) - 1);

    public double CostOfRow => design.FitsWithResamples;

    public void Check(ExecutionOptions execution)
    {
        if (design.Methods.All(method => method.Rival is not null))
        {
            MatrixStudy.RequireProcessor(execution);
        }
    }

    public void Draw(SimulationCondition condition, int repetition, DrawnTable table)
    {
        if (design.Generator is null && condition.Table is { } model)
        {
            model.Draw(design.Seed, condition.StreamKey, repetition, table);
        }
        else
        {
            Draw(condition, repetition, table.Values[0], table.Levels[1]);
        }
    }

    /// <summary>A row that lacks either value has NaN for x.</summary>
    public void Draw(SimulationCondition condition, int repetition, Span<double> x, Span<int> y)
    {
        if (design.Generator is { } generator)
        {
            // The spans are reused, and what a generator leaves unset must not depend on the repetition before.
            x.Fill(double.NaN);
            y.Fill(1);
            generator.Generate(condition, new(design.Seed, condition.StreamKey, repetition), x, y);
            if (y.ContainsAnyExceptInRange(1, condition.Truth.Levels))
            {
                throw new SimulationException(
                    $"The generator '{generator.Name}' must give y from 1 to {condition.Truth.Levels}."
                );
            }
        }
        else if (condition.Table is null)
        {
            var random = RandomSource.Borrow(design.Seed, condition.StreamKey, repetition);
            VersionOneDraws.Generate(condition, random, x, y);
        }
        else
        {
            const int MostRowsKept = 100_000;
            DrawnTable table = DrawnTable.For(condition, t_table);
            t_table = table.Rows <= MostRowsKept ? table : null;
            Draw(condition, repetition, table);
            table.Values[0].CopyTo(x);
            table.Levels[1].CopyTo(y);
            for (; y.IndexOf(DrawnTable.MissingLevel) is >= 0 and int row; x = x[row..], y = y[row..])
            {
                (x[row], y[row]) = (double.NaN, 1);
            }
        }
    }

    /// <summary>
    /// Each pass draws the data again, which costs less than to keep it. They take turns, so that no more threads run
    /// than were asked for, and the slowest comes last, so that parts end at an even pace.
    /// </summary>
    public IEnumerable<Block<Repetition>> Fit(IEnumerable<Block<Repetition>> blocks, StudyRun run)
    {
        Func<IEnumerable<Block<Repetition>>, IEnumerable<Block<Repetition>>>[] passes =
        [
            .. from index in Enumerable.Range(0, design.Methods.Count)
            let method = design.Methods[index]
            let shared = (method.Transform, method.Resamples, method.Resamples > 0 ? method.Options : null)
            orderby method.Rival is null, method.Resamples
            group index by method.Rival is null ? shared : (default, -1, null) into indexes
            select PassOf([.. indexes], run),
        ];
        return passes.Length == 1
            ? passes[0](blocks)
            : Rounds(blocks, WorkPerRound * run.Execution.ThreadCount)
                .SelectMany(round => passes[^1](passes[..^1].Aggregate(round, (done, pass) => [.. pass(done)])));
    }

    public (double[] Rhos, double? PointPolyserial) Truth(SimulationCondition condition) =>
        (
            [condition.Truth.Rho],
            condition.Factors is { Skew: 0, Kurtosis: 0, Margin: MarginShape.Normal }
                ? condition.Copula?.PointPolyserial(condition.Truth.Thresholds) ?? condition.Truth.PointPolyserial()
                : null
        );

    private Func<IEnumerable<Block<Repetition>>, IEnumerable<Block<Repetition>>> PassOf(int[] methods, StudyRun run)
    {
        var pass = new PolyserialPass(design, this, methods);
        return pass.Methods[0].Rival is null
            ? blocks => pass.Fit(blocks, run)
            : blocks => TableWorker.Run(design, this, methods, blocks, run);
    }

    private IEnumerable<Block<Repetition>[]> Rounds(IEnumerable<Block<Repetition>> blocks, double mostWork)
    {
        List<Block<Repetition>> round = [];
        double share = 0,
            cost = CostOfRow;
        foreach (Block<Repetition> block in blocks)
        {
            round.Add(block);
            share += block.Count * Math.Max(cost * block.First.Condition.N / mostWork, 1.0 / MostRepetitionsPerRound);
            if (share >= 1)
            {
                yield return [.. round];
                round.Clear();
                share = 0;
            }
        }

        yield return [.. round];
    }
}
