namespace Polyserial.Engine;

/// <summary>
/// The order of some labels, as the data show it: the one in which scores of 1, 2, 3 and so on give the largest sum of
/// squared correlations, among the columns that have the labels and with other columns.
/// </summary>
/// <param name="Labels">From the lowest. The data cannot tell the ends apart, so the commoner one is high.</param>
/// <param name="IsLikely">Whether most resamples give the same order.</param>
/// <param name="IsTrusted">Whether 18 of 20 do, and several columns that share the labels bear it out.</param>
public sealed record LabelOrder(IReadOnlyList<int> Labels, bool IsLikely, bool IsTrusted)
{
    private const int Resamples = 20;
    private const int MostAgainstTrust = 2;
    private const int MostAgainstLikely = 9;
    private const int MostRows = 2000;
    private const int MostColumns = 20;
    private const int MostOthers = 5;

    /// <summary>
    /// Where people merely repeat a choice, such as their region, every order gives the same correlations. On a scale,
    /// the worst order keeps less than this share of their squares.
    /// </summary>
    private const double MostKeptByWorst = 0.7;

    /// <summary>Finds the order. The same data always give the same answer.</summary>
    /// <param name="labelCount">How many labels there are: 3 to 20.</param>
    /// <param name="columns">The columns that have them: each row's label from 0, or −1 where it is missing.</param>
    /// <param name="others">Columns of the same rows whose levels are in order, coded in the same way.</param>
    public static LabelOrder Find(int labelCount, IReadOnlyList<int[]> columns, IReadOnlyList<int[]> others)
    {
        BadArgument.ThrowIf(labelCount is < 3 or > 20, $"An order is found for 3 to 20 labels, not {labelCount}.");
        BadArgument.ThrowIf(
            columns.Count == 0 || columns.Concat(others).Any(column => column.Length != columns[0].Length),
            "There must be a column, and all columns must have the same rows."
        );
        BadArgument.ThrowIf(
            columns.Any(column => column.AsSpan().ContainsAnyExceptInRange(-1, labelCount - 1)),
            $"A column has a label outside -1 to {labelCount - 1}."
        );

        int[] answered = [.. Enumerable.Range(0, columns[0].Length).Where(row => columns.Any(own => own[row] >= 0))];
        int count = Math.Min(answered.Length, MostRows);
        int[] rows = [.. Enumerable.Range(0, count).Select(i => answered[(long)i * answered.Length / count])];
        int[][] used = [.. columns.Take(MostColumns)];
        Link[] within =
        [
            .. used.SelectMany(
                (first, i) => used.Skip(i + 1).Select(second => new Link(first, second, labelCount, IsShared: true))
            ),
        ];
        Link[] links = [.. within, .. Related(used, others, labelCount, rows)];

        Array.ForEach(links, link => link.Tally(rows));
        int[] listed = [.. Enumerable.Range(0, labelCount)];
        int[] best = listed.Select(first => Climb(Moved(listed, first, 0), links)).MaxBy(order => Fit(order, links))!;
        bool isScale = Fit(Climb(best, within, sign: -1), within) < MostKeptByWorst * Fit(best, within);

        int against = links.Length == 0 ? Resamples : CountAgainst(best, links, rows);
        double meanPlace = used.SelectMany(column => rows.Select(row => column[row]))
            .Where(label => label >= 0)
            .Select(label => best.IndexOf(label))
            .DefaultIfEmpty()
            .Average();
        return new(
            2 * meanPlace < labelCount - 1 ? [.. best.Reverse()] : best,
            against <= MostAgainstLikely,
            isScale && against <= MostAgainstTrust
        );
    }

    /// <summary>The links to the few other columns whose means differ most between the labels, beyond chance.</summary>
    private static IEnumerable<Link> Related(int[][] columns, IReadOnlyList<int[]> others, int labelCount, int[] rows)
    {
        // Without a relation, n η² is χ² with k − 1 degrees of freedom.
        double chance = labelCount - 1 + (3 * Math.Sqrt(2 * (labelCount - 1)));
        return from other in others
                .Select(other =>
                    (Codes: other, Evidence: new Link(columns[0], other, labelCount, false).Evidence(rows))
                )
                .Where(other => other.Evidence > chance)
                .OrderByDescending(other => other.Evidence)
                .Take(MostOthers)
               from column in columns
               select new Link(column, other.Codes, labelCount, IsShared: false);
    }

