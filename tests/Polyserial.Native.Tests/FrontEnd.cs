using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Polyserial.Cli.Tests;

namespace Polyserial.Native.Tests;

/// <summary>Runs operations on <see cref="Survey"/>, with options as <see cref="OptionTable"/> has them.</summary>
internal abstract partial class FrontEnd
{
    private readonly ConcurrentDictionary<string, string[]> _options = [];
    private readonly ConcurrentDictionary<string, JsonNode> _results = [];

    public static FrontEnd[] Both { get; } = [new CInterface(), new CommandLine()];

    /// <summary>Every word in quotes in Native's sources, so every name of an operation or an argument.</summary>
    public static string[] Words { get; } =
    [
        .. ((string[])["Polyserial.Native", "Polyserial.Operations", "Shared"])
            .Select(folder => Path.Combine(Repository.Root, "src", folder))
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories))
            .SelectMany(file => QuotedWord().Matches(File.ReadAllText(file)))
            .Select(match => match.Groups[1].Value)
            .Concat(Enum.GetNames<Messages.Setting>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName))
            .Distinct(),
    ];

    /// <summary>The options that the front end itself says it takes.</summary>
    public string[] OptionsOf(Operation operation) => _options.GetOrAdd(operation.Name, _ => [.. Discover(operation)]);

    public JsonNode Run(Operation operation, string options) =>
        _results.GetOrAdd($"{operation.Name} {options}", _ =>
            Compute(operation, Parse($"{Usual(operation)} {options}"))
        );

    /// <summary>The names of the options that every run gets.</summary>
    public IEnumerable<string> UsualOf(Operation operation) => Parse(Usual(operation) ?? "").Keys;

    protected abstract string Usual(Operation operation);

    protected abstract IEnumerable<string> Discover(Operation operation);

    protected abstract JsonNode Compute(Operation operation, Dictionary<string, string> options);

    private static Dictionary<string, string> Parse(string options)
    {
        Dictionary<string, string> parsed = [];
        foreach (string option in options.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = option.Split('=', 2);
            parsed[parts[0]] = parts.ElementAtOrDefault(1);
        }

        return parsed;
    }

    [GeneratedRegex("\"([a-z][a-z_0-9]*)\"")]
    private static partial Regex QuotedWord();

    [GeneratedRegex(@"^  --([a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex FlagInHelp();

    private sealed class CInterface : FrontEnd
    {
        protected override string Usual(Operation operation) => operation.Arguments;

        protected override IEnumerable<string> Discover(Operation operation)
        {
            Values usual = ToValues(Parse(operation.Arguments));
            return Words.Where(word =>
            {
                using var call = new Call(operation.Name, usual.With(word, usual.GetValueOrDefault(word)));
                return call.Wait(0)?["error"]?.ToString().Contains("not an argument") != true;
            });
        }

        protected override JsonNode Compute(Operation operation, Dictionary<string, string> options)
        {
            // A bootstrap's `se` is that of its draws here, and that of its fit in the tool.
            JsonNode result = Call.Run(operation.Name, ToValues(options));
            if (result["fit"] is { } fit)
            {
                result["se"] = fit["se"]?.DeepClone();
            }

            return result;
        }

        private static Values ToValues(Dictionary<string, string> options) =>
            options.Aggregate(new Values(), (all, own) => all.With(own.Key, ToValue(own.Value?.Split(',') ?? ["1"])));

        private static object ToValue(string[] words) =>
            words switch
            {
                [['$', .. string column]] => Survey.Columns[column],
                [['$', ..], ..] => words.Select(word => ToValue([word])).ToArray(),
                _ when words.All(word => double.TryParse(word, CultureInfo.InvariantCulture, out _)) =>
                    Array.ConvertAll(words, word => double.Parse(word, CultureInfo.InvariantCulture)),
                _ => words,
            };
    }

    private sealed class CommandLine : FrontEnd
    {
        protected override string Usual(Operation operation) => operation.Tool;

        protected override IEnumerable<string> Discover(Operation operation) =>
            operation.Tool is null
                ? []
                : FlagInHelp()
                    .Matches(Tool.Run(operation.Name, "--help").Out)
                    .Select(match => match.Groups[1].Value.Replace('-', '_'));

        protected override JsonNode Compute(Operation operation, Dictionary<string, string> options)
        {
            using var folder = new ScratchFolder();
            string written = folder["written"];
            options.TryAdd("format", "json");
            if (options.ContainsKey("minus_ml"))
            {
                // A switch takes no value here.
                options["minus_ml"] = null;
            }

            IEnumerable<string> flags = options.Select(option =>
                $"--{option.Key.Replace('_', '-')}={option.Value?.Replace("$", "").Replace("@", written)}".TrimEnd('=')
            );
            string[] file = operation.Tool == "" ? [] : [folder.Write("survey.csv", Survey.Csv)];
            var run = Tool.Run([operation.Name, .. file, .. flags]);
            JsonNode result =
                run.ExitCode == 2 ? new JsonObject { ["error"] = run.Error }
                : run.Out.StartsWith('{') ? JsonNode.Parse(run.Out)
                : new JsonObject { ["text"] = run.Out };

            // The tool puts maximum likelihood before the fit that was asked for.
            result = result["fits"]?.AsArray()[^1] ?? result;
            result["file"] = Directory.GetFiles(folder.Root, "written*").Select(File.ReadAllText).SingleOrDefault();
            return result;
        }
    }
}
