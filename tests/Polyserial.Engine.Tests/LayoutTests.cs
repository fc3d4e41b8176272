using System.Text.RegularExpressions;

namespace Polyserial.Engine.Tests;

/// <summary>
/// Holds the order of the folders that docs/architecture.md describes. "." is a project's own folder.
/// </summary>
public sealed partial class LayoutTests
{
    private static readonly Dictionary<string, string> Orders = new()
    {
        ["Engine"] =
            "Numerics Randomness Model Batching Samples Starts Optimizers Inference Results Diagnostics Backends "
            + "Fitting Offloading Resampling Polychoric Pearson Matrix Sem Simulation Checks . Benchmarking",
        ["Cli"] = "Shell Formatting Analysis Output Reports Commands .",
        ["Data"] = ". Tables Levels Variables",
    };

    public static TheoryData<string> Projects => [.. Orders.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_the_folders_before_it(string project)
    {
        string[] order = Orders[project].Split(' ');
        Source[] sources = [.. Source.In(project)];
        Assert.Equal([], sources.Select(source => source.Folder).Except(order));

        string[] faults =
        [
            .. from user in sources
            from used in sources
            where Array.IndexOf(order, used.Folder) > Array.IndexOf(order, user.Folder) && user.Sees(used)
            from type in used.Types.Intersect(user.Names)
            select $"{user.Path} uses {type} of {used.Folder}",
        ];
        Assert.True(sources.Length > 10);
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Fact]
    public void A_type_name_means_one_thing()
    {
        string[] types = [.. Orders.Keys.Append("Kernels").SelectMany(Source.In).SelectMany(source => source.Types)];
        Assert.Contains("Theta", types);
        Assert.Equal([], types.CountBy(type => type).Where(type => type.Value > 1).Select(type => type.Key));
    }

    [Fact]
    public void The_library_lends_its_internals_only_to_tests_and_benchmarks()
    {
        string[] friends =
        [
            .. from type in new[] { typeof(DataSet), typeof(Kernels.Psi) }
            from attribute in type.Assembly.GetCustomAttributesData()
            where attribute.AttributeType.Name == "InternalsVisibleToAttribute"
            select (string)attribute.ConstructorArguments[0].Value,
        ];
        Assert.Contains("Polyserial.Bench", friends);
        Assert.DoesNotContain(friends, name => name.Contains("Cli") || name.Contains("Native"));
    }

    [Fact]
    public void The_library_names_no_flag_of_the_tool()
    {
        Source[] sources = [.. Source.In("Engine"), .. Source.In("Kernels")];
        Assert.Contains(sources, source => source.Text.Contains("Merge rare levels"));
        Assert.Equal([], sources.Where(source => Flag().IsMatch(source.Text)).Select(source => source.Path));
    }

    [GeneratedRegex(@"[ ""'>]--[a-z]{2,}[ ""'<.,]")]
    private static partial Regex Flag();

    private sealed partial record Source(string Path, string Folder, string Text)
    {
        public string Namespace { get; } = NamespaceLine().Match(Text).Groups[1].Value;

        public string[] Types { get; } = [.. Declaration().Matches(Text).Select(match => match.Groups[1].Value)];

        public HashSet<string> Names { get; } =
        [.. Name().Matches(CommentOrString().Replace(Text, "")).Select(match => match.Value)];

        public static IEnumerable<Source> In(string project)
        {
            string root = System.IO.Path.Combine(Repository.Root, "src", "Polyserial." + project);
            return from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
                   let parts = System.IO.Path.GetRelativePath(root, file).Split('/', '\\')
                   where parts[0] is not ("obj" or "bin")
                   select new Source(string.Join('/', parts), parts.Length > 1 ? parts[0] : ".", File.ReadAllText(file));
        }

        public bool Sees(Source other) =>
            (Namespace + ".").StartsWith(other.Namespace + ".", StringComparison.Ordinal)
            || Text.Contains(other.Namespace + ";")
            || other.Types.Any(type => Text.Contains($"{other.Folder}.{type}"));

        [GeneratedRegex(@"^namespace (.*);", RegexOptions.Multiline)]
        private static partial Regex NamespaceLine();

        [GeneratedRegex(
            @"^(?:public|internal)(?![\w ]* partial )[\w ]* (?:class|struct|record|enum|interface) (\w+)",
            RegexOptions.Multiline
        )]
        private static partial Regex Declaration();

        [GeneratedRegex(@"//.*|(?<!\$)""(?:[^""\\\n{]|\\.)*""")]
        private static partial Regex CommentOrString();

        // Not after "x.", and not as in "Name =" or "Name {", which name a member.
        [GeneratedRegex(@"(?<![\w)\]?!]\.|\w)[A-Z]\w+\b(?! =[^=]| \{ get)")]
        private static partial Regex Name();
    }
}
