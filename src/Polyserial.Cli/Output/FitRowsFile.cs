using Polyserial.Cli.Analysis;
using Polyserial.Engine;
using Polyserial.Shared;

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
