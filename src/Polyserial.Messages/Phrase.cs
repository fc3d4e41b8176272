using System.Globalization;
using System.Runtime.CompilerServices;

namespace Polyserial.Messages;

/// <summary>
/// The text of a warning or an error. The options, remedies and rows in it stay data, so that each front end can spell
/// them in its own syntax.
/// </summary>
/// <remarks>Within the product, an interpolated string makes one, with its numbers the same in every locale.</remarks>
[InterpolatedStringHandler]
public sealed class Phrase : IEquatable<Phrase>
{
    private static readonly List<object> None = [];

    // Each is a string, a Setting, a Remedy or a RowNumber.
    private readonly List<object> _parts;

    internal Phrase(int literalLength, int formattedCount) =>
        _parts = new(Math.Min(literalLength, formattedCount + 1) + formattedCount);

    /// <summary>For <see cref="BadArgument.ThrowIf"/>, which needs no text where all is well.</summary>
    internal Phrase(int literalLength, int formattedCount, bool isWrong, out bool isNeeded)
    {
        isNeeded = isWrong;
        _parts = isWrong ? new(Math.Min(literalLength, formattedCount + 1) + formattedCount) : None;
    }

    private Phrase(IEnumerable<object> parts, IReadOnlyList<Remedy> fixes)
    {
        _parts = [.. parts];
        Fixes = fixes;
    }

    /// <summary>The options that it names, without a value. For a refused option, that one comes first.</summary>
    public IEnumerable<Setting> Options => _parts.OfType<Setting>();

    /// <summary>Every way out that it offers.</summary>
    public IEnumerable<Remedy> Remedies => _parts.OfType<Remedy>().Concat(Fixes);

    /// <summary>The rows that it names, counted from 1 or by the data's own row numbers.</summary>
    public IEnumerable<int> Rows => _parts.OfType<RowNumber>().Select(row => row.Value);

    /// <summary>The remedies that follow the text after a colon, to be pasted together.</summary>
    internal IReadOnlyList<Remedy> Fixes { get; } = [];

    /// <summary>A phrase of plain words.</summary>
    public static implicit operator Phrase(string words) => new([words], []);

    /// <summary>One phrase after another.</summary>
    public static Phrase operator +(Phrase first, Phrase second) =>
        new([.. first._parts, .. second._parts], [.. first.Fixes, .. second.Fixes]);

    /// <summary>The phrase behind an exception of the library; or else the exception's message.</summary>
    public static Phrase Of(Exception failure) => failure.Data[typeof(Phrase)] as Phrase ?? failure.Message;

    /// <summary>The words alone, with each option named as the library names it.</summary>
    public override string ToString()
    {
        string text = Spell(option => option.ToString(), remedy => remedy.IsAside ? null : remedy.ToString());
        return Fixes.Count == 0 ? text : $"{text}: {string.Join("; ", Fixes)}";
    }

    /// <inheritdoc/>
    public bool Equals(Phrase? other) => ToString() == other?.ToString();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Phrase);

    /// <inheritdoc/>
    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>Makes an interpolated string a phrase where nothing else would, as in a sum of strings.</summary>
    internal static Phrase From(Phrase phrase) => phrase;

    internal static Phrase Join(string separator, IEnumerable<Phrase> phrases) =>
        phrases.DefaultIfEmpty("").Aggregate((all, next) => all + separator + next);

    /// <summary>The text without its <see cref="Fixes"/>. An aside that is spelled as null is left out.</summary>
    internal string Spell(Func<Setting, string> name, Func<Remedy, string?> spell) =>
        string.Concat(
            _parts.Select(part =>
                part switch
                {
                    Setting option => name(option),
                    Remedy { IsAside: true } aside => spell(aside) is { } spelled ? $" ({spelled})" : "",
                    Remedy remedy => spell(remedy),
                    _ => part.ToString(),
                }
            )
        );

    /// <summary>Adds options to paste. The text must end where a colon can follow.</summary>
    internal Phrase WithFix(params IEnumerable<Remedy> fixes) => new(_parts, [.. Fixes, .. fixes]);

    /// <summary>Moves the <see cref="Fixes"/> into the text, so that more text can follow them.</summary>
    internal Phrase Inline() =>
        Fixes.Count == 0 ? this : new([.. _parts, ":", .. Fixes.SelectMany(fix => (object[])[" ", fix])], []);

    /// <summary>Lets <see cref="Of"/> find this phrase behind an exception of any type.</summary>
    internal T AttachTo<T>(T failure)
        where T : Exception
    {
        failure.Data[typeof(Phrase)] = this;
        return failure;
    }

    internal void AppendLiteral(string words) => _parts.Add(words);

    internal void AppendFormatted<T>(T value, string? format = null)
    {
        switch (value)
        {
            case Phrase { Fixes.Count: > 0 }:
                throw new InvalidOperationException("Options to paste stand last. Join such a phrase with +.");
            case Phrase inner:
                _parts.AddRange(inner._parts);
                break;
            case Setting or Remedy or RowNumber:
                _parts.Add(value);
                break;
            case IFormattable number:
                _parts.Add(number.ToString(format, CultureInfo.InvariantCulture));
                break;
            default:
                _parts.Add(value?.ToString() ?? "");
                break;
        }
    }
}

/// <summary>A row that a phrase names.</summary>
internal sealed record RowNumber(int Value)
{
    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}
