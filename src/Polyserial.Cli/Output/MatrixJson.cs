using System.Text.Json;
using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Data;
using Polyserial.Data.Variables;
using Polyserial.Engine;
using Polyserial.Shared;

namespace Polyserial.Cli.Output;

/// <summary>A matrix's fields stand at the top, or with <c>--by</c> in each object of <c>groups</c>.</summary>
internal static class MatrixJson
{
    public static void Write(TextWriter output, LoadedColumns input, List<MatrixResult> results) =>
        JsonOutput.Write(output, json =>
        {
            WriteOptions(json, results[0].Matrix.Options);
            json.Strings("columns_left_out", MatrixTables.Unused(input).Select(column => column.Name));
            if (results[0].Group.Group is null)
            {
                WriteMatrix(json, results[0], input.CodedWarnings);
                return;
            }

            json.Objects("groups", results, result =>
            {
                json.WriteString("group", result.Group.Group);
                WriteMatrix(json, result, []);
            });
            WriteWarnings(json, input.CodedWarnings.Select(warning => (warning.Code, Scope.Matrix.Word(warning.Text))));
        });

    private static void WriteOptions(Utf8JsonWriter json, MatrixOptions options)
    {
        bool isRobust = options.Estimator == CorrelationEstimator.Robust;
        json.WriteString(
            "estimator",
            options.Estimator == CorrelationEstimator.MaximumLikelihood ? "ml" : options.Estimator.ChoiceName()
        );
        json.Number("alpha", isRobust ? options.Alpha ?? Estimator.UsualAlpha : 0);
        json.Number("c", isRobust ? options.C ?? PolychoricOptions.UsualC : null);
        json.WriteString("transform", options.Transform.ChoiceName());
        json.Number("confidence", options.Confidence);
        json.Number("screen", options.Screen);
        json.WriteNumber("resamples", options.Resamples);
        json.WritePropertyName("seed");
        json.WriteRawValue(options.Seed?.ToString(System.Globalization.CultureInfo.InvariantCulture) ?? "null");
    }

    private static void WriteMatrix(Utf8JsonWriter json, MatrixResult result, IEnumerable<InputWarning> ofFile)
    {
        CorrelationMatrix matrix = result.Matrix;
        int size = matrix.Names.Count;
        json.Objects("variables", Enumerable.Range(0, size), column =>
        {
            json.WriteString("name", matrix.Names[column]);
            json.WriteString("kind", result.LevelsOf(column) is null ? "continuous" : "ordinal");
            json.Strings("levels", result.LevelsOf(column));
        });
        json.WriteNumber("n_rows", matrix.N);
        WriteSquare(json, "correlation", size, (i, j) => i == j ? 1 : matrix.GetPair(i, j).Rho);
        WriteSquare(json, "se", size, (i, j) => i == j ? 0 : matrix.GetPair(i, j).StandardError);
        WriteSquare(json, "n", size, (i, j) => i == j ? matrix.ColumnCounts[i] : matrix.GetPair(i, j).N);
        json.Objects("pairs", matrix.Pairs, pair => WritePair(json, matrix, pair));
        json.Number("smallest_eigenvalue", matrix.SmallestEigenvalue);
        WriteSquare(json, "repaired", size, matrix.GetRepaired() is { } repaired ? (i, j) => repaired[i, j] : null);
        json.Number("largest_change", matrix.LargestChange);
        ReadOnlyMemory<double> covariance = matrix.Covariance;
        int pairs = matrix.Pairs.Count;
        WriteSquare(json, "covariance", pairs, covariance.IsEmpty ? null : (i, j) => covariance.Span[(i * pairs) + j]);
        json.List("screened_rows", result.ScreenedRows, json.WriteNumberValue);
        WriteWarnings(
            json,
            [
                .. ofFile.Concat(result.Group.Warnings).Select(warning => (warning.Code, Scope.Matrix.Word(warning.Text))),
                .. matrix.Warnings.Select(warning => (warning.Code, MatrixResult.Advise(warning.Message))),
            ]
        );
    }

    private static void WritePair(Utf8JsonWriter json, CorrelationMatrix matrix, PairFit pair)
    {
        json.WriteString("first", matrix.Names[pair.First]);
        json.WriteString("second", matrix.Names[pair.Second]);
        json.WriteString("kind", pair.Kind.FieldName());
        json.WriteString("status", pair.Status.FieldName());
        json.WriteNumber("n", pair.N);
        json.Number("rho", pair.Rho);
        json.Number("se", pair.StandardError);
        json.Interval("ci", pair.Interval);
        json.Number("p_value", pair.PValue);
        json.Object("bootstrap", pair.Bootstrap, bootstrap =>
        {
            json.WriteNumber("resamples", bootstrap.Draws.Length);
            json.WriteNumber("n_failed", bootstrap.Draws.Span.Count(double.NaN));
            json.Number("se", bootstrap.StandardError);
            json.Number("bias", bootstrap.Bias);
            json.WriteStartObject("intervals");
            json.Interval("percentile", bootstrap.Percentile);
            json.Interval("basic", bootstrap.Basic);
            json.WriteEndObject();
        });
        json.Strings("warnings", pair.Warnings.Select(warning => MatrixResult.Advise(warning.Message)));
        json.Strings("warning_codes", pair.Warnings.Select(warning => warning.Code));
    }

    private static void WriteWarnings(Utf8JsonWriter json, IEnumerable<(string Code, string Message)> warnings)
    {
        json.Strings("warnings", warnings.Select(warning => warning.Message));
        json.Strings("warning_codes", warnings.Select(warning => warning.Code));
    }

    private static void WriteSquare(Utf8JsonWriter json, string name, int size, Func<int, int, double?>? entry) =>
        json.List(name, entry is null ? null : Enumerable.Range(0, size), row =>
        {
            json.WriteStartArray();
            for (int column = 0; column < size; column++)
            {
                json.NumberValue(entry!(row, column));
            }

            json.WriteEndArray();
        });
}
