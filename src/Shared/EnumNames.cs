using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Polyserial.Shared;

/// <summary>
/// How enum values are spelled outside C#: choices as <c>nelder-mead</c>, statuses as <c>too_little_data</c>.
/// </summary>
internal static class EnumNames
{
    public static string ChoiceName<T>(this T value)
        where T : struct, Enum => Spellings<T>.Choice(value);

    public static string FieldName<T>(this T value)
        where T : struct, Enum => Spellings<T>.Field(value);

    public static IEnumerable<string> Choices<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(ChoiceName);

    public static T? ParseChoice<T>(string text)
        where T : struct, Enum
    {
        foreach (T value in Spellings<T>.Values)
        {
            if (string.Equals(value.ChoiceName(), text, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        return null;
    }

    // Spelled once, because files repeat a status on every row, and a host's loop repeats its choices.
    private static class Spellings<T>
        where T : struct, Enum
    {
        public static readonly T[] Values = Enum.GetValues<T>();

        // By value. A dictionary keyed by an enum would have to be compiled at start-up.
        private static readonly string?[] Choices = new string?[Values.Length];
        private static readonly string?[] Fields = new string?[Values.Length];

        public static string Choice(T value) => Spell(value, Choices, JsonNamingPolicy.KebabCaseLower);

        public static string Field(T value) => Spell(value, Fields, JsonNamingPolicy.SnakeCaseLower);

        private static string Spell(T value, string?[] known, JsonNamingPolicy policy)
        {
            int index = Unsafe.BitCast<T, int>(value);
            return (uint)index < known.Length
                ? known[index] ??= policy.ConvertName(value.ToString())
                : policy.ConvertName(value.ToString());
        }
    }
}
