using System.Text.RegularExpressions;

namespace Polyserial.Cli.Tests.Input;

/// <summary>What a message suggests must work as it stands.</summary>
public sealed partial class AdviceTests
{
    private static readonly string[] Awkward =
    [
        "a b",
        "it's",
        "say \"so\"",
        "$HOME `id`",
        "a,b",
        @"back\",
        @"a\\b",
        "*!",
        "-x",
        "#1",
        "é;&|<>",
        "two\nlines",
        "a=b",
        "~",
        "\u001b[0m",
    ];

    [Fact]
    public void Every_kind_of_suggestion_works_through_a_shell()
    {
        string name = "-How's \"it\", $USER?";
        (string Table, string Options, string Complaint)[] cases =
        [
            (Table("y", Awkward), "--y y", "no known order"),
            (Table("y", [.. Awkward.Skip(2).Take(2)]), "--y y", "alphabet"),
            (Table(name, ["1", "2", "3", "-9. Won't say"]), "", "set aside"),
            (Table(name, ["1", "2", "3", "42"]), "", "may stand for"),
            (Table("it's $5", ["Low", "High", "Medium", "Other, I don't mind"]), "", "left out"),
            (Table("y", ["1", "2", "Inf"]), "--y y", "infinite"),
            (Table("y", ["1,2", "1", "2"]), "--y y", "several choices"),
            (Table("y", ["1", "2"]).Replace("\n23,", "\n\"n/k, `sorry`\","), "--x x --y y", "not a number"),
        ];
        using var folder = new ScratchFolder();
        var script = new List<string>();
        foreach ((int i, (string table, string options, string complaint)) in cases.Index())
        {
            string path = folder.Write($"{i}.csv", table);
            string message = Tool.Run(["fit", path, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
                .Error.Split('\n')
                .First(line => line.Contains(complaint));
            script.Add($"record {options} " + Suggested(message));
        }

        // The shell only splits the words, and the tool then gets them in this process, which saves its start.
        Tool shell = ToolProcess.Shell(
            "record() { printf '%s\\037' \"$@\"; printf '\\036'; }\n" + string.Join('\n', script),
            folder
        );
        string[] commands = shell.Out.Split('\u001e', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(script.Count, commands.Length);
        foreach ((int i, string words) in commands.Index())
        {
            var run = Tool.Run(["fit", folder[$"{i}.csv"], .. words.Split('\u001f')[..^1]]);
            Assert.True(
                run.ExitCode < 2 && !run.Error.Contains(cases[i].Complaint) && !run.Error.Contains("matches nothing"),
                script[i] + run.Error
            );
        }
    }

    [Fact]
    public void A_suggestion_for_many_columns_is_pasted_as_several_lines_that_fit()
    {
        using var folder = new ScratchFolder();
        string header =
            "x"
            + string.Concat(
                Enumerable.Range(0, 12).Select(i => $",Q{i}. {string.Concat(Enumerable.Repeat("very long ", 30))}")
            );
        IEnumerable<string> rows = Enumerable
            .Range(0, 60)
            .Select(row => $"{row * 37 % 60}.5" + string.Concat(Enumerable.Repeat($",{"1236"[row % 4]}", 12)));
        folder.Write("a.csv", string.Join('\n', [header, .. rows]));
        Tool first = ToolProcess.Shell("polyserial fit a.csv", folder, ("COLUMNS", "80"));
        Assert.InRange((first.Error + first.Out).Split('\n').Max(line => line.Length), 60, 80);
        Tool matrix = ToolProcess.Shell("polyserial matrix a.csv --columns x,Q1,Q2", folder, ("COLUMNS", "80"));
        Assert.InRange(matrix.Out.Split('\n').Max(line => line.Length), 60, 80);
        string[] pasted =
        [
            .. first.Error.Split('\n').Where(line => line.StartsWith("  --na", StringComparison.Ordinal)),
        ];
        Assert.True(pasted.Length > 1);
        Tool second = ToolProcess.Shell(
            "polyserial fit a.csv --alpha 0 --format json " + string.Join('\n', pasted),
            folder
        );
        Assert.Equal(Enumerable.Repeat(45, 12), second.Fits.Select(fit => fit.GetProperty("n").GetInt32()));
    }

    [Fact]
    public void Every_option_that_the_source_mentions_exists_with_its_choice()
    {
        string[] commands =
        [
            "fit",
            "bootstrap",
            "matrix",
            "efficiency",
            "simulate",
            "summarize",
            "preset",
            "draw",
            "slurm",
            "verify",
            "benchmark",
        ];
        string help =
            string.Concat(commands.Select(command => Tool.Run(command, "--help").Out)) + Tool.Run("--help").Out;
        Match[] mentions =
        [
            .. from project in new[] { "Cli", "Data" }
            from file in Directory.EnumerateFiles(
                Path.Combine(Repository.Root, "src", "Polyserial." + project),
                "*.cs",
                SearchOption.AllDirectories
            )
            where
                !file.Contains("Slurm")
                && !file.Contains($"{Path.DirectorySeparatorChar}obj{Path.DirectorySeparatorChar}")
            from mention in Mention().Matches(File.ReadAllText(file))
            select mention,
        ];
        Assert.True(mentions.Length > 100);
        AssertEach(mentions, mention => Assert.Matches($@"{mention.Groups["option"].Value}[ \n]", help));
        AssertEach(
            mentions.Where(mention =>
                mention.Groups["advice"].Success
                && help.Contains(mention.Groups["option"].Value + " <")
                && Choices(help, mention).Contains('|')
            ),
            mention => Assert.Contains(mention.Groups["value"].Value, Choices(help, mention))
        );
    }

    private static string Choices(string help, Match mention) =>
        string.Concat(help.Split(mention.Groups["option"].Value + " <").Skip(1).Select(rest => rest.Split('>')[0]));

    private static string Suggested(string message) =>
        message[(message.LastIndexOf(": --", StringComparison.Ordinal) + 2)..];

    private static string Table(string name, string[] labels)
    {
        static string Cell(string text) => $"\"{text.Replace("\"", "\"\"")}\"";
        return $"x,{Cell(name)}\n"
            + string.Concat(
                Enumerable.Range(0, 90).Select(row => $"{(row * 7 % 31) + 20},{Cell(labels[row % labels.Length])}\n")
            );
    }

    [GeneratedRegex(
        """(?:(?<advice>[Uu]se |[Aa]dd:? |, ")|[ "(])(?<option>--[a-z][a-z-]*)(?: (?<value>[a-z][a-z-]*))?"""
    )]
    private static partial Regex Mention();
}
