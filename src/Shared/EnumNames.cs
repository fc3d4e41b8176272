using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Polyserial.Shared;

/// <summary>
/// How enum values are spelled outside C#: choices as <c>nelder-mead</c>, statuses as <c>too_little_data</c>.
/// </summary>
internal static class EnumNames
{
    public static string ChoiceName<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string FieldName<T>(this T value)
        where T : struct, Enum => FieldNames<T>.Of(value);

    public static IEnumerable<string> Choices<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(ChoiceName);

    public static T? ParseChoice<T>(string text)
        where T : struct, Enum
    {
        foreach (T value in Enum.GetValues<T>())
        {
            if (string.Equals(value.ChoiceName(), text, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        return null;
    }

    // Spelled once, because files repeat a status on every row.
    private static class FieldNames<T>
        where T : struct, Enum
    {
        // By value. A dictionary keyed by an enum would have to be compiled at start-up.
        private static readonly string?[] Names = new string?[Enum.GetNames<T>().Length];

        public static string Of(T value) =>
            Names[Unsafe.BitCast<T, int>(value)] ??= JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
    }
}
