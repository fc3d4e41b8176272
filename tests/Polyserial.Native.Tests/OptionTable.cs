namespace Polyserial.Native.Tests;

/// <summary>What each option does. <see cref="OptionTests"/> fails for any that is not here.</summary>
internal static class OptionTable
{
    private const string Fits = "fit many bootstrap";
    private const string Tables = "polychoric matrix";
    private const string Commands = "fit bootstrap matrix";
    private const string All = Fits + " " + Tables;

    public static readonly Operation[] Calls =
    [
        new("fit", "x=$x y=$y", Tool: "x=x y=y"),
        new("weights", "x=$x y=$y", Follows: ("fit", "rho")),
        new("details", "x=$x y=$y", Follows: ("fit", "rho")),
        new("many", "xs=$x ys=$y"),
        new("bootstrap", "x=$x y=$y resamples=40 seed=1", Tool: "x=x y=y resamples=40 seed=1"),
        new("intervals", "draws=$x estimate=20"),
        new("efficiency", "", Tool: ""),
        new("polychoric", "x=$u y=$y"),
        new("matrix", "data=$x,$y,$u,$points names=x,y,u,points", Tool: "columns=x,y,u,points"),
        new("covariance", "data=$x,$y,$u,$points names=x,y,u,points", Follows: ("matrix", "se")),
        new("statistics", "data=$x,$y,$u,$points names=x,y,u,points", Follows: ("matrix", "se")),
        new("about", ""),
    ];

