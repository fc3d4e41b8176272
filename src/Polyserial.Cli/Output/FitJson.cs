using System.Text.Json;
using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Data.Variables;
using Polyserial.Engine;
using Polyserial.Shared;

namespace Polyserial.Cli.Output;

internal static class FitJson
{
    public static void Write(TextWriter output, LoadedInput input, IEnumerable<PairResult> pairs) =>
        JsonOutput.Write(output, json =>
        {
            json.Objects("fits", pairs.SelectMany(pair => pair.Fits.Select(own => (pair, own))), entry =>
                WriteFit(json, entry.pair, entry.own)
            );
            json.Objects("columns", input.Columns, column =>
            {
                json.WriteString("name", column.Name);
                json.WriteString("kind", column.Kind.FieldName());
            });
            json.Strings("warnings", input.CodedWarnings.Select(warning => Scope.Fit.Word(warning.Text)));
            json.Strings("warning_codes", input.CodedWarnings.Select(warning => warning.Code));
        });

    private static void WriteFit(Utf8JsonWriter json, PairResult pair, FitFigures own)
    {
        FitResult fit = own.Fit;
        json.WriteString("x", pair.X);
        json.WriteString("y", pair.Y);
        json.WriteString("group", pair.Group);
        json.WriteString("transform", pair.Transform.ChoiceName());
        json.WriteString("estimator", fit.Estimator.Name);
        json.Number("alpha", fit.Estimator.Alpha);
        json.WriteNumber("n", fit.N);
        json.WriteNumber("n_dropped", pair.Dropped);
        json.Number("n_clusters", fit.ClusterCount);
        json.Strings("levels", pair.Levels);
        json.WriteString("status", fit.Status.FieldName());
        WriteTheta(json, fit.Estimate?.Rho, fit.Estimate?.Mu, fit.Estimate?.Sigma2, fit.Estimate?.Thresholds);
        json.WriteStartObject("se");
        WriteTheta(
            json,
            fit.StandardErrors?.Rho,
            fit.StandardErrors?.Mu,
            fit.StandardErrors?.Sigma2,
            fit.StandardErrors?.Thresholds
        );
        json.WriteEndObject();
        json.List(
            "covariance",
            fit.StandardErrors?.GetCovariance().Cast<double>().Chunk(3 + fit.StandardErrors.Thresholds.Count),
            row =>
            {
                json.WriteStartArray();
                Array.ForEach(row, entry => json.NumberValue(entry));
                json.WriteEndArray();
            }
        );
        json.Interval("ci", own.Interval);
        json.WriteBoolean("ci_widened", fit.IsIntervalWidened);
        json.Number("confidence", fit.Options.Confidence);
        json.Number("p_value", fit.PValue);
        json.Object("minus_ml", own.MinusMl, difference =>
        {
            json.Number("estimate", difference.Estimate);
            json.Number("se", difference.StandardError);
            json.Number("p_value", difference.PValue);
        });
        json.Number("point_polyserial", fit.PointPolyserial);
        json.Number("objective", fit.Objective);
        json.Number("efficiency", own.Efficiency);
        json.Number("weight_bound", fit.WeightBound);
        json.Object("normality", own.Normality, test =>
        {
            json.Number("statistic", test.Statistic);
            json.WriteNumber("df", test.DegreesOfFreedom);
            json.Number("p_value", test.PValue);
        });
        json.WriteString("optimizer", fit.Optimizer == Optimizer.Auto ? null : fit.Optimizer.ChoiceName());
        json.WriteBoolean("fallback", fit.UsedFallback);
        json.WriteNumber("evaluations", fit.Evaluations);
        json.WriteString("backend", fit.Backend);
        if (own.Bootstrap is not null)
        {
            json.Object("bootstrap", own.Bootstrap, bootstrap => WriteBootstrap(json, bootstrap));
        }

        json.Strings("warnings", pair.WarningsOf(own).Select(warning => warning.Message));
        json.Strings("warning_codes", pair.WarningsOf(own).Select(warning => warning.Code));
    }

    private static void WriteTheta(
        Utf8JsonWriter json,
        double? rho,
        double? mu,
        double? sigma2,
        IEnumerable<double>? thresholds
    )
    {
        json.Number("rho", rho);
        json.Number("mu", mu);
        json.Number("sigma2", sigma2);
        json.Numbers("thresholds", thresholds);
    }

    private static void WriteBootstrap(Utf8JsonWriter json, BootstrapFigures bootstrap)
    {
        void Statistic(BootstrapStatistic? statistic)
        {
            json.Number("estimate", statistic?.Estimate);
            json.Number("se", statistic?.StandardError);
            json.Number("bias", statistic?.Bias);
            json.Number("acceleration", statistic?.Acceleration);
            json.WriteStartObject("intervals");
            Array.ForEach(BootstrapFigures.Intervals, interval =>
                json.Interval(interval.Name, interval.Read(statistic))
            );
            json.WriteEndObject();
        }

        json.WriteString("method", bootstrap.Method.ChoiceName());
        json.WriteNumber("seed", bootstrap.Seed);
        json.WriteNumber("resamples", bootstrap.Resamples);
        json.WriteNumber("n_failed", bootstrap.Failed);
        json.Object("statuses", bootstrap.Statuses, counts =>
            Array.ForEach(counts, count => json.WriteNumber(count.Key.FieldName(), count.Value))
        );
        Statistic(bootstrap.Rho);
        json.Object("rho_minus_ml", bootstrap.RhoMinusMl, Statistic);
        json.Object("point_polyserial", bootstrap.PointPolyserial, Statistic);
        json.Object("mu", bootstrap.Mu, Statistic);
        json.Object("sigma2", bootstrap.Sigma2, Statistic);
        json.Objects("thresholds", bootstrap.Thresholds, Statistic);
    }
}
