using System.Globalization;
using System.IO.Compression;
using System.Text;
using Polyserial.Cli.Shell;
using Polyserial.Data.Tables;
using Polyserial.Data.Tables.Text;
using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

/// <summary>
/// Loads input with options spelled as the tool's. Spaces separate them, and ~ is a space within one.
/// </summary>
internal static class Load
{
    public const string XY = "--x x --y y";

    public static LoadedInput Bytes(byte[] input, string args = XY) => Read(input, args, false, LoadedInput.Read);

    public static LoadedColumns Columns(string text, string args = "") =>
        Read(Encoding.UTF8.GetBytes(text), args, true, LoadedColumns.Read);

    public static LoadedInput Text(string text, string args = XY) => Bytes(Encoding.UTF8.GetBytes(text), args);

    public static Pair Pair(string text, string args = XY) => Assert.Single(Text(text, args).Pairs);

    public static string Error(string text, string args = XY) => Error(Encoding.UTF8.GetBytes(text), args);

    public static string Error(byte[] input, string args = XY) =>
        Assert.Throws<InputException>(() => Bytes(input, args)).Worded();

    public static string Worded(this Phrase phrase) => Scope.Fit.Word(phrase);

    public static string Worded(this Warning warning) => warning.Text.Worded();

    public static string Worded(this Exception failure) => Phrase.Of(failure).Worded();

    /// <summary>A table with these cells as y, and 0.5, 1.5 and so on as x.</summary>
    public static string WithY(params IEnumerable<string> cells) =>
        "x,y\n" + string.Concat(cells.Select((cell, row) => $"{row}.5,\"{cell}\"\n"));

    public static byte[] Fixture(string name) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Input", name));

    public static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    private static T Read<T>(
        byte[] input,
        string args,
        bool forColumns,
        Func<Stream, string?, TableOptions, VariableOptions, T> read
    )
    {
        ILookup<string, string> given = args.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Chunk(2)
            .ToLookup(option => option[0], option => option[1].Replace('~', ' '));
        string? One(string option) => given[option].SingleOrDefault();
        var reading = new TableOptions
        {
            Delimiter = One("--delimiter") is { } delimiter ? (delimiter == "tab" ? '\t' : delimiter.Single()) : null,
            DecimalMark = One("--decimal") is { } mark ? (mark == "point" ? '.' : ',') : null,
            Encoding = One("--encoding") is { } encoding ? TextDecoding.Find(encoding) : null,
            HasHeader = One("--header") is { } answer ? answer == "yes" : null,
            Skip = One("--skip") is { } skip ? int.Parse(skip, CultureInfo.InvariantCulture) : null,
            Sheet = One("--sheet"),
        };
        var variables = new VariableOptions
        {
            ForColumns = forColumns,
            Columns = [.. given["--columns"]],
            X = [.. given[forColumns ? "--continuous" : "--x"]],
            Y = [.. given[forColumns ? "--ordinal" : "--y"]],
            By = One("--by") is { } by ? [by] : [],
            Frequencies = One("--freq"),
            SamplingWeights = One("--sampling-weights"),
            Cluster = One("--cluster"),
            Missing = [.. given["--na"]],
            Keep = [.. given["--keep"]],
            Levels = [.. given["--levels"]],
            Merges = [.. given["--merge-levels"]],
        };
        return read(new MemoryStream(input), null, reading, variables);
    }
}
