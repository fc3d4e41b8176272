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
        (double[] repeats, double[] chances, _) = Count(rows, cancellation);

        // Standardised, so that rows with more and with fewer answers can be compared.
        double share = repeats[rows.Sample.Rows..].Sum() / Math.Max(chances[rows.Sample.Rows..].Sum(), 1);
        return [.. repeats.Zip(chances, (seen, most) => (seen - (share * most)) / Math.Sqrt(Math.Max(most, 1)))];
    }

    /// <summary>
    /// The rows that give one answer nearly throughout, if they are far more than the model expects. So many bend the
    /// model until none of them stands out alone.
    /// </summary>
    /// <param name="rows">The sample's rows and the simulated ones.</param>
    /// <param name="withEnds">Whether to count an end of the scale, which may also be an honest floor.</param>
    /// <param name="cancellation">Stops the count.</param>
    public static int[] InBulk(ScoredRows rows, bool withEnds, CancellationToken cancellation)
    {
        (double[] repeats, double[] chances, bool[] isAtEnd) = Count(rows, cancellation);
        bool IsStraight(int row) =>
            chances[row] >= 4 && repeats[row] >= 0.9 * chances[row] && (withEnds || !isAtEnd[row]);
        double ShareIn(int group) =>
            Enumerable.Range(rows.SimulatedOf(group).Start.Value, ScoredRows.Simulated).Count(IsStraight)
            / (double)ScoredRows.Simulated;

        int[] found = [.. rows.Groups.SelectMany(own => own).Where(IsStraight)];
        double expected = rows.Groups.Select((own, group) => own.Length * ShareIn(group)).Sum();
        bool areMany = found.Length > Math.Max(0.02 * rows.Groups.Sum(own => own.Length), 5);
        return areMany && found.Length > (1.5 * expected) + (4 * Math.Sqrt(expected)) ? found : [];
    }

    /// <summary>Each row's repeats, the most that it could have, and whether its last answer ends its scale.</summary>
    private static (double[], double[], bool[]) Count(ScoredRows rows, CancellationToken cancellation)
    {
        bool[] isAtEnd = new bool[rows.Count];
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
                    isAtEnd[row] = level == 0 || level == own.Length - 1;
                }
            }
        }

        return (repeats, chances, isAtEnd);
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
