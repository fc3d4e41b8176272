using Polyserial.Cli.Analysis;
using Polyserial.Engine;
using Polyserial.Shared;

namespace Polyserial.Cli.Output;

/// <summary>
/// A CSV file with many rows for each fit, written as the fits come in. It appears only on <see cref="Commit"/>.
/// </summary>
internal abstract class FitRowsFile : IDisposable
{
    private readonly AtomicFile _file;
    private readonly CsvWriter _csv;

    protected FitRowsFile(string path, params IEnumerable<string> columns)
    {
        _file = new(path);
        _csv = new(_file.Writer);
        _csv.Header(["x", "y", "group", "estimator", "alpha", .. columns]);
    }

    public void Commit() => _file.Commit();

    public void Dispose() => _file.Dispose();

    protected CsvWriter StartRow(PairResult pair, FitResult fit) =>
        _csv.Text(pair.X).Text(pair.Y).Text(pair.Group).Text(fit.Estimator.Name).Number(fit.Estimator.Alpha);
}
