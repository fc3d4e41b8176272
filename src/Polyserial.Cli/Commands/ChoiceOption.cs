using System.CommandLine;
using Polyserial.Shared;

namespace Polyserial.Cli.Commands;

/// <summary>An option that takes one value of an enum, spelled as in <c>nelder-mead</c>.</summary>
internal sealed class ChoiceOption<T>(string name, string description, string choices)
    : TextOption(name, choices, description)
    where T : struct, Enum
{
    /// <summary>The chosen value, or null where the option is absent.</summary>
    public T? Read(ParseResult parsed) =>
        parsed.GetValue(this) is { } text
            ? EnumNames.ParseChoice<T>(text)
                ?? throw new UsageException(
                    $"{Name} takes one of {string.Join(", ", EnumNames.Choices<T>())}, not '{text}'."
                )
            : null;
}
