using Polyserial.Engine;
using Polyserial.Native.Interop;
using Polyserial.Shared;

namespace Polyserial.Native.Operations;

/// <summary>A batch's fits as columns, with one warning for each code that any of them has.</summary>
internal sealed class BatchTable(int sets, int estimators, bool isBesideMl)
{
    private static readonly (string Name, Func<FitResult, double?> Read)[] Figures =
    [
        .. FitFields.Figures,
        ("minus_ml", fit => fit.MinusMl?.Estimate),
        ("minus_ml_se", fit => fit.MinusMl?.StandardError),
        ("minus_ml_p_value", fit => fit.MinusMl?.PValue),
    ];

    private readonly string[][] _texts = Columns<string>(3, checked(sets * estimators));
    private readonly long[][] _counts = Columns<long>(3, sets * estimators);
    private readonly double[][] _figures = Columns<double>(Figures.Length + 1, sets * estimators);
    private readonly double[][] _ends = Columns<double>(2, sets * estimators);
    private readonly List<double[]> _thresholds = [];
    private readonly OrderedDictionary<string, (int Count, FitWarning First)> _warnings = [];
    private int _row;

    public void Add(FitResult fit)
    {
        _counts[0][_row] = _row / estimators;
        _counts[1][_row] = fit.N;
        _counts[2][_row] = fit.Dropped;
        _texts[0][_row] = FitFields.NameOf(fit.Estimator);
        _texts[1][_row] = fit.Status.FieldName();
        _texts[2][_row] = Note(fit);
        _figures[^1][_row] = fit.Estimator.Alpha;
        Interval? ends = fit.Interval;
        _ends[0][_row] = ends?.Lower ?? double.NaN;
        _ends[1][_row] = ends?.Upper ?? double.NaN;
        for (int i = 0; i < Figures.Length; i++)
        {
            _figures[i][_row] = Figures[i].Read(fit) ?? double.NaN;
        }

        IReadOnlyList<double> thresholds = fit.Estimate?.Thresholds ?? [];
        for (int k = 0; k < thresholds.Count; k++)
        {
            if (k == _thresholds.Count)
            {
                _thresholds.Add(FitFields.Unknown(sets * estimators));
            }

            _thresholds[k][_row] = thresholds[k];
        }

        _row++;
    }

    public Fields ToFields()
    {
        Fields columns = new()
        {
            { "set", _counts[0] },
            { "estimator", _texts[0] },
            { "alpha", _figures[^1] },
            { "status", _texts[1] },
            { "n", _counts[1] },
            { "n_dropped", _counts[2] },
        };
        columns.AddRange(Figures[..^(isBesideMl ? 0 : 3)].Select((own, i) => (own.Name, (object?)_figures[i])));
        columns.InsertRange(
            columns.FindIndex(column => column.Name == "p_value"),
            [("ci_lower", _ends[0]), ("ci_upper", _ends[1])]
        );
        columns.AddRange(_thresholds.Select((column, k) => ($"threshold_{k + 1}", (object?)column)));
        columns.Add("warning_codes", _texts[2]);
        return new()
        {
            { "table", columns },
            { "warnings", _warnings.Values.Select(Summarise).ToArray() },
            { "warning_codes", _warnings.Keys.ToArray() },
        };
    }

    private static T[][] Columns<T>(int count, int rows) => [.. Enumerable.Range(0, count).Select(_ => new T[rows])];

    private string Summarise((int Count, FitWarning First) group) =>
        $"{group.Count} of {_row} fits have {group.First.Code} in the column warning_codes. The first of them says: "
        + Advice.Extend(group.First.Message);

    /// <summary>Counts the fit's warnings, and returns their codes.</summary>
    private string Note(FitResult fit)
    {
        if (fit.CodedWarnings.Count == 0)
        {
            return "";
        }

        FitWarning[] distinct = [.. fit.CodedWarnings.DistinctBy(warning => warning.Code)];
        foreach (FitWarning warning in distinct)
        {
            (int count, FitWarning first) = _warnings.GetValueOrDefault(warning.Code, (0, warning));
            _warnings[warning.Code] = (count + 1, first);
        }

        return string.Join(' ', distinct.Select(warning => warning.Code));
    }
}
