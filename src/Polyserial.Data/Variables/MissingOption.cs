using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>The values of <c>--na</c> and <c>--keep</c>. In each list, COL= holds for all that follow it.</summary>
internal sealed class MissingOption(VariableOptions options, ColumnNames names)
{
    private static readonly MissingValues None = new([]);

    private readonly List<MissingCode> _codes = Parse(Setting.Missing, options.Missing, options, names);
    private readonly List<MissingCode> _kept = Parse(Setting.Keep, options.Keep, options, names);

    /// <summary>Whatever may be a code in some column, for use before the columns are known.</summary>
    public static MissingValues InAnyColumn(IEnumerable<string> lists) =>
        new([.. lists.SelectMany(CommaList.Split).Select(item => new MissingCode(item[(item.IndexOf('=') + 1)..]))]);

    /// <summary>A code for all columns spares those that keep it.</summary>
    public MissingValues In(int column)
    {
        if (_codes.Count + _kept.Count == 0)
        {
            return None;
        }

        MissingCode[] kept = [.. _kept.Where(code => (code.Column ?? column) == column)];
        bool IsSpared(MissingCode code) =>
            kept.FirstOrDefault(own => own.Text == code.Text) is { } own && (own.WasFound = true);
        return new([.. _codes.Where(code => code.Column == column || (code.Column is null && !IsSpared(code)))], kept);
    }

    /// <summary>Whether a level is missing in every column, and so can be no level of any.</summary>
    public bool Hides(string level)
    {
        bool IsLevel(MissingCode code) => Labels.Fold(code.Text) == Labels.Fold(level);
        return !_kept.Exists(IsLevel)
            && (
                (MissingValues.IsUsual(level) && level != "*")
                || _codes.Exists(code => code.Column is null && IsLevel(code))
            );
    }

    /// <summary>Once the columns are read, warns of the values that did nothing in any of them.</summary>
    public void CheckAllFound(List<Warning> warnings)
    {
        _codes
            .FindAll(code => !MissingValues.IsUsual(code.Text))
            .ForEach(code => Check(code, Setting.Missing, warnings));
        _kept.FindAll(code => code.Text != MissingValues.All).ForEach(code => Check(code, Setting.Keep, warnings));
    }

    private static List<MissingCode> Parse(Setting option, string[] typed, VariableOptions options, ColumnNames names)
    {
        List<MissingCode> codes = [];
        foreach (string list in typed)
        {
            int? column = null;
            foreach (string item in CommaList.Split(list))
            {
                (int? named, string code) = names.SplitOff(item, option);
                column = named ?? column;
                codes.Add(new(code, column));
            }
        }

        foreach (ValueList list in options.Lists.Where(list => list.Option == option))
        {
            int? column = list.Column is null ? null : names.Find(list.Column, option);
            codes.AddRange(list.Items.Select(code => new MissingCode(code.Trim(), column)));
        }

        return codes;
    }

    private void Check(MissingCode code, Setting option, List<Warning> warnings)
    {
        if (code.WasFound)
        {
            return;
        }

        if (code.Column is null && code.Text.IndexOf('=') is > 0 and int sign && CodedLabel.Of(code.Text) is null)
        {
            // It was meant as COL=CODE, so this fails with the nearest names.
            names.Find(code.Text[..sign], option);
        }

        string? column = code.Column is { } index ? names.All[index] : null;
        string nothing = option == Setting.Keep ? "nothing that would be missing" : "nothing";
        const string Step = "Check the spelling, and that the column is used";
        Phrase finding = $"a code of {option} matches {nothing}";
        warnings.Add(
            "missing_code_not_found",
            $"The {option} code {Labels.Quote(code.Text)} matches {nothing} in "
                + $"{(column is null ? "the columns used" : "column " + Labels.Quote(column))}. {Step}.",
            column is null ? null : new(finding, column, Labels.Quote(code.Text), Step)
        );
    }
}
