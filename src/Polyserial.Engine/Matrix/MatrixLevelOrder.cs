using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using Polyserial.Engine.Diagnostics;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix;

/// <summary>Judges the order of each column's levels by the three columns that differ most between them.</summary>
internal sealed class MatrixLevelOrder
{
    private const int Witnesses = 3;
    private const int MostNamed = 6;

    // Evenly spaced rows stand for a larger table. Choosing the witnesses takes fewer than hearing them.
    private const int MostRows = 20_000;
    private const int MostRowsToChoose = 1500;

    private readonly MatrixSample _sample;
    private readonly int[] _rows;
    private readonly double[] _counts;

    // Each column's normal scores in those rows, with NaN where it is missing.
    private readonly float[][] _scores;

    // Of every so many of those rows: all columns' scores with 0 for a missing one, and then 1 for each that is there.
    private readonly float[] _table;
    private readonly int _step;
    private readonly int _width;

    private MatrixLevelOrder(MatrixSample sample)
    {
        _sample = sample;
        int[] used = [.. Enumerable.Range(0, sample.Rows).Where(row => sample.Weights[row] > 0)];
        int stride = 1 + (used.Length / MostRows);
        _rows = [.. used.Where((_, i) => i % stride == 0)];
        _counts = Array.ConvertAll(_rows, row => sample.Weights.CountOf(sample.Weights[row]));
        _scores = [.. Enumerable.Range(0, sample.Columns).Select(ScoresOf)];
        _step = 1 + (_rows.Length / MostRowsToChoose);
        _width = ((2 * sample.Columns / Vector<float>.Count) + 1) * Vector<float>.Count;
        _table = new float[((_rows.Length / _step) + 1) * _width];
        int columns = sample.Columns;
        for (int i = 0; i < _rows.Length; i += _step)
        {
            Span<float> row = _table.AsSpan(i / _step * _width, _width);
            float count = (float)_counts[i];
            for (int column = 0; column < columns; column++)
            {
                if (_scores[column][i] is not float.NaN and float score)
                {
                    row[column] = count * score;
                    row[columns + column] = count;
                }
            }
        }
    }

    public static Warning? Check(CorrelationMatrix matrix, MatrixSample sample, CancellationToken cancellation)
    {
        bool IsInDoubt(int column) => sample.Ordinal[column]?.Levels.Length > 2 && !TablesShowOrder(matrix, column);
        int[] columns = [.. Enumerable.Range(0, sample.Columns).Where(IsInDoubt)];
        if (columns.Length == 0)
        {
            return null;
        }

        var check = new MatrixLevelOrder(sample);
        var found = new List<Finding>();
        foreach (int column in columns)
        {
            cancellation.ThrowIfCancellationRequested();
            found.AddRange(check.Judge(column) is { } finding ? [finding] : []);
        }

        return found.Count == 0
            ? null
            : new(LevelProfile.Code, Describe(found, isScreened: matrix.Options.Screen is not null))
            {
                Columns = found.ConvertAll(finding => finding.Column),
            };
    }

    /// <summary>
    /// Whether the three most related items are clearly related, and each rises or falls throughout. Their tables are
    /// at hand, so most columns of a questionnaire need no pass over the rows.
    /// </summary>
    private static bool TablesShowOrder(CorrelationMatrix matrix, int column)
    {
        bool IsMonotone(PairFit pair)
        {
            IReadOnlyList<PolychoricCell> cells = pair.Cells;
            int width = cells.TakeWhile(cell => cell.FirstLevel == cells[0].FirstLevel).Count();
            var profile = new LevelProfile(pair.First == column ? cells.Count / width : width);
            for (int i = 0; i < cells.Count; i++)
            {
                (int level, int answer) = pair.First == column ? (i / width, i % width) : (i % width, i / width);
                profile.Add(level, answer, cells[i].Observed);
            }

            return profile.IsInOrder;
        }

        IEnumerable<PairFit> related =
            from other in Enumerable.Range(0, matrix.Names.Count)
            where other != column
            select matrix.GetPair(column, other) into pair
            where pair is { Kind: PairKind.Polychoric, PValue: < 1e-4 } && pair.N > 0.5 * matrix.ColumnCounts[column]
            orderby Math.Abs(pair.Rho!.Value) descending
            select pair;
        return related.Take(Witnesses).Count(IsMonotone) == Witnesses;
    }

