using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Makes missing what is certainly no answer, and lists it.</summary>
internal static class SetAside
{
    public const string Code = "missing_set_aside";

    /// <summary>The column without those values. Its cells are changed in place.</summary>
    /// <param name="column">The column.</param>
    /// <param name="rules">A value that these list as a level stays.</param>
    /// <param name="mayBeAnyNumber">Whether it holds weights or names of clusters, where 99 is as good as 12.</param>
    public static Column From(Column column, LevelRules rules, bool mayBeAnyNumber)
    {
        if (column.HasMoreTexts || column.Texts.Count > Limits.Levels)
        {
            return column;
        }

        List<Entry> labelled = Labelled(column);
        if (labelled.Count == 0 && CertainCodes.AreRuledOut(Extremes.Of(column.Cells)))
        {
            return column;
        }

        Entry[] certain =
        [
            .. NoAnswers(column, labelled)
                .Union(Codes(column, labelled).Where(code => !mayBeAnyNumber || code.Number < 0))
                .Where(own => !column.Request.Missing.Keeps(own.Value.Name, own.Number))
                .Where(own => !rules.Lists(column, own.Value)),
        ];
        if (certain.Length == 0)
        {
            return column;
        }

        (Entry Entry, int Rows)[] removed = [.. certain.Select(own => (own, Remove(own.Cell, column.Cells)))];
        removed = Array.FindAll(removed, own => own.Rows > 0);
        column = WithoutTexts(column, [.. certain.Select(own => Column.LabelIndex(own.Cell))]);
        return removed.Length == 0 ? column : column with { Doubts = [.. column.Doubts, Listing(column, removed)] };
    }

    /// <summary>A line for each column that lost values, however few of them a digest of the warnings names.</summary>
    public static string[] ListFor(LoadedColumns input) =>
        [
            .. from warning in input.Variables.SelectMany(own => own.Warnings).Concat(input.CodedWarnings)
            where warning.Code == Code
            select $"{warning.Share!.Column}: {warning.Share.Evidence}",
        ];

    /// <summary>Each label, in the order of the codes or the factor where there is one.</summary>
    private static List<Entry> Labelled(Column column)
    {
        if (column.Texts.Count == 0 && column.ValueLabels is null)
        {
            return [];
        }

        Entry OfText(string text, int index)
        {
            DistinctValue value = DistinctValue.Parse(text);
            bool isCoded = NumberedLabels.IsCoded(value);
            return new(Column.LabelCell(index), value, isCoded ? NumberedLabels.NumberOf(value) : double.NaN);
        }

        Entry OfCode(KeyValuePair<double, string> code) =>
            new(code.Key, DistinctValue.OfNumber(code.Key) with { Name = code.Value, HasLabel = true }, code.Key);

        List<string> order = [.. column.StoredOrder ?? column.FactorLevels ?? []];
        return
        [
            .. column
                .Texts.Select(OfText)
                .Concat(column.ValueLabels?.Select(OfCode) ?? [])
                .OrderBy(own => order.Count > 0 ? order.IndexOf(own.Value.Name) : own.Number),
        ];
    }

    private static IEnumerable<Entry> NoAnswers(Column column, List<Entry> labelled)
    {
        DistinctValue[] labels =
        [
            .. labelled.Select(own => own.Value).Where(own => !own.IsBare).DistinctBy(own => own.Key),
        ];
        if (labels.Length == 0)
        {
            return [];
        }

        bool hasNumbers =
            labelled.Exists(own => own.Value.IsBare)
            || Array.Exists(column.Cells, cell => !double.IsNaN(cell) && column.ValueLabels?.ContainsKey(cell) != true);
        bool isListed = (column.StoredOrder ?? column.FactorLevels) is not null;
        bool isArranged =
            (isListed || labelled.TrueForAll(own => !double.IsNaN(own.Number))) && !Alphabet.AloneOrders(labels);
        DistinctValue[] certain = CertainNonAnswers.Among(labels, hasNumbers, isArranged);
        return labelled.Where(own => Array.Exists(certain, label => label.Key == own.Value.Key));
    }

