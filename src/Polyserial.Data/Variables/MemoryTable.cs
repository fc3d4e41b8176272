using System.Numerics;
using System.Runtime.InteropServices;
using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>What the labels of a column in memory are.</summary>
internal enum LabelUse
{
    /// <summary>There are none, or some of the numbers have one, as in files of SPSS and Stata.</summary>
    Numbers,

    /// <summary>The cells of a text column, in any order.</summary>
    Text,

    /// <summary>The levels of a factor that has no order.</summary>
    Factor,
    Ordered,
}

/// <summary>A column that another program holds, which is read by the rules for the cells of a file.</summary>
/// <param name="Values">Numbers, or each row's label counted from 1. NaN is missing. Reading uses them up.</param>
/// <param name="Use">What the labels are.</param>
/// <param name="Texts">The labels; null is missing.</param>
internal sealed record MemoryColumn(double[] Values, LabelUse Use, string?[] Texts)
{
    /// <summary>The number that each label is attached to, for <see cref="LabelUse.Numbers"/>.</summary>
    public double[] Codes { get; init; } = [];

    /// <summary>What it holds instead of numbers or labels, as in "dates".</summary>
    public string? Unusable { get; init; }

    public Column Read(ColumnRequest request, DecimalEvidence evidence, List<Warning> warnings)
    {
        if (Unusable is not null)
        {
            return Column.Unusable(request, Values.Length, Refusal.OfType(Unusable));
        }

        if (Use == LabelUse.Numbers)
        {
            return ReadNumbers(request);
        }

        if (Use == LabelUse.Ordered || (Use == LabelUse.Factor && KeepsItsOrder()))
        {
            return ReadOrdered(request);
        }

        var builder = new ColumnBuilder(request, decimalMark: null);
        foreach (double value in Values)
        {
            builder.Add(Labels.Trim(TextOf(value)));
        }

        string[] levels = Use == LabelUse.Factor && Texts.Length <= Limits.Levels ? [.. Texts.OfType<string>()] : [];
        return builder.Build(Values.Length, evidence, new RowPlaces(null), warnings) with
        {
            FactorLevels = Alphabet.Sorts(levels) ? null : levels,
        };
    }

    /// <summary>A cell as a file would spell it.</summary>
    public string TextOf(double value) =>
        double.IsNaN(value) ? ""
        : Use != LabelUse.Numbers && value >= 1 && value <= Texts.Length ? Texts[(int)value - 1] ?? ""
        : NumberText.Format(value);

    /// <summary>Two levels keep their order, unless it is just the alphabet's and text would be given it too.</summary>
    private bool KeepsItsOrder()
    {
        if (Texts.OfType<string>().ToArray() is not [_, _] labels || labels.Any(label => MissingValues.IsUsual(label)))
        {
            return false;
        }

        DistinctValue[] levels = DistinctValue.OfStored(labels);
        return !Alphabet.Sorts(labels) || !NaturalOrder.OfCells(levels)!.Levels.SequenceEqual(levels);
    }

    private Column ReadNumbers(ColumnRequest request)
    {
        Dictionary<double, string> labels = [];
        foreach ((double code, string? label) in Codes.Zip(Texts))
        {
            if (!string.IsNullOrWhiteSpace(label) && request.Missing.IsDeclared(label))
            {
                Values.AsSpan().Replace(code, double.NaN);
            }
            else if (!string.IsNullOrWhiteSpace(label))
            {
                labels[code] = label;
            }
        }

        // A NaN's payload, such as R's, must not pass for a label.
        foreach (ref Vector<double> some in MemoryMarshal.Cast<double, Vector<double>>(Values.AsSpan()))
        {
            some = Vector.ConditionalSelect(Vector.IsNaN(some), new(double.NaN), some);
        }

        foreach (ref double value in Values.AsSpan(^(Values.Length % Vector<double>.Count)))
        {
            value = double.IsNaN(value) ? double.NaN : value;
        }

        request.Missing.RemoveFrom(Values);
        return new(request, Values, [], new RowPlaces(null)) { ValueLabels = labels.Count > 0 ? labels : null };
    }

    /// <summary>Each level was declared, so one called "N/A" is set aside by name, and not read as a blank.</summary>
    private Column ReadOrdered(ColumnRequest request)
    {
        var levels = new List<string>();
        var cells = new Dictionary<double, double>();
        IEnumerable<double> labelled = Enumerable.Range(1, Texts.Length).Select(code => (double)code);
        foreach (double code in labelled.Union(Values.Where(value => !(value >= 1 && value <= Texts.Length))).Order())
        {
            bool hasNoLabel = double.IsNaN(code) || (code >= 1 && code <= Texts.Length && Texts[(int)code - 1] is null);
            bool isMissing = hasNoLabel || request.Missing.IsDeclared(TextOf(code));
            cells[code] = isMissing ? double.NaN : Column.LabelCell(levels.Count);
            levels.AddRange(isMissing ? [] : [TextOf(code)]);
        }

        double[] read = Array.ConvertAll(Values, value => cells.GetValueOrDefault(value, double.NaN));
        return new(request, read, levels, new RowPlaces(null)) { StoredOrder = levels, HasOnlyStoredTexts = true };
    }
}

/// <summary>Named columns in memory. The first so many rows of each are fetched when its turn comes.</summary>
internal sealed class MemoryTable(
    string[] names,
    int rowCount,
    Func<int, int, MemoryColumn> fetch,
    List<Warning> warnings
) : Table
{
    /// <summary>A column on its own says nothing more than a comma-separated file.</summary>
    private static readonly DecimalEvidence NoEvidence = new(',', HasPoints: false, HasCommas: false);

    public override IReadOnlyList<string> Header => names;

    public override IEnumerable<Column> Read(IReadOnlyList<ColumnRequest> requests)
    {
        DecimalEvidence? evidence = null;
        foreach (ColumnRequest request in requests)
        {
            MemoryColumn column = fetch(request.Index, rowCount);
            evidence ??= Array.Exists(column.Texts, MayHaveMark) ? DecimalEvidence.From(FirstCells(), ',') : null;
            yield return column.Read(request, evidence ?? NoEvidence, warnings);
        }
    }

    private static bool MayHaveMark(string? text) => text is not null && text.AsSpan().ContainsAny(".,");

    private IEnumerable<string> FirstCells() =>
        Enumerable
            .Range(0, names.Length)
            .Select(index => fetch(index, Math.Min(rowCount, PreviewRow.MostRows)))
            .SelectMany(column => column.Values.Select(column.TextOf));
}
