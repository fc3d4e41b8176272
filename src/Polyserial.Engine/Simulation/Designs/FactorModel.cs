using Polyserial.Engine.Simulation.Generation;

namespace Polyserial.Engine.Simulation.Designs;

/// <summary>A column of a design. Without thresholds of its own, an ordinal one takes the condition's.</summary>
internal sealed record Indicator(int Factor, double Loading, bool IsOrdinal, double[]? Thresholds = null);

/// <summary>Two of a design's columns, whose correlation is estimated.</summary>
internal readonly record struct Entry(int First, int Second, PairKind Kind);

/// <summary>A design's columns. A pair is two factors, each with one column that is the factor itself.</summary>
internal sealed class FactorModel(IReadOnlyList<Indicator> columns, bool isPair)
{
    public IReadOnlyList<Indicator> Columns => columns;

    public bool IsPair => isPair;

    public bool IsPolyserialPair => isPair && Kinds[0] == PairKind.Polyserial;

    public bool HasContinuous => columns.Any(column => !column.IsOrdinal);

    public int Items => columns.Count(column => column.IsOrdinal);

    /// <summary>Whether the key 'thresholds' cuts some column.</summary>
    public bool TakesThresholds => columns.Any(column => column is { IsOrdinal: true, Thresholds: null });

    /// <summary>Whether there are two factors for the key 'rho' to relate.</summary>
    public bool TakesRho => columns[^1].Factor > 0;

    /// <summary>In the order of a matrix's pairs.</summary>
    public Entry[] Entries =>
        field ??=
        [
            .. from first in Enumerable.Range(0, columns.Count)
            from second in Enumerable.Range(first + 1, columns.Count - first - 1)
            select new Entry(first, second, KindOf(columns[first], columns[second])),
        ];

    /// <summary>The kinds of pair that occur. Each has its own cells.</summary>
    public PairKind[] Kinds => field ??= [.. Entries.Select(entry => entry.Kind).Distinct().Order()];

    public static FactorModel OfPair(PairKind kind) =>
        new([new(0, 1, kind == PairKind.Polychoric), new(1, 1, kind != PairKind.Pearson)], isPair: true);

    public double Correlation(int first, int second, double betweenFactors) =>
        columns[first].Loading
        * columns[second].Loading
        * (columns[first].Factor == columns[second].Factor ? 1 : betweenFactors);

    /// <summary>Each column's, and null for a continuous one.</summary>
    public double[]?[] ThresholdsOf(DataFactors factors)
    {
        double[] common = [.. factors.Truth.Thresholds];
        double[]?[] all = [.. columns.Select(column => column.IsOrdinal ? column.Thresholds ?? common : null)];
        all[1] = factors.SecondThresholds ?? all[1];
        return all;
    }

    /// <summary>Stored sweeps and their draws depend on it, so its form never changes.</summary>
    public string SignatureOf(DataFactors factors) =>
        string.Join(
            ' ',
            columns.Zip(ThresholdsOf(factors), (column, cuts) =>
                SignatureText.Numbers([column.Factor, column.Loading, .. cuts ?? []], "/")
            )
        );

    private static PairKind KindOf(Indicator first, Indicator second) =>
        first.IsOrdinal != second.IsOrdinal ? PairKind.Polyserial
        : first.IsOrdinal ? PairKind.Polychoric
        : PairKind.Pearson;
}