    private static IEnumerable<Entry> Codes(Column column, List<Entry> labelled)
    {
        double[] numbers = column.Cells;
        if (column.Texts.Count > 0)
        {
            double[] ofText = new double[column.Texts.Count];
            labelled.ForEach(own => ofText[Column.LabelIndex(own.Cell)] = own.Number);
            numbers = Array.ConvertAll(numbers, cell => Column.IsLabel(cell) ? ofText[Column.LabelIndex(cell)] : cell);
        }

        foreach (double code in CertainCodes.Among(column.OfOneSet(numbers)))
        {
            List<Entry> named = labelled.FindAll(own => own.Number == code);
            if (named.TrueForAll(own => own.Value.IsBare || MayBeNoAnswer(own)))
            {
                foreach (
                    Entry own in named.Append(new(code, DistinctValue.OfNumber(code), code)).DistinctBy(own => own.Bits)
                )
                {
                    yield return own;
                }
            }
        }
    }

    /// <summary>A label may be in any language. But 88 is often "None", and 99 may be "99 or more".</summary>
    private static bool MayBeNoAnswer(Entry code) =>
        code.Number < 0
        || NonAnswers.Includes(code.Value)
        || (
            code.Number >= 97
            && !code.Value.Words.Any(char.IsAsciiDigit)
            && NonAnswers.WordsOf(code.Value) is not ["none" or "never", ..]
        );

    private static int Remove(double value, double[] cells)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        int rows = 0;
        foreach (ref double cell in cells.AsSpan())
        {
            if (cell == value || BitConverter.DoubleToInt64Bits(cell) == bits)
            {
                cell = double.NaN;
                rows++;
            }
        }

        return rows;
    }

    private static Column WithoutTexts(Column column, int[] gone)
    {
        int[] kept = [.. Enumerable.Range(0, column.Texts.Count).Except(gone)];
        if (kept.Length == column.Texts.Count)
        {
            return column;
        }

        foreach (ref double cell in column.Cells.AsSpan())
        {
            cell = Column.IsLabel(cell) ? Column.LabelCell(Array.BinarySearch(kept, Column.LabelIndex(cell))) : cell;
        }

        string[] texts = Array.ConvertAll(kept, index => column.Texts[index]);
        return column with { Texts = texts, StoredOrder = column.HasOnlyStoredTexts ? texts : column.StoredOrder };
    }

    private static Warning Listing(Column column, (Entry Entry, int Rows)[] removed)
    {
        string[] codes = [.. removed.Select(own => own.Entry.Code).Distinct()];
        string values = string.Join(
            ", ",
            from own in removed
            group own by own.Entry.Value.Key into spellings
            select $"{spellings.First().Entry.Shown} in {Labels.Count(spellings.Sum(own => own.Rows), "row")}"
        );
        Remedy keep = Remedy.Use(Setting.Keep, codes);
        const string Finding = "values that are no answer are set aside as missing";
        Phrase text = column.Sentence($"has {values}, set aside as missing. To keep what is an answer, add");
        return new(Code, text.WithFix(keep.For(column.Request.Handle)))
        {
            Share = new(Finding, column.Name, values, "To keep what is an answer, add", keep),
        };
    }

    /// <summary>A cell, what it stands for, and its number or its label's code, which may be NaN.</summary>
    private sealed record Entry(double Cell, DistinctValue Value, double Number)
    {
        /// <summary>All labels are NaN, and differ only in these.</summary>
        public long Bits { get; } = BitConverter.DoubleToInt64Bits(Cell);

        public string Code => double.IsInteger(Number) ? NumberText.Format(Number) : Value.Name;

        public string Shown => Value.IsBare ? Value.Name : Labels.Quote(Value.Name);
    }
}