    private static Phrase Describe(List<Finding> found, bool isScreened)
    {
        static string Case(Finding own) =>
            $"{(own.Levels.Length == 1 ? "level" : "levels")} '{string.Join("' and '", own.Levels)}' of '{own.Name}'";
        string more = found.Count > MostNamed ? $"; and levels of {found.Count - MostNamed} more columns" : "";
        Phrase text =
            $"Going by the most related columns, {(found is [{ Levels: [_] }] ? "a level is" : "levels are")} out of "
            + $"order: {string.Join("; ", found.Take(MostNamed).Select(Case))}{more}. ";
        if (!isScreened)
        {
            text += $"Careless rows can do that too, so try screening{Remedy.Aside(Setting.Screen, "0.001")}. ";
        }

        if (found.Exists(own => !own.MayBeCodes && own.Order is null))
        {
            text +=
                $"Where the data do not show the right order, take it from the labels{Remedy.Aside(Setting.Levels)}, or "
                + $"leave out a column whose levels have none. ";
        }

        if (found.Find(own => own is { MayBeCodes: true, Order: not null }) is { } either)
        {
            Remedy reorder = Remedy.Use(Setting.Levels, either.Order!).For(either.Name);
            text += $"If that level is an answer, its place is as in {reorder}. ";
        }

        Remedy[] fixes =
        [
            .. from own in found
            where own.MayBeCodes || own.Order is not null
            let fix = own.MayBeCodes ? Remedy.Use(Setting.Missing, own.Levels) : Remedy.Use(Setting.Levels, own.Order!)
            select fix.For(own.Name),
        ];
        Phrase step = found.Exists(own => !own.MayBeCodes && own.Order is not null)
            ? "The data show an order but not which end is high, so check that by the labels, and add"
            : "If such a level stands for no answer or a slip, look for it in the other columns too, and add";
        return fixes.Length == 0
            ? text + $"A level that stands for no answer should be missing{Remedy.Aside(Setting.Missing)}."
            : text + step.WithFix(fixes);
    }

    private Finding? Judge(int column)
    {
        OrdinalCodes codes = _sample.Ordinal[column]!;
        float[][] witnesses = [.. Choose(column).Select(other => _scores[other])];
        LevelProfile[] profiles = Array.ConvertAll(witnesses, scores => Profile(codes, scores));
        if (Array.TrueForAll(profiles, profile => profile.IsInOrder) || AreChance(profiles, codes.Levels.Length))
        {
            return null;
        }

        int[] signs = Array.ConvertAll(profiles, profile => profile.Agreement(profiles[0]) < 0 ? -1 : 1);
        LevelProfile joint = Profile(codes, MeanOf(witnesses, signs));
        int[] misplaced = joint.IsInOrder ? [] : joint.Blamed(LevelProfile.BreakOrder(profiles, _sample.Columns));
        if (misplaced.Length == 0)
        {
            return null;
        }

        int[] others = [.. Enumerable.Range(0, codes.Levels.Length).Except(misplaced)];
        bool areAtEnds = Array.TrueForAll(misplaced, level => level < others[0] || level > others[^1]);
        bool isOrdered = joint.OrdersEachLevel();
        return new(
            column,
            _sample.Data.Columns[column].Name,
            Array.ConvertAll(misplaced, codes.LabelOf),
            isOrdered ? Array.ConvertAll(joint.ByMean(), codes.LabelOf) : null,
            areAtEnds && !(isOrdered && misplaced.Length > 1) && !LevelProfile.BreakOrder(profiles, without: misplaced)
        );
    }

