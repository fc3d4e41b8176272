using Polyserial.Engine.Backends;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Model;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Offloading;

/// <summary>
/// A batch of data sets on a device. The host copies their complete rows into the memory that goes up.
/// </summary>
internal sealed class FitOffloader<TResult>(FitThenJob<TResult> job, DeviceLink link, Precision precision)
    : Offloader<FitRequest, TResult>(job, link, precision)
{
    private RowSearches? _searches;
    private (int Rows, int Lowest)[] _samples = [];

    /// <summary>Fits requests on the driver's back end, and offloads them if that is a GPU.</summary>
    public static IEnumerable<TResult> Run(
        Driver driver,
        IEnumerable<FitRequest> requests,
        long? count,
        Func<FitRequest, IReadOnlyList<FitResult>, TResult> then,
        CancellationToken cancellation
    ) =>
        driver.Run<TResult>(
            new(then),
            rehearsal: new((_, _) => default!),
            (own, link, precision) => new FitOffloader<TResult>(own, link, precision),
            requests,
            count,
            cancellation
        );

    protected override bool Takes(FitRequest item)
    {
        FitOptions options = item.Options ?? FitOptions.Default;
        bool takes =
            options.Diagnose != true
            && item.Data is { X.Length: <= RowSearches.MostRows, Clusters.IsEmpty: true }
            && item.Data is { Frequencies.IsEmpty: true, SamplingWeights.IsEmpty: true };
        for (int i = 0; takes && i < item.Estimators.Count; i++)
        {
            takes = DeviceMethod.Of(item.Estimators[i], options)?.Start is not null;
        }

        return takes;
    }

    protected override bool SharesBatch(FitRequest taken, FitRequest other) => Takes(other);

    protected override SearchBatch Stage(ReadOnlySpan<FitRequest> items, SearchDevice device)
    {
        int total = 0;
        foreach (FitRequest item in items)
        {
            total += item.Data.X.Length;
        }

        _searches ??= new(device);
        _searches.Begin(total, out Span<double> x, out Span<int> y);
        Buffers.Reserve(ref _samples, items.Length);
        for (int i = 0, first = 0; i < items.Length; first += _samples[i++].Rows)
        {
            int rows = CopyComplete(items[i].Data, x[first..], y[first..], out int lowest, out int highest);

            // A sample without rows comes back unsolved, and so goes to the processor.
            bool suits = rows > 0 && (long)highest - lowest < SearchBatch.MostLevels;
            _samples[i] = suits && items[i].Data.RowWithoutLog is null ? (rows, lowest) : default;
            _searches.AddSample(_samples[i].Rows, lowest, suits ? highest - lowest + 1 : 0);
            FitOptions options = items[i].Options ?? FitOptions.Default;
            for (int fit = 0; fit < items[i].Estimators.Count; fit++)
            {
                DeviceMethod.Of(items[i].Estimators[fit], options)!.Value.AddTo(_searches);
            }
        }

        return _searches;
    }

    protected override bool TryCollect(FitRequest item, int place, Solutions solutions, out TResult result)
    {
        result = default!;
        var fits = new FitResult[item.Estimators.Count];
        for (int i = 0; i < fits.Length; i++)
        {
            if (Read(item, item.Estimators[i], _samples[place], solutions[i]) is not { } fit)
            {
                return false;
            }

            fits[i] = fit;
        }

        result = job.Then(item, fits);
        return true;
    }

    private static int CopyComplete(DataSet data, Span<double> toX, Span<int> toY, out int lowest, out int highest)
    {
        ReadOnlySpan<double> x = data.X.Span;
        ReadOnlySpan<int> y = data.Y.Span;
        long missing = data.MissingLevel ?? long.MaxValue;
        (int rows, int least, int most) = (0, int.MaxValue, int.MinValue);
        for (int i = 0; i < x.Length; i++)
        {
            if (!double.IsNaN(x[i]) && y[i] != missing)
            {
                toX[rows] = x[i];
                toY[rows++] = y[i];
                least = Math.Min(least, y[i]);
                most = Math.Max(most, y[i]);
            }
        }

        (lowest, highest) = (least, most);
        return rows;
    }

    /// <summary>Null where the processor would have more to say of the fit than its numbers.</summary>
    private FitResult? Read(FitRequest item, Estimator estimator, (int Rows, int Lowest) sample, Solution solution)
    {
        if (!solution.HasConverged || SolutionReader.HasRareLevels(solution, sample.Rows))
        {
            return null;
        }

        int[] levels = Reader.LevelsOf(solution, sample.Lowest);
        int size = Psi.Length(levels.Length);
        double[] theta = new double[size],
            covariance = new double[size * size];
        var fit = new FitResult(estimator, item.Options ?? FitOptions.Default)
        {
            N = sample.Rows,
            Dropped = item.Data.X.Length - sample.Rows,
            LevelCodes = levels,
            Scores = item.Data.ScoresOf(levels),
            Status = FitStatus.Converged,
            Estimate = new(theta),
            StandardErrors = new(covariance, size),
            Optimizer = Optimizer.Newton,
        };
        bool isPlain =
            Reader.TryRead(solution, fit, theta, covariance)
            && !ResultBuilder.IsNearlySeparated(fit.Estimate, fit.N)
            && (fit.Scores is null || PointPolyserialFormula.Fault(fit.Scores, levels.Length) is null);
        return isPlain ? fit : null;
    }
}
