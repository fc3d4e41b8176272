using Polyserial.Engine.Numerics;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// Scores each row over all of its pairs, together with rows that are simulated from the fitted matrix. Rows with
/// about as many values form a group, whose simulated rows lack the values that its own rows lack.
/// </summary>
internal sealed class RowMisfits
{
    private const int Simulated = MisfitScale.SimulatedRows;

    // Within a group, the numbers of values differ by less than this factor.
    private const double GroupRatio = 1.25;

    private readonly MatrixSample _sample;
    private readonly MatrixMachine _machine;

    // A column without any estimate has no margin, and takes no part.
    private readonly LatentMargin?[] _margins;
    private readonly int[] _values;
    private readonly int[][] _groups;

    // Of the sample's rows, and then of each group's simulated ones.
    private readonly byte[][] _levels;
    private readonly double[] _surprises;
    private readonly double[] _agreements;

    private RowMisfits(MatrixSample sample, PairEstimate[] pairs, MatrixMachine machine)
    {
        _sample = sample;
        _machine = machine;
        _margins = new LatentMargin?[sample.Columns];
        _values = new int[sample.Rows];
        for (int column = 0; column < sample.Columns; column++)
        {
            machine.Cancellation.ThrowIfCancellationRequested();
            PairEstimate[] own =
            [
                .. Enumerable
                    .Range(0, sample.Columns)
                    .Where(other => other != column)
                    .Select(other => pairs[PairOrder.IndexOf(column, other, sample.Columns)])
                    .Where(pair => pair.Rho is not null),
            ];
            _margins[column] = own.Length == 0 ? null : new(sample, column, own);
            for (int row = 0; row < _values.Length && own.Length > 0; row++)
            {
                _values[row] += sample.HasValue(column, row) && sample.Weights[row] > 0 ? 1 : 0;
            }
        }

        double most = _values.DefaultIfEmpty().Max();
        _groups =
        [
            .. Enumerable
                .Range(0, sample.Rows)
                .Where(row => _values[row] >= 2)
                .GroupBy(row => (int)Math.Log(most / _values[row], GroupRatio), (_, rows) => rows.ToArray()),
        ];
        int length = sample.Rows + (_groups.Length * Simulated);
        _levels = Array.ConvertAll(_margins, margin => new byte[margin is null ? 0 : length]);
        _surprises = new double[length];
        _agreements = new double[length];
    }

    public static RowFit[] Of(MatrixSample sample, PairEstimate[] pairs, MatrixMachine machine)
    {
        // The joint model needs every entry, and a matrix that a normal distribution can have.
        double[] matrix = PairOrder.Square(sample.Columns, i => pairs[i].Rho ?? Math.Clamp(pairs[i].Guess, -0.99, 0.99));
        matrix = new Definiteness(matrix, sample.Columns, machine.Cancellation).Repaired ?? matrix;
        var misfits = new RowMisfits(sample, pairs, machine);
        misfits.AddOwnRows();
        misfits.AddSimulatedRows(matrix);
        misfits.AddAgreements(matrix, pairs);
        return misfits.Judge();
    }

    private static void AddPair(ReadOnlySpan<double> table, int width, byte[] first, byte[] second, double[] sums)
    {
        for (int row = 0; row < sums.Length; row++)
        {
            sums[row] += table[(first[row] * width) + second[row]];
        }
    }

    private int StartOf(int group) => _sample.Rows + (group * Simulated);

    /// <summary>The sample's row whose missing values a simulated one shares.</summary>
    private int Original(int group, int index) =>
        _groups[group][(int)((long)index * _groups[group].Length / Simulated)];

