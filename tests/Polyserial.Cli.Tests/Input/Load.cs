using System.CommandLine;
using System.IO.Compression;
using System.Text;
using Polyserial.Cli.Commands;
using Polyserial.Cli.Shell;
using Polyserial.Data;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Tests.Input;

/// <summary>Loads piped input as a command would. Spaces separate arguments, and ~ is a space within one.</summary>
internal static class Load
{
    public const string XY = "--x x --y y";

    public static LoadedInput Arguments(byte[] input, params string[] args)
    {
        var options = new InputOptions(offerClusters: true);
        var command = new Command("load");
        options.AddTo(command);
        ParseResult parsed = command.Parse(args);
        Assert.Empty(parsed.Errors);
        return options.Load(
            parsed,
            new Terminal(() => new MemoryStream(input), TextWriter.Null, TextWriter.Null, () => false)
        );
    }

    public static LoadedInput Bytes(byte[] input, string args = XY) =>
        Arguments(
            input,
            [.. args.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(arg => arg.Replace('~', ' '))]
        );

    public static LoadedInput Text(string text, string args = XY) => Bytes(Encoding.UTF8.GetBytes(text), args);

    public static Pair Pair(string text, string args = XY) => Assert.Single(Text(text, args).Pairs);

    public static string Error(string text, string args = XY) => Error(Encoding.UTF8.GetBytes(text), args);

    public static string Error(byte[] input, string args = XY)
    {
        Exception failure = Record.Exception(() => Bytes(input, args));
        Assert.True(failure is UsageException or InputException, failure?.ToString() ?? "Nothing was refused.");
        return failure.Message;
    }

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
}
