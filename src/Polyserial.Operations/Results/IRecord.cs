namespace Polyserial.Operations;

/// <summary>A result's fields by name: as an operation gives them, or as R or Python hands them back.</summary>
internal interface IRecord
{
    /// <summary>One of the values that <see cref="Fields"/> can hold; null for a field that it lacks.</summary>
    object? this[string name] { get; }
}

/// <summary>R has no single values apart from vectors, so each reader takes both.</summary>
internal static class RecordReaders
{
    public static double[] Numbers(this IRecord record, string name) => AsNumbers(record[name]);

    public static double? Number(this IRecord record, string name) =>
        record.Numbers(name) is [double value] && !double.IsNaN(value) ? value : null;

    public static int[] Codes(this IRecord record, string name) => AsCodes(record[name]);

    public static string[] Texts(this IRecord record, string name) => AsTexts(record[name]);

    public static string? Text(this IRecord record, string name) => record.Texts(name) is [var text] ? text : null;

    public static object?[] Items(this IRecord record, string name) => record[name] as object?[] ?? [];

    public static IRecord Part(this IRecord record, string name) => record[name] as IRecord ?? new Fields();

    public static NumberGrid Grid(this IRecord record, string name) => record[name] as NumberGrid ?? throw Lacks(name);

    public static ArgumentException Lacks(string name) =>
        new($"The result's `{name}` is missing or was changed. Fit it again.");

    public static double[] AsNumbers(object? value) =>
        value switch
        {
            double number => [number],
            long count => [count],
            int count => [count],
            bool flag => [flag ? 1 : 0],
            double[] numbers => numbers,
            ReadOnlyMemory<double> numbers => numbers.ToArray(),
            ReadOnlyMemory<int> codes => AsNumbers(codes.ToArray()),
            long[] counts => Array.ConvertAll(counts, count => (double)count),
            int[] codes => Array.ConvertAll(codes, code => (double)code),
            _ => [],
        };

    public static int[] AsCodes(object? value) =>
        value as int[] ?? Array.ConvertAll(AsNumbers(value), code => double.IsNaN(code) ? int.MinValue : (int)code);

    public static string[] AsTexts(object? value) => value is string text ? [text] : value as string[] ?? [];
}
