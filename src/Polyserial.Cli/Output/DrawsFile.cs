using Polyserial.Cli.Analysis;
using Polyserial.Data.Variables;
using Polyserial.Engine;
using Polyserial.Shared;

namespace Polyserial.Cli.Output;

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