    /// <summary>Among many unrelated columns, the three that differ most between levels still differ much.</summary>
    private bool AreChance(LevelProfile[] profiles, int levels)
    {
        double beyond = 1 - ChiSquared.CDF(levels - 1, profiles.Average(profile => profile.Strength));
        return beyond * (_sample.Columns - 1) > 0.05;
    }

    /// <summary>The mean of the witnesses' scores, each turned to agree with the first.</summary>
    private float[] MeanOf(float[][] witnesses, int[] signs)
    {
        float[] means = new float[_rows.Length];
        for (int i = 0; i < means.Length; i++)
        {
            int known = 0;
            for (int w = 0; w < witnesses.Length; w++)
            {
                bool isThere = !float.IsNaN(witnesses[w][i]);
                means[i] += isThere ? signs[w] * witnesses[w][i] : 0;
                known += isThere ? 1 : 0;
            }

            means[i] = known > 0 ? means[i] / known : float.NaN;
        }

        return means;
    }

    private LevelProfile Profile(OrdinalCodes codes, float[] scores)
    {
        var profile = new LevelProfile(codes.Levels.Length);
        profile.Add(codes.Ranks, _rows, scores, _counts);
        return profile;
    }

    /// <summary>The other columns with the largest sums of squares between this one's levels.</summary>
    private IEnumerable<int> Choose(int column)
    {
        OrdinalCodes codes = _sample.Ordinal[column]!;
        float[] totals = new float[(codes.Levels.Length + 1) * _width];
        Span<Vector<float>> sums = MemoryMarshal.Cast<float, Vector<float>>(totals.AsSpan());
        ReadOnlySpan<Vector<float>> table = MemoryMarshal.Cast<float, Vector<float>>(_table);
        int vectors = _width / Vector<float>.Count;
        for (int i = 0, next = 0; i < _rows.Length; i += _step, next += vectors)
        {
            ReadOnlySpan<Vector<float>> from = table.Slice(next, vectors);
            Span<Vector<float>> to = sums.Slice(codes.Ranks[_rows[i]] * vectors, from.Length);
            for (int j = 0; j < from.Length; j++)
            {
                to[j] += from[j];
            }
        }

        double Between(int other)
        {
            double squares = 0;
            double sum = 0;
            double count = 0;
            for (int start = 0; start < codes.Levels.Length * _width; start += _width)
            {
                double rows = totals[start + _sample.Columns + other];
                double total = totals[start + other];
                squares += rows > 0 ? total * total / rows : 0;
                sum += total;
                count += rows;
            }

            return count > 0 ? squares - (sum * sum / count) : 0;
        }

        return Enumerable.Range(0, _sample.Columns).Where(j => j != column).OrderByDescending(Between).Take(Witnesses);
    }

    private float[] ScoresOf(int column)
    {
        if (_sample.Ordinal[column] is not { } codes)
        {
            double[] values = Array.ConvertAll(_rows, row => _sample.Continuous[column].Span[row]);
            Transforms.Apply(Transform.NormalScores, values, _counts, areFrequencies: true);
            return Array.ConvertAll(values, value => (float)value);
        }

        double[] counts = new double[codes.Levels.Length + 1];
        int[] rows = _rows;
        byte[] ranks = codes.Ranks;
        for (int i = 0; i < rows.Length; i++)
        {
            counts[ranks[rows[i]]] += _counts[i];
        }

        float[] ofLevel = [.. LevelProfile.LatentMeans(counts[..^1]).Select(mean => (float)mean), float.NaN];
        float[] scores = new float[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            scores[i] = ofLevel[ranks[rows[i]]];
        }

        return scores;
    }

    /// <param name="Column">The column's index.</param>
    /// <param name="Name">Its name.</param>
    /// <param name="Levels">The levels that are out of order.</param>
    /// <param name="Order">All levels as the data order them; null where that is in doubt.</param>
    /// <param name="MayBeCodes">Whether they are at an end, and the others are in order without them.</param>
    private sealed record Finding(int Column, string Name, string[] Levels, string[]? Order, bool MayBeCodes);
}