    private static int CountAgainst(int[] best, Link[] links, int[] rows)
    {
        // A seeded Random gives the same numbers in every release of .NET.
        var random = new Random(1);
        int against = 0;
        for (int resample = 0; resample < Resamples && against <= MostAgainstLikely; resample++)
        {
            int[] drawn = Array.ConvertAll(rows, _ => rows[random.Next(rows.Length)]);
            Array.ForEach(links, link => link.Tally(drawn));
            int[] start = [.. best.OrderBy(_ => random.Next())];
            double rival = Math.Max(Fit(Climb(best, links), links), Fit(Climb(start, links), links));
            against += rival > Fit(best, links) * (1 + 1e-9) ? 1 : 0;
        }

        return against;
    }

    /// <summary>Moves one label at a time while that helps: twelve labels have too many orders to try.</summary>
    private static int[] Climb(int[] order, Link[] links, int sign = 1)
    {
        double height = sign * Fit(order, links);
        for (double before = double.NegativeInfinity; height > before;)
        {
            before = height;
            for (int move = 0; move < order.Length * order.Length; move++)
            {
                int[] next = Moved(order, move / order.Length, move % order.Length);
                if (sign * Fit(next, links) is var fit && fit > height + 1e-12)
                {
                    (order, height) = (next, fit);
                }
            }
        }

        return order;
    }

    private static int[] Moved(int[] order, int from, int to)
    {
        List<int> moved = [.. order];
        moved.RemoveAt(from);
        moved.Insert(to, order[from]);
        return [.. moved];
    }

    private static double Fit(int[] order, Link[] links)
    {
        double[] scores = new double[order.Length];
        for (int place = 0; place < order.Length; place++)
        {
            scores[order[place]] = place;
        }

        return links.Sum(link => link.SquaredCorrelation(scores));
    }

    /// <summary>Two columns. The second has the same labels, or else keeps its levels as its scores.</summary>
    private sealed record Link(int[] First, int[] Second, int LabelCount, bool IsShared)
    {
        private readonly int _width = IsShared ? LabelCount : Second.DefaultIfEmpty().Max() + 1;
        private int[] _table = [];

        public void Tally(int[] rows)
        {
            _table = new int[LabelCount * _width];
            foreach (int row in rows)
            {
                if (First[row] >= 0 && Second[row] >= 0)
                {
                    _table[(First[row] * _width) + Second[row]]++;
                }
            }
        }

        public double SquaredCorrelation(double[] scores) => Moments(scores).Square;

        /// <summary>n η², where η is the correlation that scoring each label by its mean would give.</summary>
        public double Evidence(int[] rows)
        {
            Tally(rows);
            double Mean(int[] counts) =>
                counts.Select((count, level) => (double)count * level).Sum() / Math.Max(1, counts.Sum());
            (double n, double square) = _width == 0 ? default : Moments([.. _table.Chunk(_width).Select(Mean)]);
            return n * square;
        }

        private (double N, double Square) Moments(double[] scores)
        {
            double n = 0,
                x = 0,
                y = 0,
                xx = 0,
                yy = 0,
                xy = 0;
            for (int i = 0; i < LabelCount; i++)
            {
                for (int j = 0; j < _width; j++)
                {
                    double count = _table[(i * _width) + j];
                    double second = IsShared ? scores[j] : j;
                    n += count;
                    x += count * scores[i];
                    y += count * second;
                    xx += count * scores[i] * scores[i];
                    yy += count * second * second;
                    xy += count * scores[i] * second;
                }
            }

            double variances = ((n * xx) - (x * x)) * ((n * yy) - (y * y));
            double covariance = (n * xy) - (x * y);
            return (n, variances > 0 ? covariance * covariance / variances : 0);
        }
    }
}
