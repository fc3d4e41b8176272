using System.Text.Json;
using System.Text.Json.Nodes;
using static Polyserial.Native.Tests.OptionTable;

namespace Polyserial.Native.Tests;

/// <summary>Every option of every operation changes what it should, through the tool and the C interface.</summary>
public sealed class OptionTests
{
    private const double Tolerance = 1e-5;

    // ResultTests, and the tests of R and Python, run these operations and arguments.
    private static readonly string[] OnResults =
        ["arrow", "confint", "describe", "matrices", "resamples", "simulate", "progress", "sweep", "draw", "new_rows"];
    private static readonly string[] OfPackages = ["result", "counts", "set_names"];

    public static TheoryData<string, string> Cases =>
        [
            .. from operation in OptionTable.Calls
            from effect in Effects
            where effect.Covers(operation)
            select (operation.Name, effect.Option),
        ];

    [Fact]
    public void Every_operation_and_every_option_is_in_the_table()
    {
        IEnumerable<string> operations = FrontEnd.Words.Where(word =>
            Call.Run(word, null)["error"]?.ToString().Contains("no operation") != true
        );
        Assert.Equal(operations.Order(), OptionTable.Calls.Select(own => own.Name).Concat(OnResults).Order());

        string[] missing =
        [
            .. from operation in OptionTable.Calls
            from front in FrontEnd.Both
            from option in front.OptionsOf(operation).Except(front.UsualOf(operation))
            where option != "host" // It changes only words, which AdviceTests checks.
            where !OfPackages.Contains(option)
            where !Effects.Any(effect => effect.Name == option && effect.Covers(operation))
            select $"{operation.Name}: {option}",
        ];
        Assert.True(missing.Length == 0, "OptionTable has no row for " + string.Join("; ", missing.Distinct()));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void An_option_changes_what_it_should(string name, string option)
    {
        Operation operation = OptionTable.Calls.Single(own => own.Name == name);
        Effect effect = Effects.Single(own => own.Option == option && own.Covers(operation));
        FrontEnd[] fronts = [.. FrontEnd.Both.Where(front => front.OptionsOf(operation).Contains(effect.Name))];
        bool isInherited = !effect.Operations.Split(' ').Contains(name);
        Assert.True(isInherited || fronts.Length > 0, $"No front end gives {name} this option.");

        string[] changes = Split(effect.Changes);
        List<JsonNode> results = [];
        foreach (FrontEnd front in fronts)
        {
            bool IsTaken(string other) => front.OptionsOf(operation).Contains(other.Split('=')[0]);
            string given = string.Join(' ', Split(effect.Given).Where(IsTaken));
            JsonNode before = front.Run(operation, given);
            JsonNode after = front.Run(operation, $"{given} {option}");
            results.Add(after);
            Assert.Null(before["error"]?.ToString());
            Assert.True(after["error"] is null != changes.Contains("error"), $"{front}: {after["error"]}");
            if (!isInherited)
            {
                AssertEffect(effect, before, after, $"{front}");
            }
            else if (changes.Contains(operation.Follows.Field))
            {
                Assert.False(AreAlike([.. Leaves(before)], [.. Leaves(after)], Tolerance), "The result is the same.");
            }
        }

        // Each front end lays its fields out in its own way, so any figure of the one may be the other's first.
        foreach (string field in results.Count == 2 ? changes.Intersect(["rho", "se", "ci", "n", "efficiency"]) : [])
        {
            object figure = Find(results[1], field).First(leaf => leaf is double and not (0.0 or 1.0));
            Assert.Contains(Find(results[0], field), leaf => AreAlike([figure], [leaf], Tolerance));
        }
    }

    private static void AssertEffect(Effect effect, JsonNode before, JsonNode after, string front)
    {
        bool Stays(string field, double tolerance) => AreAlike(Find(before, field), Find(after, field), tolerance);

        foreach (string field in Split(effect.Changes))
        {
            bool changes = field is ['~', .. string fine]
                ? Stays(fine, Tolerance) && !Stays(fine, 0)
                : !Stays(field, Tolerance);
            Assert.True(changes, $"{front}: {field} does not change as it should.");
        }

        foreach (string field in Split(effect.Keeps))
        {
            Assert.NotEmpty(Find(before, field));
            Assert.True(Stays(field, Tolerance), $"{front}: {field} changes.");
        }
    }

    private static string[] Split(string words) => words.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static bool AreAlike(object[] first, object[] second, double tolerance) =>
        first.Length == second.Length
        && first
            .Zip(second)
            .All(pair =>
                pair is (double one, double other)
                    ? Math.Abs(one - other) <= tolerance * Math.Abs(one)
                    : Equals(pair.First, pair.Second)
            );

    /// <summary>The values in the outermost fields of this name. An interval may be two fields.</summary>
    private static object[] Find(JsonNode node, string name) =>
        node switch
        {
            JsonArray items => [.. items.SelectMany(item => Find(item, name))],
            JsonObject fields when (fields[name] ?? fields[name + "_lower"]) is { } own => [.. Leaves(own)],
            JsonObject fields => [.. fields.SelectMany(field => Find(field.Value, name))],
            _ => [],
        };

    private static IEnumerable<object> Leaves(JsonNode node) =>
        node switch
        {
            null => [],
            JsonArray items => items.SelectMany(Leaves),
            JsonObject fields => fields.SelectMany(field => Leaves(field.Value)),
            _ => [node.GetValueKind() == JsonValueKind.Number ? (double)node : node.ToString()],
        };
}