    public static readonly Effect[] Effects =
    [
        new(Fits + " matrix", "alpha=0.25", "rho se", Keeps: "n"),
        new(All, "estimator=two-step", "rho se", Keeps: "n"),
        new(Fits + " matrix", "transform=log", "rho se", Keeps: "n"),
        new(All, "freq=$count", "rho se n"),
        new(All, "sampling_weights=$weight", "rho se", Keeps: "n"),
        new(All, "cluster=$school", "se", Keeps: "n"),
        new(All, "interval=wald", "ci", Keeps: "rho se"),
        new(All, "confidence=0.8", "ci", Keeps: "rho se"),
        new(Fits, "scores=1,2,3,10", "point_polyserial", Keeps: "mu"),
        new(Fits, "start=0.1,19,8,-1,0,1", "~rho"),
        new(Fits, "optimizer=nelder-mead", "~rho"),
        new(Fits, "se=opg", "se", Keeps: "rho", Given: "estimator=ml"),
        new("fit bootstrap", "diagnose=0", "warning_codes", Keeps: "rho", Given: "x=$count"),
        new("many", "diagnose=1", "minus_ml", Keeps: "rho", Given: "alpha=0,0.5"),
        new("fit bootstrap", "efficiency=0.95", "alpha rho"),
        new(Fits + " matrix", "threads=1", "", Keeps: "rho se"),
        new(Fits + " matrix", "threads=0", "error"),
        new(Tables, "c=0.1", "rho se", Keeps: "n"),
        new("bootstrap", "resamples=50", "percentile resamples", Keeps: "mu"),
        new("many", "precision=single", "~rho", Keeps: "n"),
        new("bootstrap", "precision=single", "~percentile", Keeps: "mu"),
        new("bootstrap", "seed=2", "percentile", Keeps: "mu"),
        new("bootstrap", "method=parametric", "percentile", Keeps: "mu"),
        new("bootstrap", "minus_ml=1", "statistic", Keeps: "se"),
        new("matrix", "resamples=40", "percentile", Keeps: "rho", Given: "seed=1 resamples=50"),
        new("matrix", "seed=2", "percentile", Keeps: "rho", Given: "seed=1 resamples=50"),
        new("matrix", "screen=0.001", "n rho se"),
        new("matrix", "screen_by=misfit", "n rho se", Given: "screen=0.05"),
        new("matrix", "minus_ml=1", "pairs", Keeps: "rho"),
        new(Tables, "correct=0.25", "correct", Keeps: "rho"),
        new(Tables, "correct=1", "error"),
        new("matrix", "row_misfit=1", "misfit", Keeps: "rho"),
        new("matrix", "ordinal=points", "rho se", Keeps: "n"),
        new("matrix", "continuous=y", "rho se", Keeps: "n"),
        new("matrix", "covariates=y", "rho se", Keeps: "n"),
        new("matrix", "statistics", "model_statistics", Keeps: "rho"),
        new("statistics", "variables=y,x", "statistics", Keeps: "n"),
        new("matrix", "missing=pairwise", "missing", Keeps: "rho", Given: "statistics"),
        new("matrix", "imputation=wave", "n rho se", Given: "data=$x,$y,$u,$points,$wave names=x,y,u,points,wave"),
        new("statistics", "repair=1", "", Keeps: "n statistics"),
        new("statistics", "predictors=x", "statistics", Keeps: "n"),
        new("statistics", "screened_rows=0,1", "n statistics"),
        new("matrix", "covariance", "covariance", Keeps: "rho"),
        new("intervals", "confidence=0.8", "percentile"),
        new("intervals", "acceleration=0.01", "bca_lower", Keeps: "percentile"),
        new("intervals", "draws_se=$weight", "studentized_lower", Keeps: "percentile", Given: "fit_se=1"),
        new("intervals", "fit_se=2", "studentized_lower", Keeps: "percentile", Given: "fit_se=1 draws_se=$weight"),
        new("efficiency", "rho=0.8", "efficiency", Keeps: "alpha", Given: "alpha=0.5"),
        new("efficiency", "thresholds=0,1", "efficiency", Keeps: "alpha", Given: "alpha=0.5"),
        new("efficiency", "alpha=0.3", "alpha efficiency"),
        new("efficiency", "target=0.9", "alpha efficiency"),
        new("fit bootstrap", "by=wave", "n rho se"),
        new("matrix", "by=u", "n rho se", Given: "columns=x,y,points"),
        new("matrix", "group=2", "rho se", Given: "by=u group=1"),
        new(All, "na=4", "rho se"),
        new(All, "keep=4", "rho se", Given: "na=4"),
        new(All, "levels=1,2,4,3", "rho", Keeps: "n"),
        new(All, "merge_levels=3,4", "rho se", Keeps: "n"),
        new(Commands + " many", "backend=reference", "~rho"),
        new(Commands + " many", "device=none", "error"),
        new(Commands, "sheet=2", "error"),
        new(Commands, "delimiter=semicolon", "error"),
        new(Commands, "decimal=comma", "error"),
        new(Commands, "encoding=utf-16", "error"),
        new(Commands, "header=no", "error"),
        new(Commands, "skip=2", "error"),
        new(Commands + " efficiency", "format=csv", "text"),
        new(Commands, "report=@.html", "file", Keeps: "rho"),
        new("fit bootstrap", "weights_out=@.csv", "file", Keeps: "rho"),
        new("bootstrap matrix", "draws_out=@.csv", "file", Keeps: "rho", Given: "seed=1 resamples=50"),
        new("matrix", "pairs_out=@.csv", "file", Keeps: "rho"),
        new("matrix", "rows_out=@.csv", "file", Keeps: "rho"),
    ];
}

/// <param name="Name">An operation of the C interface.</param>
/// <param name="Arguments">What it always gets. <c>$x</c> is that column of <see cref="Survey"/>.</param>
/// <param name="Tool">What the tool's command of that name always gets; null where it has none.</param>
/// <param name="Follows">
/// An operation whose options it also takes, and the field of that one with which its own result must change.
/// </param>
internal sealed record Operation(
    string Name,
    string Arguments,
    string Tool = null,
    (string Operation, string Field) Follows = default
);

/// <summary>It is tried through each front end that has the option, and where both do, they must agree.</summary>
/// <param name="Operations">Their names, with spaces between.</param>
/// <param name="Option">Its name in the C interface, and a value. <c>@.csv</c> is a file to be written.</param>
/// <param name="Changes">
/// The outermost fields of these names. <c>~rho</c> changes in its last digits only. <c>error</c>, <c>file</c> and
/// <c>text</c> are a refusal, the file written, and output that is not JSON.
/// </param>
/// <param name="Keeps">Fields that must stay as they are.</param>
/// <param name="Given">Other options, which both runs get.</param>
internal sealed record Effect(string Operations, string Option, string Changes, string Keeps = "", string Given = "")
{
    public string Name => Option.Split('=')[0];

    public bool Covers(Operation operation) =>
        Operations.Split(' ').Any(name => name == operation.Name || name == operation.Follows.Operation);
}
