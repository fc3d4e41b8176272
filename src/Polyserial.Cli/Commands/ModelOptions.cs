using System.CommandLine;
using Polyserial.Cli.Analysis;
using Polyserial.Engine;
using Polyserial.Shared;

namespace Polyserial.Cli.Commands;

/// <summary>The options that say what to fit and how, which <c>fit</c> and <c>bootstrap</c> share.</summary>
internal sealed class ModelOptions
{
    private readonly AlphaOption _alpha = new("Default: 0,0.5, which is ML beside the paper's choice.");
    private readonly TextOption _efficiency = new(
        "--efficiency",
        "0.95",
        "Choose alpha for this efficiency, and fit it beside ML."
    );
    private readonly TextOption _estimator = new(
        "--estimator",
        "dpd|ml|two-step",
        "One or several. Default: dpd, at each alpha."
    );

    private readonly TextOption _start = new(
        "--start",
        "METHOD",
        "auto, shortest-half, median, moments, lowest, or your own RHO,MU,SIGMA2,THRESHOLDS. Default: auto."
    );

    private readonly ChoiceOption<Optimizer> _optimizer = new(
        "--optimizer",
        "Default: Newton, then the others where it fails.",
        "auto|newton|bfgs|nelder-mead"
    );

    private readonly ChoiceOption<StandardErrorMethod> _errors = new(
        "--se",
        "Default: the outer product of scores (opg) for ML without clusters, else the sandwich.",
        "auto|sandwich|opg"
    );

    private readonly ChoiceOption<IntervalMethod> _interval = new(
        "--interval",
        "The interval for rho. Default: fisher.",
        "fisher|wald"
    );
    private readonly TextOption _confidence = new("--confidence", "0.95", "The confidence level of intervals.");
    private readonly TextOption _scores = new(
        "--scores",
        "S1,S2,...",
        "Each level's score in the point polyserial. Default: 1,2,3,..."
    );

    private readonly TransformOption _transform = new();

    public void AddTo(Command command)
    {
        _transform.AddTo(command);
        foreach (
            Option option in (Option[])
                [_alpha, _efficiency, _estimator, _start, _optimizer, _errors, _interval, _confidence, _scores]
        )
        {
            command.Add(option);
        }
    }

    public ModelChoice Read(ParseResult parsed)
    {
        double? efficiency = parsed.GetProbability(_efficiency, allowOne: true);
        Estimator[] estimators = ReadEstimators(parsed, efficiency is not null);
        string start = parsed.GetValue(_start) ?? "auto";
        StartMethod? method = EnumNames.ParseChoice<StartMethod>(start);
        var options = new FitOptions
        {
            Start = method ?? StartMethod.Auto,
            InitialValues = method is null ? ReadOwnStart(parsed, start) : null,
            CompareStarts = true,
            Diagnose = true,
            Optimizer = _optimizer.Read(parsed) ?? Optimizer.Auto,
            StandardErrors = _errors.Read(parsed) ?? StandardErrorMethod.Auto,
            Interval = _interval.Read(parsed) ?? IntervalMethod.Fisher,
            Confidence = parsed.GetProbability(_confidence) ?? 0.95,
        };
        return
            options.StandardErrors == StandardErrorMethod.Opg
            && estimators.Any(estimator => estimator != Estimator.MaximumLikelihood)
            ? throw new UsageException(
                "--se opg is valid only for ML. Add --alpha 0, or use --se auto, which takes it for ML alone."
            )
            : new(estimators, options, efficiency, ReadScores(parsed), _transform.Read(parsed));
    }

    private double[]? ReadScores(ParseResult parsed) =>
        parsed.GetNumbers(_scores) is var scores
        && (scores is null || (scores.ContainsAnyExcept(scores[0]) && scores.All(score => Math.Abs(score) < 1e100)))
            ? scores
            : throw new UsageException("--scores must not all be equal, and each must be below 1e100 in size.");

    private Estimator[] ReadEstimators(ParseResult parsed, bool byEfficiency)
    {
        string[] names = (parsed.GetValue(_estimator) ?? "dpd")
            .ToLowerInvariant()
            .Split(',', StringSplitOptions.TrimEntries);
        double[]? alphas = _alpha.Read(parsed);
        if (Array.Find(names, name => !EstimatorNames.All.Contains(name)) is { } unknown)
        {
            throw new UsageException($"--estimator takes dpd, ml or two-step, not '{unknown}'.");
        }

        if (byEfficiency && alphas is not null)
        {
            throw new UsageException("--efficiency chooses alpha. Give either it or --alpha.");
        }

        if (!names.Contains("dpd") && (byEfficiency || alphas?.Any(alpha => alpha > 0) == true))
        {
            throw new UsageException(
                $"--estimator {string.Join(',', names)} has no alpha. Use --estimator dpd,{names[0]} to fit both."
            );
        }

        // LINQ over a struct would have to be compiled at every start.
        var estimators = new List<Estimator>();
        foreach (string name in names)
        {
            foreach (Estimator estimator in EstimatorNames.Expand(name, alphas ?? [0, Estimator.UsualAlpha]))
            {
                if (!estimators.Contains(estimator))
                {
                    estimators.Add(estimator);
                }
            }
        }

        return [.. estimators];
    }

    private ModelParameters ReadOwnStart(ParseResult parsed, string text) =>
        text.Count(',') >= 3
        && parsed.GetNumbers(_start) is [double rho, double mu, double sigma2, .. double[] thresholds]
            ? UsageException.ForBadArguments("--start", () => new ModelParameters(rho, mu, sigma2, thresholds))
            : throw new UsageException(
                $"--start takes {string.Join(", ", EnumNames.Choices<StartMethod>())} or numbers RHO,MU,SIGMA2,THRESHOLDS, not '{text}'."
            );
}
