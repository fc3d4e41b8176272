using Polyserial.Engine.Simulation.Generation;

namespace Polyserial.Engine.Simulation.Designs;

/// <summary>
/// Reads and crosses the keys that decide how data is fitted. Stored designs rely on their defaults and their order.
/// </summary>
internal sealed class MethodReader(TomlSection design, FactorModel model, int version)
{
    public static readonly string[] Keys =
    [
        .. "estimator alpha c correct start se transform screen interval resamples confidence baseline".Split(' '),
    ];

    private const int MostMethods = 1000;

    private static IEnumerable<string> Names => [.. EstimatorNames.All, .. EnumNames.Choices<Rival>()];

    /// <summary>The first method that has the baseline's estimator, and by default the first of all.</summary>
    public static int ReadBaseline(TomlSection design, FitMethod[] methods)
    {
        if (design["baseline"] is not { } node)
        {
            return 0;
        }

        string name = ReadName(node);
        return Array.FindIndex(methods, method => method.Name == name) is >= 0 and int index
            ? index
            : throw node.Fault($"must be one of the design's estimators. Add \"{name}\" to 'estimator'.");
    }

    public FitMethod[] Read(SimulationCondition[] conditions)
    {
        bool isTuned = version == 1 || (design["alpha"] ?? design["c"]) is not null;
        string[] names = design.Factor("estimator", ReadName, isTuned ? ["robust"] : ["ml", "robust"]);
        RefuseUnused(names);
        (SweepInterval Kind, int Resamples)[] intervals = ReadIntervals(out double confidence);
        Transform[] transforms = design.Choices("transform", Transform.None);
        if (transforms.Contains(Transform.Log) && conditions.Any(each => each.Factors.Margin != MarginShape.Lognormal))
        {
            throw design["transform"]!.Fault("can be \"log\" only for values above 0. Add margin = \"lognormal\".");
        }

        FitMethod[] methods =
        [
            .. (
                from method in names.SelectMany(name => MethodsOf(name, transforms))
                from interval in intervals
                select method with
                {
                    Interval = interval.Kind,
                    Resamples = interval.Resamples,
                    Options = method.Options with
                    {
                        Interval = interval.Kind == SweepInterval.Wald ? IntervalMethod.Wald : IntervalMethod.Fisher,
                        Confidence = confidence,
                    },
                }
            )
                .Distinct()
                .Take(MostMethods + 1),
        ];
        if (ReadErrors().Contains(StandardErrorMethod.Opg) && !methods.Any(IsLikelihood))
        {
            design.Refuse("se", "can be \"opg\" only for maximum likelihood. Add \"ml\" to 'estimator'.");
        }

        return methods.Length <= MostMethods
            ? methods
            : throw new SimulationException(
                $"The design fits each data set in more than {MostMethods} ways. Split it into several."
            );
    }

    private static bool IsLikelihood(FitMethod method) => method.Name == "ml";

    private static string ReadName(TomlNode node) => node.Choice(Names) is var name && name == "dpd" ? "robust" : name;

    private static IEnumerable<double> ReadAlphas(TomlNode node)
    {
        double[]? alphas = node.Value is string range ? NumberRange.Expand(range)?.Take(MostMethods + 1).ToArray() : [];
        const string Wanted = "from 0 to 2, or a range FROM:TO:STEP within that, as in \"0:1:0.25\"";
        static bool IsAlpha(double alpha) => alpha is >= 0 and <= Estimator.MaxAlpha;
        return alphas is [_, ..] && alphas.All(IsAlpha) ? alphas : [node.Number(IsAlpha, Wanted)];
    }

    private void RefuseUnused(string[] names)
    {
        if (version == 1 && names.Intersect(EnumNames.Choices<Rival>()).Any())
        {
            design.Refuse("estimator", "names a rival, which " + DesignReader.NeedsVersionTwo);
        }

        if (!model.HasContinuous)
        {
            design.Refuse("alpha", "applies only to pairs with a continuous column. For two ordinal ones, use 'c'.");
            design.Refuse("transform", "applies only to continuous columns. Remove it.");
        }

        if (model.Items < 2)
        {
            design.Refuse(["c", "correct"], "applies only to pairs of two ordinal columns. Remove it.");
        }

        if (!model.IsPolyserialPair)
        {
            design.Refuse(["start", "se"], "applies only to pair = \"polyserial\". Remove it.");
        }

        if (model.IsPair)
        {
            design.Refuse("screen", "applies only to a questionnaire. Remove it, or describe [[factor]] tables.");
        }

        if (!names.Contains("robust"))
        {
            design.Refuse(["alpha", "c"], "applies only to the estimator \"robust\". Add that, or remove this key.");
        }

        if (!names.Except(EnumNames.Choices<Rival>()).Any())
        {
            design.Refuse(
                ["correct", "start", "se", "transform", "screen"],
                "does not apply to \"pearson\" or \"spearman\". Add another estimator, or remove this key."
            );
        }
    }

