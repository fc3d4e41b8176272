using Polyserial.Data;

namespace Polyserial.Cli.Shell;

/// <summary>The commands that take a flag.</summary>
[Flags]
internal enum Scope
{
    None = 0,
    Fit = 1,
    Bootstrap = 2,
    Matrix = 4,
    Efficiency = 8,
    Simulate = 16,
    Slurm = 32,
    Draw = 64,
    Verify = 128,
    Other = 256,
    Pairs = Fit | Bootstrap,
    Files = Pairs | Matrix,
    Computing = Files | Simulate | Verify,
    All = ~None,
}

/// <summary>How the tool offers a setting. <paramref name="Value"/> is what help shows; a switch has none.</summary>
internal sealed record Flag(string Name, string? Value, Scope Scope, string Help)
{
    public bool Repeats { get; init; }
}

/// <summary>The tool's spelling of every setting: for the parser, for help, and in warnings and errors.</summary>
internal static class Flags
{
    private const string Names = "COL[,COL]";
    private const string Alphas = "From 0 (ML) to 2; larger is more robust and less efficient. Default: ";

    public static Flag Of(Setting setting, Scope command) =>
        setting switch
        {
            Setting.Data => new("the file", null, Scope.None, ""),
            Setting.X => List("--x", Names, Scope.Pairs, "The continuous columns. Default: all that look continuous."),
            Setting.Y => List("--y", Names, Scope.Pairs, "The ordinal columns. Default: all that look ordinal."),
            Setting.Columns => List("--columns", Names, Scope.Matrix,
                "The columns, in order. Default: all that look continuous or ordinal."),
            Setting.Ordinal => List("--ordinal", Names, Scope.Matrix,
                "Columns to treat as ordinal, whatever they look like."),
            Setting.Continuous => List("--continuous", Names, Scope.Matrix,
                "Columns to treat as continuous, whatever they look like."),
            Setting.Covariates => List("--covariates", Names, Scope.Matrix,
                "Columns to treat as observed numbers, such as a treatment dummy."),
            Setting.By => new("--by", "COL,...", Scope.Files, "Analyse each group of these columns apart."),
            Setting.Levels => List("--levels", "[COL=]LOW,...,HIGH", Scope.Files,
                @"The levels of y in order; \, is a comma within one. Repeat for other scales."),
            Setting.MergeLevels => List("--merge-levels", "A,B", Scope.Files,
                "Neighbouring levels of y to count as one. Repeat to merge others."),
            Setting.Frequencies => new("--freq", "COL", Scope.Files, "How often each row was observed."),
            Setting.SamplingWeights => new("--sampling-weights", "COL", Scope.Files, "Each row's survey weight."),
            Setting.Clusters => new("--cluster", "COL", Scope.Files, "The cluster that each row belongs to."),
            Setting.Missing => List("--na", "[COL=]CODE,...", Scope.Files,
                "More values that mean missing: -99,999 in every column, or age=999 in one."),
            Setting.Keep => List("--keep", "[COL=]VALUE,...", Scope.Files,
                "Values to keep although they would be taken for missing, or all."),
            Setting.Sheet => new("--sheet", "NAME|N", Scope.Files,
                "The sheet of a workbook. Default: the first with a table."),
            Setting.Delimiter => new("--delimiter", "comma|semicolon|tab|space|CHAR", Scope.Files,
                "What separates cells. Default: detected."),
            Setting.DecimalMark => new("--decimal", "point|comma", Scope.Files, "The decimal mark. Default: detected."),
            Setting.Encoding => new("--encoding", "NAME", Scope.Files,
                "The text encoding, as in cp1252. Default: UTF-8, or what the file marks."),
            Setting.Header => new("--header", "yes|no", Scope.Files,
                "Whether the table starts with column names. Default: detected."),
            Setting.Skip => new("--skip", "N", Scope.Files, "How many lines are above the table. Default: detected."),
            Setting.Estimator => new("--estimator", "robust|ml|two-step", Scope.Files,
                command == Scope.Matrix ? "Default: robust." : "One or several. Default: robust, at each alpha."),
            Setting.Alpha when command == Scope.Matrix => new("--alpha", "0.5", command,
                "For pairs with a continuous column: from 0 (ML) to 2; larger is more robust."),
            Setting.Alpha => new("--alpha", "A,B|FROM:TO:STEP", Scope.Pairs | Scope.Efficiency,
                Alphas + (command == Scope.Efficiency ? "0,0.1,0.25,0.5,0.75,1." : "0,0.5.")),
            Setting.Efficiency => new("--efficiency", "0.95", Scope.Pairs,
                "Choose alpha for this efficiency, and fit it beside ML."),
            Setting.C => new("--c", "auto|0.6", Scope.Matrix,
                "A cell counts for at most 1 + c times its expected count. Default: auto, which adds room for chance."),
            Setting.Correct => new("--correct", "0.5", Scope.Matrix,
                "Give the empty cell of a 2 by 2 table this part of a row. At 0 it has no estimate. Default: 0.5."),
            Setting.Transform => new("--transform", "none|log|normal-scores", Scope.Files,
                "Transform each continuous column first; rho is then that of the transformed one. Default: none."),
            Setting.Start => new("--start", "METHOD", Scope.Pairs,
                "auto, shortest-half, median, moments, lowest, or your own RHO,MU,SIGMA2,THRESHOLDS. Default: auto."),
            Setting.Optimizer => new("--optimizer", "auto|newton|bfgs|nelder-mead", Scope.Pairs,
                "Default: Newton, then the others where it fails."),
            Setting.StandardErrors => new("--se", "auto|sandwich|opg", Scope.Pairs,
                "Default: the sandwich. opg, the outer product of scores, is the paper's choice for ML."),
            Setting.Interval => new("--interval", "fisher|wald", Scope.Files, "The interval for rho. Default: fisher."),
            Setting.Confidence => new("--confidence", "0.95", Scope.Files, "The confidence level of intervals."),
            Setting.Scores => new("--scores", "S1,S2,...", Scope.Pairs,
                "Each level's score in the point polyserial. Default: 1,2,3,..."),
            Setting.Diagnose => new("the diagnosis", null, Scope.None, ""),
            Setting.Covariance => new("--covariance", null, Scope.Matrix,
                "Add the covariance of all entries."),
            Setting.Statistics => new("--statistics", null, Scope.Matrix,
                "Add to the JSON what a structural equation model needs: thresholds, means, slopes and covariances."),
            Setting.MissingValues => new("--missing", "check|pairwise", Scope.Matrix,
                "Whether --statistics go on (pairwise) where missing values bias them. For codes, see --na."),
            Setting.Imputation => new("--imputation", "COL", Scope.Matrix,
                "The file stacks imputed data sets, which this column numbers. Pool them by Rubin's rules."),
            Setting.Screen => new("--screen", "P", Scope.Matrix,
                "Fit again without the rows whose p-value is below P, as in 0.001."),
            Setting.ScreenBy => new("--screen-by", "all|misfit|likelihood|repeats", Scope.Matrix,
                "What the rows' p-values rest on. Default: all."),
            Setting.RowMisfit => new("--rows-out", "FILE.csv", Scope.Matrix, "Write each row's p-value and reason."),
            Setting.RowWeights => new("--weights-out", "FILE.csv", Scope.Pairs, "Write each row's weight in each fit."),
            Setting.Resamples => new("--resamples", "N", Scope.Bootstrap | Scope.Matrix,
                command == Scope.Matrix ? "Bootstrap the whole matrix so many times." : "Default: 10000."),
            Setting.Method => new("--method", "cases|stratified|cluster|parametric", Scope.Bootstrap,
                "What to resample. Default: cases, or clusters with --cluster."),
            Setting.Seed when command is Scope.Simulate or Scope.Slurm or Scope.Draw => new("--seed", "N", command,
                "The seed. Default: the design's."),
            Setting.Seed => new("--seed", "N", Scope.Bootstrap | Scope.Matrix,
                "The bootstrap's seed. Default: a new one, which is reported."),
            Setting.MinusMl => new("--minus-ml", null, Scope.Matrix,
                "Add each robust entry minus ML's, with a standard error and a p-value."),
            Setting.Rho => new("--rho", "RHO", Scope.Efficiency, "The true correlation. Default: 0.5."),
            Setting.Thresholds => new("--thresholds", "T1,T2,...", Scope.Efficiency,
                "The true thresholds. Default: -1.5,-0.5,0.5,1.5."),
            Setting.Target => new("--target", "E[,E]", Scope.Efficiency, "Find the alpha that has this efficiency."),
            Setting.Extend => new("--extend", null, Scope.Simulate | Scope.Slurm,
                "Add repetitions to a folder that was begun with fewer."),
            Setting.Format => new("--format", "text|json|csv", Scope.All, "How to print the results. Default: text."),
            Setting.Backend => new("--backend", "auto|simd|gpu|reference", Scope.Computing | Scope.Slurm,
                "Where to compute. Default: auto."),
            Setting.Precision => new("--precision", "double|single", Scope.Bootstrap | Scope.Simulate | Scope.Slurm,
                "Single is faster, and keeps each rho within 1e-5. Default: double."),
            Setting.Devices => new("--device", "NAME[,NAME]", Scope.Computing,
                "The GPUs to use, as 'polyserial devices' names them."),
            Setting.Threads => new("--threads", "N", Scope.Computing, "How many threads to use. Default: every core."),
        };

