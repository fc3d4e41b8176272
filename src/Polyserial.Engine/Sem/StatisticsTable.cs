using Polyserial.Engine.Inference;
using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Sem;

/// <summary>Lists the moments as lavaan does, and finds their covariance from that of the fitted parameters.</summary>
internal static class StatisticsTable
{
    public static (SampleStatistic[] Statistics, double[] Covariance) Of(
        Moments moments,
        ModelRows rows,
        MatrixMachine machine
    )
    {
        (SampleStatistic Statistic, Linearised Estimate)[] lines = [.. Lines(moments, rows)];
        PairInfluence[] fitted =
        [
            .. lines.SelectMany(line => line.Estimate.Terms, (_, term) => term.Influence).Distinct(),
        ];
        Dictionary<PairInfluence, int> places = fitted.Index().ToDictionary(own => own.Item, own => own.Index);
        (int Place, double Factor)[][] terms = Array.ConvertAll(lines, line =>
            Array.ConvertAll(line.Estimate.Terms, term => (places[term.Influence], term.Factor))
        );

        double[] ofFitted = EntryCovariance.Of(fitted, rows.Sample.Units, machine);
        int size = lines.Length;
        double[] covariance = new double[size * size];
        double[] withFitted = new double[fitted.Length];
        for (int i = 0; i < size; i++)
        {
            machine.Cancellation.ThrowIfCancellationRequested();
            Array.Clear(withFitted);
            foreach ((int place, double factor) in terms[i])
            {
                LongSpans.AddScaled(withFitted, factor, ofFitted.AsSpan(place * fitted.Length, fitted.Length));
            }

            for (int j = 0; j <= i; j++)
            {
                double sum = 0;
                foreach ((int place, double factor) in terms[j])
                {
                    sum += factor * withFitted[place];
                }

                covariance[(i * size) + j] = sum;
                covariance[(j * size) + i] = sum;
            }
        }

        double Error(int i) => Math.Sqrt(Math.Max(covariance[i * (size + 1)], 0));
        return ([.. lines.Select((line, i) => line.Statistic with { StandardError = Error(i) })], covariance);
    }

    private static IEnumerable<(SampleStatistic, Linearised)> Lines(Moments moments, ModelRows rows)
    {
        Regression[] variables = moments.Variables;
        (SampleStatistic, Linearised) Line(StatisticKind kind, int of, string sign, int? other, Linearised estimate)
        {
            string left = rows.Sample.Data.Columns[of].Name;
            string? right = other is { } column ? rows.Sample.Data.Columns[column].Name : null;
            return (new(left + sign + right, kind, left, right, estimate.Value, double.NaN), estimate);
        }

        IEnumerable<int> places = Enumerable.Range(0, variables.Length);
        return
        [
            .. from own in variables
            from location in own.Locations.Index()
            select own.IsOrdinal
                ? Line(StatisticKind.Threshold, own.Column, $"|t{location.Index + 1}", null, location.Item)
                : Line(StatisticKind.Mean, own.Column, "~1", null, location.Item),
            .. from predictor in rows.PredictorColumns.Index()
            from own in variables
            select Line(StatisticKind.Slope, own.Column, "~", predictor.Item, own.Slopes[predictor.Index]),
            .. from i in places
            where !variables[i].IsOrdinal
            select Line(StatisticKind.Variance, i, "~~", i, moments.Covariance(i, i)),
            .. from i in places
            from j in places.Skip(i + 1)
            select Line(StatisticKind.Covariance, i, "~~", j, moments.Covariance(i, j)),
        ];
    }
}