    private (SweepInterval Kind, int Resamples)[] ReadIntervals(out double confidence)
    {
        confidence = design["confidence"]?.Number(level => level is > 0 and < 1, "between 0 and 1, as in 0.95") ?? 0.95;
        SweepInterval[] kinds = design.Choices("interval", SweepInterval.Fisher);
        static bool IsResampled(SweepInterval kind) => kind is not (SweepInterval.Fisher or SweepInterval.Wald);
        if (!kinds.Any(IsResampled))
        {
            design.Refuse("resamples", "applies only to the bootstrap. Add \"percentile\" or \"bca\" to 'interval'.");
        }
        else if (version == 1)
        {
            design.Refuse("interval", "names a bootstrap, which " + DesignReader.NeedsVersionTwo);
        }

        // With fewer, an interval would end beyond the most extreme resample. BCa moves its ends further out.
        int inEachTail = kinds.Contains(SweepInterval.Bca) ? 5 : 1;
        long least = (long)Math.Clamp(Math.Ceiling((2 * inEachTail / (1 - confidence)) - 1.000001), 2, 1e6);
        int[] counts = design.Factor(
            "resamples",
            node => (int)node.Integer(least, BootstrapOptions.MostResamples),
            (int)Math.Max(999, least)
        );
        return [.. from kind in kinds from count in IsResampled(kind) ? counts : [0] select (kind, count)];
    }

    // Version 1 has the paper's standard errors for ML.
    private StandardErrorMethod[] ReadErrors() =>
        design.Choices("se", version == 1 ? StandardErrorMethod.Opg : StandardErrorMethod.Auto);

    private IEnumerable<FitMethod> MethodsOf(string name, Transform[] transforms)
    {
        if (EnumNames.ParseChoice<Rival>(name) is { } rival)
        {
            return [new(default, new()) { Rival = rival }];
        }

        StartMethod[] starts = design.Choices("start", StartMethod.Auto);
        StandardErrorMethod[] errors = ReadErrors();
        double[] corrections = design.Numbers("correct", part => part is >= 0 and < 1, "from 0 to below 1", 0.5),
            screens = design.Numbers("screen", p => p is >= 0 and < 1, "a p-value such as 0.001, or 0 for none", 0);
        return from estimator in EstimatorsOf(EstimatorNames.Parse(name))
               from start in starts
               from error in errors
               from correction in corrections
               from transform in transforms
               from screen in screens
               let isOpg = error == StandardErrorMethod.Opg && estimator == Estimator.MaximumLikelihood
               select new FitMethod(
                   estimator,
                   new() { Start = start, StandardErrors = isOpg ? StandardErrorMethod.Opg : StandardErrorMethod.Sandwich }
               )
               {
                   Correction = correction,
                   Transform = transform,
                   Screen = screen,
               };
    }

    private IEnumerable<Estimator> EstimatorsOf(EstimatorKind kind)
    {
        if (kind != EstimatorKind.Robust)
        {
            return [Estimator.Of(kind)];
        }

        double[] alphas = design["alpha"] is { } node
            ? TomlSection.Distinct(node, [.. node.Items().SelectMany(ReadAlphas)], EqualityComparer<double>.Default)
            : version == 1 ? [0, Estimator.UsualAlpha] : [Estimator.UsualAlpha];
        double?[] limits = design.Factor<double?>(
            "c",
            item => item.Value is "auto" ? null : item.Number(c => c >= 0.01, "at least 0.01, as in 0.6, or \"auto\""),
            [null]
        );
        return from alpha in alphas
               from c in limits
               select model.Items < 2 ? Estimator.Robust(alpha) : Estimator.Of(kind, alpha, c);
    }
}
