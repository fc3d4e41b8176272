namespace Polyserial.Shared;

/// <summary>Finds the names that a mistyped name may have meant.</summary>
internal static class Spelling
{
    private const int ComparedLength = 100;

    public static IEnumerable<string> Nearest(string typed, IEnumerable<string> names, int count) =>
        names.OrderBy(name => EditDistance(Fold(typed), Fold(name))).Take(count);

    private static string Fold(string name) => name[..Math.Min(name.Length, ComparedLength)].ToUpperInvariant();

    private static int EditDistance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        for (int i = 1; i <= from.Length; i++)
        {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= to.Length; j++)
            {
                int replace = diagonal + (from[i - 1] == to[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
