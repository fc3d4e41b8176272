using System.Globalization;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix.Screening;

/// <summary>How often each row gives an item the answer that it gave the last item it answered.</summary>
internal sealed class RepeatedAnswers
{
    // A neighbouring answer counts a quarter of a repeat. A careless hand slips by a level, and honest answers jump.
    private const int Quarters = 4;

    // One answer to four items is no evidence.
    private const int LeastChances = 4;

    // Honest people differ in how often they repeat, which simulated rows do not. So more items add no evidence.
    private const int MostChances = 24;

    private const double Nearly = 0.9;

    private readonly ScoredRows _rows;
    private readonly int[] _items;
    private readonly int[][] _answers;
    private readonly int _floor;
    private readonly int[] _quarters;
    private readonly int[] _chances;
    private readonly int[] _repeated;

    /// <summary>Counts for so many of the rows.</summary>
    public RepeatedAnswers(ScoredRows rows, int count, CancellationToken cancellation)
    {
        _rows = rows;
        _items = Array.FindAll(rows.Columns, column => rows.Sample.Ordinal[column] is not null);
        _answers = Answers([.. _items.Select(column => rows.Sample.Ordinal[column]!)]);
        AnswerCount = 1 + _answers.SelectMany(own => own).DefaultIfEmpty().Max();
        (_quarters, _chances, _repeated) = (new int[count], new int[count], new int[count]);
        int[] last = new int[count];
        foreach ((int column, int[] own) in _items.Zip(_answers))
        {
            cancellation.ThrowIfCancellationRequested();
            Count(rows.Levels[column], own, last);
        }

        // Long runs of several answers repeat as often, so the few rows that repeat so often are counted again.
        for (int row = 0; row < count; row++)
        {
            bool isOne =
                _chances[row] >= LeastChances
                && _quarters[row] >= Nearly * Quarters * _chances[row]
                && TimesGiven(row, _repeated[row]) >= Nearly * (_chances[row] + 1);
            _repeated[row] = isOne ? _repeated[row] : 0;
        }

        int[] floors = [.. _items.Zip(_answers, FloorOf)];
        _floor = Array.Find(floors, own => own > 0 && 2 * floors.AsSpan().Count(own) > floors.Length);
    }

    /// <summary>One more than the highest number of an answer.</summary>
    public int AnswerCount { get; }

    /// <summary>The answer that a row gives throughout, or nearly so; 0 if there is none.</summary>
    public int OneAnswerOf(int row) => _repeated[row];

    /// <summary>Whether most items have it at an end of their scale, as their commonest answer.</summary>
    public bool IsFloor(int answer) => answer == _floor;

    /// <summary>Standardised, so that rows with more and with fewer answers can be compared.</summary>
    public double[] Scores()
    {
        int first = _rows.Sample.Rows;
        double each = _quarters[first..].Sum(own => (long)own) / Math.Max(_chances[first..].Sum(own => (long)own), 1.0);
        double[] scores = new double[_quarters.Length];
        for (int row = 0; row < scores.Length; row++)
        {
            double chances = Math.Max(_chances[row], 1);
            double forStyle = row < first ? Math.Max(chances / MostChances, 1) : 1;
            scores[row] = (_quarters[row] - (each * _chances[row])) / Math.Sqrt(chances * forStyle);
        }

        return scores;
    }

    /// <summary>An item's commonest answer among the rows that vary, if that ends its scale; or else 0.</summary>
    private int FloorOf(int column, int[] answers)
    {
        double[] counts = new double[answers.Length + 1];
        for (int row = 0; row < _rows.Sample.Rows; row++)
        {
            counts[_rows.Levels[column][row]] += _repeated[row] == 0 ? _rows.CountOf(row) : 0;
        }

        int commonest = Array.IndexOf(counts, counts[..^1].Max());
        return commonest == 0 || commonest == answers.Length - 1 ? answers[commonest] : 0;
    }

    private int TimesGiven(int row, int answer)
    {
        int times = 0;
        for (int item = 0; item < _items.Length; item++)
        {
            int level = _rows.Levels[_items[item]][row];
            times += level < _answers[item].Length && _answers[item][level] == answer ? 1 : 0;
        }

        return times;
    }

    private void Count(byte[] levels, int[] answers, int[] last)
    {
        int[] levelOf = new int[AnswerCount];
        Array.Fill(levelOf, -2);
        foreach ((int level, int answer) in answers.Index())
        {
            levelOf[answer] = level;
        }

        // The counts are arithmetic, since a branch on random answers is mispredicted.
        for (int row = 0; row < last.Length; row++)
        {
            int level = levels[row];
            if (level < answers.Length)
            {
                int apart = level - levelOf[last[row]];
                int isRepeat = apart == 0 ? 1 : 0;
                _chances[row] += last[row] > 0 ? 1 : 0;
                _quarters[row] += (Quarters * isRepeat) + (apart * apart == 1 ? 1 : 0);
                _repeated[row] += isRepeat * (last[row] - _repeated[row]);
                last[row] = answers[level];
            }
        }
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
