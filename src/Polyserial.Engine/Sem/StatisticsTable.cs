using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Sem;

/// <summary>
/// Turns the fitted margins and entries into the statistics. To first order each statistic is a sum of a few fitted
/// parameters, so its covariances follow from theirs by the delta method.
/// </summary>
internal sealed class StatisticsTable
{
    private readonly ModelRows _rows;
    private readonly List<PairInfluence> _influences = [];
    private readonly Dictionary<Margin, int> _starts = [];
    private readonly List<(SampleStatistic Statistic, Term[] Terms)> _lines = [];

    public StatisticsTable(ModelRows rows, Margin[] margins, IEnumerable<(Margin, Margin, Entry)> entries)
    {
        _rows = rows;
        foreach (Margin margin in margins)
        {
            _starts[margin] = _influences.Count;
            _influences.AddRange(Enumerable.Range(0, margin.Parameters.Length).Select(margin.InfluenceOn));
            AddLocations(margin);
        }

        for (int k = 0; k < rows.Predictors; k++)
        {
            foreach (Margin margin in margins)
            {
                AddSlope(margin, k);
            }
        }

        foreach (ContinuousMargin margin in margins.OfType<ContinuousMargin>())
        {
            double variance = Math.Pow(Deviation(margin), 2);
            Add(StatisticKind.Variance, margin, "~~", NameOf(margin.Column), variance, OnScale(margin, 2 * variance));
        }

        foreach ((Margin first, Margin second, Entry entry) in entries)
        {
            AddCovariance(first, second, entry);
        }
    }

    public (SampleStatistic[] Statistics, double[] Covariance) Finish(MatrixMachine machine)
    {
        double[] fitted = EntryCovariance.Of([.. _influences], _rows.Sample.Units, machine);
        int size = _lines.Count;
        double[] covariance = new double[size * size];
        double[] withFitted = new double[size];
        for (int i = 0; i < size; i++)
        {
            machine.Cancellation.ThrowIfCancellationRequested();
            Array.Clear(withFitted);
            foreach (Term term in _lines[i].Terms)
            {
                LongSpans.AddScaled(withFitted, term.Factor, fitted.AsSpan(term.Parameter * size, size));
            }

            for (int j = 0; j <= i; j++)
            {
                double sum = 0;
                foreach (Term term in _lines[j].Terms)
                {
                    sum += term.Factor * withFitted[term.Parameter];
                }

                covariance[(i * size) + j] = sum;
                covariance[(j * size) + i] = sum;
            }
        }

        double Error(int i) => Math.Sqrt(Math.Max(covariance[i * (size + 1)], 0));
        return ([.. _lines.Select((line, i) => line.Statistic with { StandardError = Error(i) })], covariance);
    }

    private static double Unit(Margin margin) => margin is ContinuousMargin own ? own.Units.Scale : 1;

    private static double Deviation(Margin margin) =>
        margin is ContinuousMargin ? Unit(margin) * Math.Exp(margin.Parameters[ContinuousMargin.LogScale]) : 1;

    /// <summary>The fits centre the predictors, and the statistics hold where all of them are 0.</summary>
    private void AddLocations(Margin margin)
    {
        double[] origin = Array.ConvertAll(_rows.Spreads, spread => -spread.Location / spread.Scale);
        double shift = margin.Shift(margin.Parameters, origin);
        IEnumerable<Term> Terms(int own, double onShift) =>
            origin
                .Select((x, k) => On(margin, margin.FirstSlope + k, onShift * Unit(margin) * x))
                .Append(On(margin, own, Unit(margin)));

        if (margin is ContinuousMargin { Units: var units })
        {
            double mean = units.Location + (units.Scale * (margin.Parameters[0] + shift));
            Add(StatisticKind.Mean, margin, "~1", null, mean, Terms(0, 1));
            return;
        }

        for (int k = 0; k < margin.FirstSlope; k++)
        {
            Add(StatisticKind.Threshold, margin, $"|t{k + 1}", null, margin.Parameters[k] - shift, Terms(k, -1));
        }
    }

    private void AddSlope(Margin margin, int predictor)
    {
        int own = margin.FirstSlope + predictor;
        double factor = Unit(margin) / _rows.Spreads[predictor].Scale;
        string name = NameOf(_rows.Variables + predictor);
        Add(StatisticKind.Slope, margin, "~", name, factor * margin.Parameters[own], [On(margin, own, factor)]);
    }

    private void AddCovariance(Margin first, Margin second, Entry entry)
    {
        double scale = Deviation(first) * Deviation(second);
        double covariance = scale * entry.Rho;
        Term[] terms =
        [
            new(_influences.Count, scale),
            .. entry.Leans.SelectMany(lean => lean.Gradient.Select((slope, k) => On(lean.Margin, k, scale * slope))),
            .. OnScale(first, covariance),
            .. OnScale(second, covariance),
        ];
        _influences.Add(entry.Influence);
        Add(StatisticKind.Covariance, first, "~~", NameOf(second.Column), covariance, terms);
    }

    private void Add(StatisticKind kind, Margin of, string sign, string? other, double value, IEnumerable<Term> terms)
    {
        string name = NameOf(of.Column);
        _lines.Add((new(name + sign + other, kind, name, other, value, double.NaN), [.. terms]));
    }

    private string NameOf(int column) => _rows.Sample.Data.Columns[column].Name;

    private Term On(Margin margin, int parameter, double factor) => new(_starts[margin] + parameter, factor);

    private Term[] OnScale(Margin margin, double factor) =>
        margin is ContinuousMargin ? [On(margin, ContinuousMargin.LogScale, factor)] : [];

    private readonly record struct Term(int Parameter, double Factor);
}
