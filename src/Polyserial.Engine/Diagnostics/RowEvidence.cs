using Polyserial.Engine.Inference;
using Polyserial.Engine.Optimizers;

namespace Polyserial.Engine.Diagnostics;

/// <summary>What one usable fit made of the rows: which lost their weight, and which ρ rests on.</summary>
internal sealed class RowEvidence
{
    public const int InfluentialRows = 3;

    private readonly Problem _problem;
    private readonly Influence? _influence;
    private readonly RowDensities _densities = new();
    private readonly double[] _onRho = new double[RowDensities.Capacity];
    private readonly bool _weightsAreCopies;
    private readonly double _lowLog;

    public RowEvidence(FitResult fit, Problem problem, bool hasInfluence)
    {
        Fit = fit;
        _problem = problem;
        _influence = hasInfluence ? Influence.Of(problem) : null;
        Levels = new LevelTally[fit.LevelCodes.Length];
        _weightsAreCopies = !problem.Sample.HasSamplingWeights;
        _lowLog = fit.Estimator.Alpha > 0 ? fit.Weights.LowLog : double.NegativeInfinity;
    }

    public FitResult Fit { get; }

    public bool HasInfluence => _influence is not null;

    /// <summary>The influence on ρ of each row of the last tile.</summary>
    public ReadOnlySpan<double> OnRho => _onRho;

    /// <summary>Whether a row of the last tile has next to no weight.</summary>
    public bool IsLow(int row) => _densities.Log(row) < _lowLog;

    public bool IsFar(int row) => Math.Abs(_densities.Z(row)) > ExtremeRows.Far;

    public LevelTally[] Levels { get; }

    /// <summary>The observations that have next to no weight.</summary>
    public double LowRows => Levels.Total(level => level.LowRows);

    /// <summary>
    /// The rows of largest influence, from the largest, with the weighted influence of one observation.
    /// </summary>
    public (int Row, double Influence)[] Influential { get; } = new (int, double)[InfluentialRows];

    /// <summary>The sum of squares of every observation's weighted influence.</summary>
    public double SquaredInfluence { get; private set; }

    public double TotalWeight => Levels.Total(level => level.Weight);

    /// <summary>Sampling weights are first multiplied by <paramref name="perWeight"/>.</summary>
    public void Add(RowTile tile, double perWeight)
    {
        _densities.Compute(tile.X, tile.Categories, _problem.Request.At, _problem.Request.Alpha);
        _influence?.WriteOnTheta(_densities, tile.Categories, _onRho.AsSpan(0, tile.Count));
        ReadOnlySpan<int> categories = tile.Categories;
        ReadOnlySpan<double> counts = tile.Counts;
        ReadOnlySpan<double> onRho = _onRho.AsSpan(0, counts.Length);
        Span<LevelTally> levels = Levels;
        RowDensities densities = _densities;
        double squares = 0;
        double leastListed = Math.Abs(Influential[^1].Influence);
        for (int i = 0; i < counts.Length; i++)
        {
            (double copies, double weight) = _weightsAreCopies ? (counts[i], 1.0) : (1, counts[i] * perWeight);
            double power = densities.Power(i),
                influence = weight * onRho[i];
            ref LevelTally level = ref levels[categories[i]];
            level.Rows += copies;
            level.Weight += copies * weight;
            level.WeightedZ += copies * weight * densities.Z(i);
            level.Power += copies * power;
            level.SquaredPower += copies * power * power;
            if (densities.Log(i) < _lowLog)
            {
                level.LowRows += copies;
            }

            squares += copies * influence * influence;
            for (int copy = 0; Math.Abs(influence) > leastListed && copy < copies; copy++)
            {
                Promote(tile.Rows[i], influence);
                leastListed = Math.Abs(Influential[^1].Influence);
            }
        }

        SquaredInfluence += squares;
    }

    private void Promote(int row, double influence)
    {
        int place = InfluentialRows - 1;
        for (; place > 0 && Math.Abs(influence) > Math.Abs(Influential[place - 1].Influence); place--)
        {
            Influential[place] = Influential[place - 1];
        }

        Influential[place] = (row, influence);
    }

    /// <summary>
    /// A level's observations, and those with next to no weight. Then the sums of their p^α, of its square, of their
    /// sampling weights, and of z times those.
    /// </summary>
    public record struct LevelTally(
        double Rows,
        double LowRows,
        double Power,
        double SquaredPower,
        double Weight,
        double WeightedZ
    );
}
