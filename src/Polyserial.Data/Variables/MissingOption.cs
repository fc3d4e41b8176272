using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>The codes of <c>--na</c>. In each list, COL= holds for its code and those that follow.</summary>
internal sealed class MissingOption
{
    private readonly List<MissingCode> _codes = [];
    private readonly ColumnNames _names;

    public MissingOption(VariableOptions options, ColumnNames names)
    {
        _names = names;
        foreach (string list in options.Missing)
        {
            int? column = null;
            foreach (string item in CommaList.Split(list))
            {
                (int? named, string code) = names.SplitOff(item, Setting.Missing);
                column = named ?? column;
                _codes.Add(new(code, column));
            }
        }

        foreach (ValueList list in options.Lists.Where(list => list.Option == Setting.Missing))
        {
            int? column = list.Column is null ? null : names.Find(list.Column, Setting.Missing);
            _codes.AddRange(list.Items.Select(code => new MissingCode(code.Trim(), column)));
        }
    }

    /// <summary>Whatever may be a code in some column, for use before the columns are known.</summary>
    public static MissingValues InAnyColumn(IEnumerable<string> lists) =>
        new([.. lists.SelectMany(CommaList.Split).Select(item => new MissingCode(item[(item.IndexOf('=') + 1)..]))]);

    public MissingValues In(int column) => new([.. _codes.Where(code => (code.Column ?? column) == column)]);

    /// <summary>Whether a level is missing in every column, and so can be no level of any.</summary>
    public bool Hides(string level) =>
        (MissingValues.IsUsual(level) && level != "*")
        || _codes.Exists(code => code.Column is null && Labels.Fold(code.Text) == Labels.Fold(level));

    /// <summary>Once the columns are read, warns of the codes that none of them held.</summary>
    public void CheckAllFound(List<Warning> warnings)
    {
        foreach (MissingCode code in _codes.Where(code => !code.WasFound && !MissingValues.IsUsual(code.Text)))
        {
            if (code.Column is null && code.Text.IndexOf('=') is > 0 and int sign && CodedLabel.Of(code.Text) is null)
            {
                // It was meant as COL=CODE, so this fails with the nearest names.
                _names.Find(code.Text[..sign], Setting.Missing);
            }

            string? column = code.Column is { } index ? _names.All[index] : null;
            const string Step = "Check the spelling, and that the column is used";
            Phrase finding = $"a code of {Setting.Missing} matches nothing";
            warnings.Add(
                "missing_code_not_found",
                $"The {Setting.Missing} code {Labels.Quote(code.Text)} matches nothing in "
                    + $"{(column is null ? "the columns used" : "column " + Labels.Quote(column))}. {Step}.",
                column is null ? null : new(finding, column, Labels.Quote(code.Text), Step)
            );
        }
    }
}
