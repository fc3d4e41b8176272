namespace Polyserial.Operations;

/// <summary>A batch's fits as columns, with one warning for each code that any of them has.</summary>
internal sealed class BatchTable(int sets, int estimators, bool isBesideMl)
{
    private readonly int _rows = checked(sets * estimators);
    private readonly string[] _estimators = new string[sets * estimators];
    private readonly string[] _statuses = new string[sets * estimators];
    private readonly string[] _codes = new string[sets * estimators];
    private readonly long[] _used = new long[sets * estimators];
    private readonly long[] _dropped = new long[sets * estimators];
    private readonly double[] _lower = new double[sets * estimators];
    private readonly double[] _upper = new double[sets * estimators];
    private readonly Figure[] _figures = Figures(sets * estimators, isBesideMl);
    private readonly List<double[]> _thresholds = [];
    private readonly WarningDigest _warnings = new("fits", mostInFull: 1, "The column warning_codes says which. ");
    private int _row;

    public void Add(FitResult fit, Warning[] ofInput)
    {
        _estimators[_row] = FitFields.HostName(fit.Estimator);
        _statuses[_row] = fit.Status.FieldName();
        _codes[_row] = ofInput.Length + fit.CodedWarnings.Count == 0 ? "" : Note([.. ofInput, .. fit.CodedWarnings]);
        _used[_row] = fit.N;
        _dropped[_row] = fit.Dropped;
        Interval? ends = fit.Interval;
        _lower[_row] = ends?.Lower ?? double.NaN;
        _upper[_row] = ends?.Upper ?? double.NaN;
        var shown = new ShownFit(fit, default, [], ShownWarnings.None);
        foreach (Figure figure in _figures)
        {
            figure.Values[_row] = figure.Read(shown) ?? double.NaN;
        }

        IReadOnlyList<double> thresholds = fit.Estimate?.Thresholds ?? [];
        for (int k = 0; k < thresholds.Count; k++)
        {
            if (k == _thresholds.Count)
            {
                _thresholds.Add(Fields.Unknown(_rows));
            }

            _thresholds[k][_row] = thresholds[k];
        }

        _row++;
    }

    public Fields ToFields(Func<Phrase, string> word)
    {
        Fields Of(Range figures) => [.. _figures[figures].Select(own => (own.Name, (object?)own.Values))];
        Fields columns = new()
        {
            { "set", Enumerable.Range(0, _rows).Select(row => (long)(row / estimators)).ToArray() },
            { "estimator", _estimators },
            Of(..1),
            { "status", _statuses },
            { "n", _used },
            { "n_dropped", _dropped },
            Of(1..3),
            { "ci_lower", _lower },
            { "ci_upper", _upper },
            Of(3..),
        };
        columns.AddRange(_thresholds.Select((column, k) => ($"threshold_{k + 1}", (object?)column)));
        columns.Add("warning_codes", _codes);
        return new() { { "table", columns }, ShownWarnings.Of([.. _warnings.Warnings], word).Fields };
    }

    /// <summary>The fields of a fit that cost next to nothing, under a single fit's names or CSV's.</summary>
    private static Figure[] Figures(int rows, bool isBesideMl)
    {
        string[] names = ["alpha", "rho", "se", "p_value", "mu", "sigma2", "point_polyserial", "objective"];
        string[] ofDifference = isBesideMl ? ["minus_ml", "minus_ml_se", "minus_ml_p_value"] : [];
        return
        [
            .. from name in names.Concat(ofDifference)
            let field = FitOperation.OfFit.Single(own => (own.Names.Host ?? own.Names.Csv) == name)
            select new Figure(name, field.Number!, new double[rows]),
        ];
    }

    /// <summary>Counts a fit's warnings, and returns their codes.</summary>
    private string Note(IEnumerable<Warning> warnings)
    {
        Warning[] distinct = [.. warnings.DistinctBy(warning => warning.Code)];
        foreach (Warning warning in distinct)
        {
            _warnings.Add(warning.Code, subject: null, TextOf(warning, (_row / estimators) + 1));
        }

        return string.Join(' ', distinct.Select(warning => warning.Code));
    }

    // Lazy, because the digest reads only the first of each code.
    public static IEnumerable<Phrase> TextOf(Warning warning, int set)
    {
        yield return $"For data set {set}: " + warning.Text;
    }

    private sealed record Figure(string Name, Func<ShownFit, double?> Read, double[] Values);
}
