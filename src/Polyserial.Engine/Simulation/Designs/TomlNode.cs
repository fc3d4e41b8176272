using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Polyserial.Engine.Simulation.Designs;

/// <summary>
/// A TOML value that remembers its key and line: a long, double, bool, string, list of nodes, or
/// <see cref="TomlSection"/>.
/// </summary>
internal sealed record TomlNode(string Key, int Line, object? Value)
{
    public static TomlSection ParseDocument(string text)
    {
        DocumentSyntax document;
        try
        {
            // A file in a legacy encoding that was read as UTF-8 has U+FFFD in its comments, which Tomlyn refuses.
            document = SyntaxParser.Parse(text.Replace('\ufffd', '?'), sourceName: "", validate: true);
        }
        catch (Tomlyn.TomlException failure)
        {
            throw new SimulationException($"The design is not valid TOML: {failure.Message}", failure);
        }

        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            throw new SimulationException(
                $"Line {error.Span.Start.Line + 1} of the design is not valid TOML: {error.Message}"
            );
        }

        // The tables of one name, whether [name] or several [[name]], become one list.
        IEnumerable<TomlNode> tables = document
            .Tables.Select(table => new TomlNode(
                NameOf(table.Name),
                LineOf(table.Name),
                Section(table.Items, LineOf(table.Name))
            ))
            .GroupBy(table => table.Key)
            .Select(group => group.First() with { Value = group.ToList() });
        return new([.. document.KeyValues.Select(Entry), .. tables], 1);
    }

    /// <summary>The items of a list, or the value itself.</summary>
    public IReadOnlyList<TomlNode> Items() =>
        Value switch
        {
            List<TomlNode> { Count: 0 } => throw Fault("is an empty list. Give it a value, or remove it."),
            List<TomlNode> items => items,
            _ => [this],
        };

    /// <summary>
    /// For a factor whose one value is itself a list: the lists in a list of lists, or the value itself.
    /// </summary>
    public IReadOnlyList<TomlNode> Lists() =>
        Items().Any(item => item.Value is List<TomlNode>) ? Items() : [this];

    public double Number(Func<double, bool> isValid, string wanted) =>
        (Value is long whole ? whole : Value as double?) is { } number && double.IsFinite(number) && isValid(number)
            ? number
            : throw Fault($"must be {wanted}.");

    public long Integer(long least, long most) =>
        (Value is double number && double.IsInteger(number) && Math.Abs(number) < 9e15 ? (long)number : Value as long?)
            is { } whole
        && whole >= least
        && whole <= most
            ? whole
            : throw Fault($"must be a whole number from {least} to {most}.");

    public string Text() =>
        Value as string
        ?? throw Fault(Value is List<TomlNode> ? "takes one value, not a list." : "must be text in quotes.");

    public bool Flag() => Value as bool? ?? throw Fault("must be true or false.");

    public string Choice(IEnumerable<string> choices) =>
        choices.Contains(Text())
            ? Text()
            : throw Fault(
                $"cannot be '{Text()}'. Did you mean '{Spelling.Nearest(Text(), choices, 1).First()}'? "
                    + $"It takes: {string.Join(", ", choices)}."
            );

    public T Choice<T>()
        where T : struct, Enum => EnumNames.ParseChoice<T>(Choice(EnumNames.Choices<T>()))!.Value;

    public SimulationException Fault(string complaint) =>
        new($"Line {Line} of the design: '{Key}' {complaint}") { Complaint = $"'{Key}' {complaint}" };

    private static TomlSection Section(IEnumerable<KeyValueSyntax> entries, int line) =>
        new([.. entries.Select(Entry)], line);

    private static TomlNode Entry(KeyValueSyntax entry) => Node(NameOf(entry.Key), entry.Value);

    private static TomlNode Node(string key, ValueSyntax? value) =>
        new(
            key,
            LineOf(value),
            value switch
            {
                IntegerValueSyntax whole => whole.Value,
                FloatValueSyntax number => number.Value,
                BooleanValueSyntax flag => flag.Value,
                StringValueSyntax text => text.Value,
                ArraySyntax list => list.Items.Select(item => Node(key, item.Value)).ToList(),
                InlineTableSyntax table => Section(table.Items.Select(item => item.KeyValue!), LineOf(table)),
                _ => null,
            }
        );

    private static string NameOf(KeySyntax? key) =>
        string.Join(
            '.',
            key!
                .DotKeys.Select(dotted => dotted.Key)
                .Prepend(key.Key)
                .Select(part => part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value)
        );

    private static int LineOf(SyntaxNode? node) => (node?.Span.Start.Line ?? 0) + 1;
}
