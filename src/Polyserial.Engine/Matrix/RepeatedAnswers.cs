using System.Globalization;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix;

/// <summary>Scores a row by how often it gives an item the answer that it gave the last item it answered.</summary>
internal static class RepeatedAnswers
{
    // A neighbouring answer counts for this part of a repeat. A careless hand slips by a level, and honest answers
    // jump.
    private const double Slip = 0.25;

    public static double[] Of(ScoredRows rows, CancellationToken cancellation)
    {
        int[] items = Array.FindAll(rows.Columns, column => rows.Sample.Ordinal[column] is not null);
        int[][] answers = Answers([.. items.Select(column => rows.Sample.Ordinal[column]!)]);
        int[] last = new int[rows.Count];
        double[] chances = new double[rows.Count];
        double[] repeats = new double[rows.Count];
        foreach ((int column, int[] own) in items.Zip(answers))
        {
            cancellation.ThrowIfCancellationRequested();
            byte[] levels = rows.Levels[column];
            for (int row = 0; row < levels.Length; row++)
            {
                int level = levels[row];
                if (level < own.Length)
                {
                    int apart = own.AsSpan().IndexOf(last[row]) is >= 0 and int before ? Math.Abs(level - before) : -1;
                    chances[row] += last[row] > 0 ? 1 : 0;
                    repeats[row] += apart switch
                    {
                        0 => 1,
                        1 => Slip,
                        _ => 0,
                    };
                    last[row] = own[level];
                }
            }
        }

        // Standardised, so that rows with more and with fewer answers can be compared.
        double share = repeats[rows.Sample.Rows..].Sum() / Math.Max(chances[rows.Sample.Rows..].Sum(), 1);
        return [.. repeats.Zip(chances, (seen, most) => (seen - (share * most)) / Math.Sqrt(Math.Max(most, 1)))];
    }

    /// <summary>
    /// A number from 1 for each level of each item, which is the same for the same label. A wholly new scale of words
    /// that is as long as the one before it counts as the same boxes, since that is how it is ticked.
    /// </summary>
    private static int[][] Answers(OrdinalCodes[] items)
    {
        var numbers = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        bool IsNewWord(string label) =>
            !numbers.ContainsKey(label) && !double.TryParse(label, CultureInfo.InvariantCulture, out _);

        int[][] answers = new int[items.Length][];
        foreach ((int item, OrdinalCodes codes) in items.Index())
        {
            string[] labels = [.. Enumerable.Range(0, codes.Levels.Length).Select(codes.LabelOf)];
            bool goesByPlace = item > 0 && answers[item - 1].Length == labels.Length && labels.All(IsNewWord);
            foreach ((int rank, string label) in labels.Index())
            {
                numbers.TryAdd(label, goesByPlace ? answers[item - 1][rank] : numbers.Count + 1);
            }

            answers[item] = Array.ConvertAll(labels, label => numbers[label]);
        }

        return answers;
    }
}
