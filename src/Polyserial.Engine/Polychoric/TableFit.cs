using System.Collections;
using Polyserial.Engine.Inference;
using Polyserial.Engine.Samples;
using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Polychoric;

/// <summary>A table to fit. A resample gives the fit that it was drawn from, and only its ρ is of use.</summary>
internal readonly record struct TableTask(CrossTable Table, TableFit? Parent = null);

/// <summary>Why a table got the estimate of maximum likelihood in place of the robust one.</summary>
internal enum MlReason
{
    None,
    ThinTable,
    NoRobustEstimate,
}

/// <summary>The fit of one table. As a list, it holds the cells of a usable fit, which are made when read.</summary>
/// <param name="table">The counts, after any continuity correction.</param>
/// <param name="limit">What a cell counts for at most.</param>
/// <param name="rows">How many independent rows the table is worth.</param>
/// <param name="options">What was asked for.</param>
/// <param name="isResample">Whether only ρ is of use.</param>
internal sealed class TableFit(
    CrossTable table,
    CellLimit limit,
    double rows,
    PolychoricOptions options,
    bool isResample
) : TableMinimum(table, limit, isResample), IReadOnlyList<PolychoricCell>
{
    private double _discounted = double.NaN;

    public CrossTable Table => table;

    public PolychoricOptions Options => options;

    public double EffectiveRows => rows;

    public FitStatus Status { get; set; }

    /// <summary>Why the table was not searched at all.</summary>
    public Defect? Defect { get; init; }

    public MlReason MlReason { get; init; }

    /// <summary>Whether it stands in for a fit under the default limit.</summary>
    public bool StandsIn { get; init; }

    /// <summary>A corner cell whose rows count for nothing. The model is then fitted to the other cells.</summary>
    public int? SetAside { get; init; }

    /// <summary>The weight of all cells but that one.</summary>
    public double FittedTotal => SetAside is { } cell ? table.Total - table.Weights[cell] : table.Total;

    /// <summary>ρ at a minimum that was passed over, where one was found.</summary>
    public double? OtherMinimum { get; set; }

    /// <summary>The standard errors of ρ and the thresholds from resamples, where those replace the sandwich.</summary>
    public double[]? ResampledErrors { get; set; }

    public double? Rho => Status.IsUsable() ? At.Span[0] : null;

    public double? StandardError => Status.IsUsable() && !IsResample ? ResampledErrors?[0] ?? Error : null;

    /// <summary>How many independent rows lie outside a variable's commonest level, where those are few.</summary>
    public double RareRows =>
        RareLevels.AreFew(table.Rarer.Uncommon * rows, table.Rarer.Uncommon * table.N, table.N)
            ? table.Rarer.Uncommon * rows
            : 0;

    /// <summary>With few such rows, the standard error that the fitted model implies; otherwise 0.</summary>
    public double ModelError { get; set; }

    /// <summary>The rule for few rows.</summary>
    public SmallSample Rule => new(Widening, ModelError, RareRows);

    /// <summary>
    /// What the interval multiplies the standard error by. In a sparse table the sandwich is too small, so under the
    /// default limit Fisher's interval takes n − k for n, with k parameters.
    /// </summary>
    private double Widening =>
        (Limit.Allowance > 0 || StandsIn) && options.Interval == IntervalMethod.Fisher
            ? 1 / Math.Sqrt(Math.Max(1 - (table.Size / rows), 0.25))
            : 1;

    /// <summary>The share of the table that the fit did not count.</summary>
    public double Discounted => double.IsNaN(_discounted) ? _discounted = SumDiscounted() : _discounted;

    /// <summary>
    /// Whether that is a tenth of the rows, and more than chance can give: half a row a cell, or less where the limit
    /// allows for chance.
    /// </summary>
    public bool DiscountsMuch =>
        Discounted > Math.Max(0.1, (Limit.Allowance > 0 ? 0.15 : 0.5) * table.CellCount / table.N);

    public IReadOnlyList<PolychoricCell> Cells => this;

    public int Count => Status.IsUsable() ? table.CellCount : 0;

    public PolychoricCell this[int cell]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)cell, (uint)Count, nameof(cell));
            (int row, int column) = Math.DivRem(cell, table.Columns);
            double share = table.Weights[cell] / FittedTotal,
                p = Probabilities[cell],
                observed = (table.Weights[cell] - table.AddedTo(cell)) * (table.N / table.Total),
                weight =
                    cell == SetAside ? 0
                    : Limit.IsPassed(share, p) ? Limit.Of(p) / share
                    : 1;
            return new(table.First.LevelAt(row), table.Second.LevelAt(column), observed, table.N * p, weight);
        }
    }

    public double ShareOf(int cell) => table.Weights[cell] / table.Total;

    /// <summary>The levels of one variable that the fit gave up, by their place in the table.</summary>
    public IEnumerable<int> GivenUp(bool ofFirst)
    {
        double[] cuts =
        [
            double.NegativeInfinity,
            .. ofFirst ? At.Span[1..table.Rows] : At.Span[table.Rows..],
            double.PositiveInfinity,
        ];
        return Enumerable.Range(0, cuts.Length - 1).Where(level => cuts[level] == cuts[level + 1]);
    }

    /// <summary>Another search of the same table.</summary>
    public TableFit From(ReadOnlyMemory<double> start) =>
        new(table, Limit, rows, options, IsResample) { Start = start };

    public IEnumerator<PolychoricCell> GetEnumerator()
    {
        for (int cell = 0; cell < Count; cell++)
        {
            yield return this[cell];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private double SumDiscounted()
    {
        if (SetAside is not null)
        {
            return Enumerable.Range(0, Count).Sum(cell => ShareOf(cell) * (1 - this[cell].Weight));
        }

        ReadOnlySpan<double> weights = Limit.IsNone ? [] : table.Weights,
            probabilities = Probabilities;
        CellLimit limit = Limit;
        double perTotal = 1 / table.Total,
            sum = 0;
        for (int cell = 0; cell < weights.Length; cell++)
        {
            double share = weights[cell] * perTotal;
            sum += limit.IsPassed(share, probabilities[cell]) ? share - limit.Of(probabilities[cell]) : 0;
        }

        return sum;
    }
}
