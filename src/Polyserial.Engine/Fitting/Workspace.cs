using Polyserial.Engine.Inference;
using Polyserial.Engine.Model;
using Polyserial.Engine.Samples;
using Polyserial.Engine.Starts;

namespace Polyserial.Engine.Fitting;

/// <summary>One sample and the fits under way on it. All of its memory is reused for the next sample.</summary>
internal sealed class Workspace(Scratch scratch)
{
    private static readonly StartMethod[] EveryStart =
    [
        StartMethod.ShortestHalf,
        StartMethod.Median,
        StartMethod.Moments,
    ];

    private readonly List<PlannedFit> _fits = [];
    private readonly double[][] _starts =
    [
        [],
        [],
        [],
        [],
    ];
    private FitRun[] _runs = [];
    private int _runCount,
        _knownStarts;

    public Sample Sample { get; } = new();

    /// <summary>The rows that the sample was loaded from; null where it was drawn without any.</summary>
    public DataSet? Rows { get; set; }

    public Scratch Scratch => scratch;

    public ReadOnlySpan<FitRun> Runs => _runs.AsSpan(0, _runCount);

    public void Clear()
    {
        _fits.Clear();
        _runCount = 0;
        _knownStarts = 0;
        Rows = null;
    }

    /// <summary>Plans a fit to the loaded sample, from the options' start or from the given ψ.</summary>
    public void Add(Estimator estimator, FitOptions options, ReadOnlySpan<double> start = default)
    {
        int first = _runCount;
        estimator = estimator.WithoutTables;
        Defect? defect = Sample.Defect ?? Mismatch(estimator, options, start.IsEmpty);
        if (defect is null && Sample.Separation == 0)
        {
            AddRuns(estimator, options, start);
        }

        _fits.Add(new(estimator, options, defect, first, _runCount - first));
    }

    /// <summary>The run that gave a fit's result; null where none was needed.</summary>
    public FitRun? RunOf(int fit) =>
        _fits[fit].RunCount == 0 ? null : ResultBuilder.Choose(_fits[fit].Options, RunsOf(fit));

    public FitResult Result(int fit) =>
        ResultBuilder.Build(
            Sample,
            _fits[fit].Estimator,
            _fits[fit].Options,
            _fits[fit].Defect,
            RunsOf(fit),
            scratch.Covariance,
            Rows
        );

    /// <summary>
    /// The result's numbers without its warnings, for a caller that keeps nothing of it. An ordinary fit overwrites the
    /// last sample's.
    /// </summary>
    public FitResult Numbers(int fit)
    {
        FitOptions options = _fits[fit].Options;
        bool mayWiden = options.Interval == IntervalMethod.Fisher && RareLevels.Of(Sample) is not null;
        if (Rows is not null || mayWiden || RunOf(fit) is not { Status: FitStatus.Converged } run)
        {
            return Result(fit);
        }

        var reused = ReusedFit.From(scratch.ReusedFits, fit, _fits[fit].Estimator, options, Sample.N, Sample.Levels);
        if (!scratch.Covariance.TryWrite(run.Problem, options.StandardErrors, reused.Covariance))
        {
            return Result(fit);
        }

        Theta.FromPsi(run.Point, Sample.Center, reused.Theta);
        ResultBuilder.DescribeSearch(reused.Result, run);
        return reused.Result;
    }

    private ReadOnlySpan<FitRun> RunsOf(int fit) => _runs.AsSpan(_fits[fit].FirstRun, _fits[fit].RunCount);

    private Defect? Mismatch(Estimator estimator, FitOptions options, bool usesOptionsStart)
    {
        if (!(estimator.Alpha > 0 ? Sample.Bulk : Sample.Moments).IsInRange)
        {
            return new(
                FitStatus.InvalidData,
                "The spread of x is outside 1e-70 to 1e70, where its variance cannot be computed. "
                    + "Rescale x, or remove its extreme values."
            );
        }

        if (options.StandardErrors == StandardErrorMethod.Opg && Sample.HasSamplingWeights)
        {
            return new(FitStatus.InvalidData, FitOptions.NeedsSandwich(Setting.SamplingWeights));
        }

        return usesOptionsStart && options.InitialValues is { } own && own.Levels != Sample.Categories
            ? new(
                FitStatus.InvalidData,
                $"{Setting.Start} has {own.Levels - 1} thresholds, but the {Sample.Categories} levels of y need "
                    + $"{Sample.Categories - 1}."
            )
            : null;
    }

    private void AddRuns(Estimator estimator, FitOptions options, ReadOnlySpan<double> start)
    {
        // The likelihood is concave in its free parameters, so only a robust fit can have a second minimum.
        bool robust = estimator.Alpha > 0;
        bool triesAll =
            robust && start.IsEmpty && (options.CompareStarts == true || options.Start == StartMethod.Lowest);
        StartMethod main =
            !start.IsEmpty || options.InitialValues is not null ? StartMethod.Auto
            : options.Start is not (StartMethod.Auto or StartMethod.Lowest) ? options.Start
            : robust ? StartMethod.ShortestHalf
            : StartMethod.Moments;
        Need need = Covariance.NeedFor(Sample, estimator);
        FitRun first = NextRun();
        first.Begin(Sample, estimator, main, start.IsEmpty ? StartOf(main, options) : start, options.Optimizer, need);
        foreach (StartMethod other in triesAll ? EveryStart : [])
        {
            if (other != main && (other != StartMethod.Moments || Sample.Moments.IsInRange))
            {
                NextRun().Begin(Sample, estimator, other, StartOf(other, options), options.Optimizer, need, first);
            }
        }
    }

    private ReadOnlySpan<double> StartOf(StartMethod method, FitOptions options)
    {
        Span<double> psi = Buffers.Reserve(ref _starts[(int)method], Psi.Length(Sample.Categories));
        if (method == StartMethod.Auto)
        {
            Theta.ToPsi(options.InitialValues!.Values, Sample.Center, psi);
        }
        else if ((_knownStarts & (1 << (int)method)) == 0)
        {
            _knownStarts |= 1 << (int)method;
            StartingPoint.Write(Sample, method, psi);
        }

        return psi;
    }

    private FitRun NextRun()
    {
        if (_runCount == _runs.Length)
        {
            _runs = [.. _runs, new FitRun(scratch.Precision)];
        }

        return _runs[_runCount++];
    }

    private readonly record struct PlannedFit(
        Estimator Estimator,
        FitOptions Options,
        Defect? Defect,
        int FirstRun,
        int RunCount
    );
}
