using System.Globalization;

namespace Polyserial.Native.Input;

/// <summary>The language in which a caller wants its advice. A C program gets R's.</summary>
internal enum Language
{
    R,
    Python,
}

/// <summary>The hosts' spelling of every setting: as an argument, and in warnings and errors.</summary>
/// <param name="language">Whose syntax remedies take.</param>
/// <param name="takes">Whether the running operation has an option.</param>
internal sealed class Syntax(Language language, Predicate<Setting> takes)
{
    /// <summary>Null for what only the tool has.</summary>
    public static string? NameOf(Setting option) =>
        option switch
        {
            Setting.Data or Setting.Columns => "data",
            Setting.X => "x",
            Setting.Y => "y",
            Setting.Ordinal => "ordinal",
            Setting.Continuous => "continuous",
            Setting.Covariates => "covariates",
            Setting.By => "by",
            Setting.Levels => "levels",
            Setting.MergeLevels => "merge_levels",
            Setting.Keep => "keep",
            Setting.Frequencies => "freq",
            Setting.SamplingWeights => "sampling_weights",
            Setting.Clusters => "cluster",
            Setting.Missing => "na",
            Setting.MissingValues => "missing",
            Setting.Imputation => "imputation",
            Setting.Estimator => "estimator",
            Setting.Alpha => "alpha",
            Setting.C => "c",
            Setting.Correct => "correct",
            Setting.Transform => "transform",
            Setting.Start => "start",
            Setting.Optimizer => "optimizer",
            Setting.StandardErrors => "se",
            Setting.Interval => "interval",
            Setting.Confidence => "confidence",
            Setting.Scores => "scores",
            Setting.Diagnose => "diagnose",
            Setting.Screen => "screen",
            Setting.ScreenBy => "screen_by",
            Setting.RowMisfit => "row_misfit",
            Setting.Resamples => "resamples",
            Setting.Method => "method",
            Setting.Seed => "seed",
            Setting.MinusMl => "minus_ml",
            Setting.Rho => "rho",
            Setting.Thresholds => "thresholds",
            Setting.Target => "target",
            Setting.Precision => "precision",
            Setting.Threads => "threads",
            Setting.Sheet or Setting.Delimiter or Setting.DecimalMark or Setting.Encoding => null,
            Setting.Header or Setting.Skip or Setting.Format or Setting.Extend or Setting.Statistics => null,
            Setting.Efficiency or Setting.Covariance or Setting.RowWeights => null,
            Setting.Backend => "backend",
            Setting.Devices => "device",
        };

    public string Word(Phrase phrase)
    {
        string text = phrase.Spell(option => $"`{NameOf(option) ?? option.FieldName()}`", Spell);
        IEnumerable<string> fixes = phrase.Fixes.GroupBy(fix => fix.Option).Select(same => Assign([.. same]));
        return phrase.Fixes.Count == 0 ? text : $"{text}: {string.Join(", ", fixes)}";
    }

    /// <summary>The number by which the host's own results call the first row.</summary>
    public int FirstRow => language == Language.R ? 1 : 0;

    /// <summary>Only a number that reads back the same may stand bare, since "01" is a label.</summary>
    private static bool IsNumber(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
        && number.ToString(CultureInfo.InvariantCulture) == text;

    private static string Quote(string text) =>
        $"\"{Printable.Escape(text.Replace(@"\", @"\\").Replace("\"", "\\\""))}\"";

    private string? Spell(Remedy remedy) =>
        !remedy.IsAside || takes(remedy.Option) ? Assign([remedy])
        : remedy.Option is Setting.Screen or Setting.Resamples ? "a matrix takes " + Assign([remedy])
        : null;

    /// <summary>A call takes each argument once, so remedies for one option are joined.</summary>
    private string Assign(Remedy[] remedies)
    {
        Setting option = remedies[0].Option;
        string name = NameOf(option) ?? option.FieldName();
        if (remedies[0].Values.Count == 0)
        {
            return $"`{name}`";
        }

        return name + (language == Language.R ? " = " : "=") + ValueOf(option, remedies);
    }

    private string ValueOf(Setting option, Remedy[] remedies)
    {
        bool isR = language == Language.R;
        if (Array.Exists(remedies, remedy => remedy.Column is not null))
        {
            IEnumerable<string> fields =
                from remedy in remedies
                group remedy by remedy.Column ?? "" into own
                let key = isR ? (own.Key.Length == 0 ? "" : Quote(own.Key) + " = ") : Quote(own.Key) + ": "
                select key + Vector(option, own.SelectMany(remedy => remedy.Values));
            return isR ? $"list({string.Join(", ", fields)})" : $"{{{string.Join(", ", fields)}}}";
        }

        if (remedies.Length > 1 && option is Setting.Levels or Setting.MergeLevels)
        {
            string scales = string.Join(", ", remedies.Select(remedy => Vector(option, remedy.Values)));
            return isR ? $"list({scales})" : $"[{scales}]";
        }

        return Vector(option, remedies.SelectMany(remedy => remedy.Values));
    }

    private string Vector(Setting option, IEnumerable<string> values)
    {
        string[] items = [.. values.Distinct()];
        bool areNames = option is Setting.Ordinal or Setting.Continuous or Setting.Covariates or Setting.By
            or Setting.Clusters or Setting.Frequencies or Setting.SamplingWeights;
        string list = string.Join(", ", !areNames && items.All(IsNumber) ? items : items.Select(Quote));
        return items.Length == 1 ? list
            : language == Language.R ? $"c({list})"
            : $"[{list}]";
    }
}