    /// <summary>A phrase as this command words it, on one line.</summary>
    public static string Word(this Scope command, Phrase phrase)
    {
        (string text, string[] fixes) = command.WordApart(phrase);
        return string.Join(' ', [text, .. fixes]);
    }

    /// <summary>The words, and the options that follow them, each of which must stay whole to be pasted.</summary>
    public static (string Text, string[] Fixes) WordApart(this Scope command, Phrase phrase)
    {
        string text = phrase.Spell(setting => Of(setting, command).Name, remedy => Spell(remedy, command));
        return (phrase.Fixes.Count == 0 ? text : text + ":", [.. phrase.Fixes.Select(fix => Spell(fix, command)!)]);
    }

    private static Flag List(string name, string value, Scope scope, string help) =>
        new(name, value, scope, help) { Repeats = true };

    private static string? Spell(Remedy remedy, Scope command)
    {
        Flag flag = Of(remedy.Option, command);
        string[] values = [.. remedy.Values];
        if (remedy is { Option: Setting.Missing or Setting.Keep or Setting.Levels, Column: { } column })
        {
            values[0] = $"{column}={values[0]}";
        }

        bool isList = flag.Repeats || values.Length > 1;
        string option =
            values.Length == 0 || flag.Value is null ? flag.Name
            : WithValue(flag.Name, isList ? CommaList.Join(values) : values[0]);
        return !remedy.IsAside || flag.Scope.HasFlag(command) ? option
            : flag.Scope.HasFlag(Scope.Fit) ? "polyserial fit " + option
            : flag.Scope.HasFlag(Scope.Matrix) ? "polyserial matrix " + option
            : null;
    }

    private static string WithValue(string name, string value)
    {
        // Names and labels match without their invisible characters, which a terminal could not show.
        string shown = string.Concat(
            value.Where(c => !Labels.IsInvisible(c)).Select(c => char.IsWhiteSpace(c) ? ' ' : c)
        );

        // What starts like an option has to be joined to its own.
        bool isOptionLike = shown is ['-'] or ['-', not (>= '0' and <= '9'), ..];
        return name + (isOptionLike ? '=' : ' ') + Quote(shown);
    }

    /// <summary>Double quotes work in sh, cmd and PowerShell, but only single ones stop every expansion.</summary>
    private static string Quote(string text) =>
        text is [not '=', ..] && text.All(c => char.IsAsciiLetterOrDigit(c) || "_-+.,=/:".Contains(c)) ? text
        : !text.AsSpan().ContainsAny("$`!\"") && !text.Contains(@"\\") && !text.EndsWith('\\') ? $"\"{text}\""
        : $"'{text.Replace("'", OperatingSystem.IsWindows() ? "''" : @"'\''")}'";
}
