using Polyserial.Cli.Analysis;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Output;

/// <summary>
/// A CSV file with many rows for each fit, written as the fits come in. It appears only on <see cref="Commit"/>.
/// </summary>
internal abstract class FitRowsFile : IDisposable
{
    private readonly SideFile _target;
    private AtomicFile? _file;
    private CsvWriter? _csv;

    protected FitRowsFile(SideFile target, params IEnumerable<string> columns)
    {
        _target = target;
        target.Try(path =>
        {
            _file = new(path);
            _csv = new(_file.Writer);
            _csv.Header(["x", "y", "group", "estimator", "alpha", .. columns]);
        });
    }

    public void Commit() => Write(() => _file!.Commit());

    public void Dispose() => _file?.Dispose();

    /// <summary>A failure gives the disk's space back at once, for the results may go to the same disk.</summary>
    protected void Write(Action rows)
    {
        _target.Try(_ => rows());
        if (_target.HasFailed)
        {
            _file?.Dispose();
            _file = null;
        }
    }

    protected CsvWriter StartRow(PairResult pair, FitResult fit) =>
        _csv!.Text(pair.X).Text(pair.Y).Text(pair.Group).Text(fit.Estimator.Name).Number(fit.Estimator.Alpha);
}

/// <summary>
/// Each complete row's weight in each fit. It is empty where the fit has no usable estimate.
/// </summary>
internal sealed class WeightsFile(SideFile file) : FitRowsFile(file, "row", "value", "level", "weight", "raw_weight")
{
    public void Add(PairResult result, Pair pair, DataSet data) => Write(() => WriteRows(result, pair, data));

    private void WriteRows(PairResult result, Pair pair, DataSet data)
    {
        double[] weights = new double[pair.X.Length];
        foreach (FitResult fit in result.Fits.Select(own => own.Fit))
        {
            double? bound = fit.WeightBound;
            fit.WriteWeights(data, weights);
            for (int i = 0; i < pair.X.Length; i++)
            {
                StartRow(result, fit)
                    .Number(pair.Rows[i])
                    .Number(pair.X[i])
                    .Text(pair.Levels[pair.Y[i]])
                    .Number(weights[i])
                    .Number(weights[i] * bound)
                    .EndRow();
            }
        }
    }
}

/// <summary>Each resample's estimates and their standard errors.</summary>
internal sealed class DrawsFile : FitRowsFile
{
    private readonly int _thresholds;

    public DrawsFile(SideFile file, LoadedInput input)
        : this(file, Math.Max(input.Pairs.Max(pair => pair.Levels.Length) - 1, 0)) { }

    private DrawsFile(SideFile file, int thresholds)
        : base(
            file,
            ["resample", "status", .. Statistics(thresholds).SelectMany(name => new[] { name, "se_" + name })]
        ) => _thresholds = thresholds;

    public void Add(PairResult pair, IReadOnlyList<BootstrapResult> results) => Write(() => WriteRows(pair, results));

    private void WriteRows(PairResult pair, IReadOnlyList<BootstrapResult> results)
    {
        foreach (BootstrapResult result in results)
        {
            BootstrapStatistic?[] statistics =
            [
                result.Rho,
                result.PointPolyserial,
                result.Mu,
                result.Sigma2,
                .. Enumerable.Range(0, _thresholds).Select(k => result.Thresholds.ElementAtOrDefault(k)),
            ];
            for (int i = 0; i < result.Statuses.Count; i++)
            {
                CsvWriter row = StartRow(pair, result.Fit).Number(i + 1).Text(result.Statuses[i].FieldName());
                foreach (BootstrapStatistic? statistic in statistics)
                {
                    row.Number(statistic?.Draws.Span[i]).Number(statistic?.DrawErrors.Span[i]);
                }

                row.EndRow();
            }
        }
    }

    private static IEnumerable<string> Statistics(int thresholds) =>
        ["rho", "point_polyserial", "mu", "sigma2", .. Enumerable.Range(1, thresholds).Select(k => $"threshold_{k}")];
}