    private void AddOwnRows()
    {
        for (int column = 0; column < _margins.Length; column++)
        {
            _machine.Cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> values = _sample.Continuous[column].Span;
            for (int row = 0; row < _sample.Rows && _margins[column] is { } margin; row++)
            {
                bool isKnown = _sample.HasValue(column, row);
                double z = margin.IsGrid && isKnown ? margin.Standardise(values[row]) : 0;
                byte level = _levels[column][row] = _sample.Ordinal[column]?.Ranks[row]
                    ?? (isKnown ? margin.LevelOf(z) : (byte)margin.Levels);

                // The grid ends, and the surprise of a gross error must not.
                double surprise =
                    !isKnown ? margin.MeanSurprise
                    : Math.Abs(z) > 8 ? 0.5 * z * z
                    : margin.Surprises[level];
                _surprises[row] += surprise - margin.MeanSurprise;
            }
        }
    }

    private void AddSimulatedRows(double[] matrix)
    {
        const int Block = 500;
        var factor = new Cholesky();
        factor.Factor(matrix, _margins.Length, _margins.Length);
        _machine.ForEach(Simulated / Block, block =>
        {
            // The seed is fixed, so that the same data always loses the same rows.
            var random = new RandomSource(0, 0, block);
            double[] latent = new double[_margins.Length];
            for (int index = block * Block; index < (block + 1) * Block; index++)
            {
                foreach (ref double value in latent.AsSpan())
                {
                    value = random.NextNormal();
                }

                factor.Colour(latent);
                AddSimulatedRow(index, latent);
            }
        });
    }

    private void AddSimulatedRow(int index, double[] latent)
    {
        for (int group = 0; group < _groups.Length; group++)
        {
            int original = Original(group, index);
            int row = StartOf(group) + index;
            for (int column = 0; column < latent.Length; column++)
            {
                if (_margins[column] is { } margin)
                {
                    bool isKnown = _levels[column][original] < margin.Levels;
                    byte level = _levels[column][row] = isKnown ? margin.LevelOf(latent[column]) : (byte)margin.Levels;
                    _surprises[row] += isKnown ? margin.Surprises[level] - margin.MeanSurprise : 0;
                }
            }
        }
    }

    private void AddAgreements(double[] matrix, PairEstimate[] pairs)
    {
        int columns = _margins.Length;
        double[] WithLaterColumns(int first)
        {
            double[] sums = new double[_agreements.Length];
            var agreement = new PairAgreement();
            for (int second = first + 1; second < columns; second++)
            {
                _machine.Cancellation.ThrowIfCancellationRequested();
                if (pairs[PairOrder.IndexOf(first, second, columns)].Rho is not null)
                {
                    LatentMargin one = _margins[first]!;
                    LatentMargin other = _margins[second]!;
                    ReadOnlySpan<double> table = agreement.TableOf(one, other, matrix[(first * columns) + second]);
                    AddPair(table, other.Levels + 1, _levels[first], _levels[second], sums);
                }
            }

            return sums;
        }

        foreach ((int first, double[] sums) in _machine.Map(columns - 1, _agreements.Length, WithLaterColumns).Index())
        {
            LongSpans.AddScaled(_agreements, 1, sums);
            _machine.Advance(columns - 1 - first);
        }
    }

    private RowFit[] Judge()
    {
        // The agreement becomes a mean over a value's partners, and both are put on a scale that the count hardly
        // changes.
        void Scale(int row, int values)
        {
            _surprises[row] /= Math.Sqrt(values);
            _agreements[row] /= Math.Sqrt(values) * (values - 1);
        }

        RowFit[] fits = Array.ConvertAll(_values, values => new RowFit(values, double.NaN, double.NaN));
        foreach ((int group, int[] rows) in _groups.Index())
        {
            for (int index = 0; index < Simulated; index++)
            {
                Scale(StartOf(group) + index, _values[Original(group, index)]);
            }

            Range own = StartOf(group)..StartOf(group + 1);
            var scale = new MisfitScale(
                _surprises.AsSpan(own),
                _agreements.AsSpan(own),
                rows.Max(row => _values[row]) - 1
            );
            foreach (int row in rows)
            {
                Scale(row, _values[row]);
                fits[row] = scale.Judge(_values[row], _surprises[row], _agreements[row]);
            }
        }

        return fits;
    }
}
