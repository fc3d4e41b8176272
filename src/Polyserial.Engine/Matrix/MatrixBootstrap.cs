using System.Buffers;
using Polyserial.Engine.Inference;
using Polyserial.Engine.Polychoric;
using Polyserial.Engine.Resampling;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// Resamples whole rows, or whole clusters, and fits every pair to each resample. Of two columns it draws what the
/// bootstrap of that pair does.
/// </summary>
internal sealed class MatrixBootstrap
{
    private readonly MatrixSample _sample;
    private readonly MatrixOptions _options;
    private readonly Resampler _resampler;
    private readonly long _streamKey;

    // Each row's index among the resampler's points, or −1; and each point's row, which for padding is any.
    private readonly int[] _places;
    private readonly int[] _rows;

    public MatrixBootstrap(MatrixSample sample, MatrixOptions options)
    {
        _sample = sample;
        _options = options;
        _places = new int[sample.Rows];
        Array.Fill(_places, -1);

        // A polyserial pair's points are sorted by level. A larger matrix's do not depend on the order of its columns.
        OrdinalCodes? y = sample.Ordinal is [null, not null] or [not null, null]
            ? sample.Ordinal[0] ?? sample.Ordinal[1]
            : null;
        double[] counts = sample.CountRows();
        IEnumerable<int> rows = Enumerable.Range(0, sample.Rows).Where(row => counts[row] > 0);
        List<int> sizes = [];
        foreach (IEnumerable<int> level in rows.GroupBy(row => (int?)y?.Ranks[row] ?? 0).OrderBy(level => level.Key))
        {
            int place = sizes.Sum(PointSet.PaddedLength);
            sizes.Add(level.Count());
            foreach (int row in level)
            {
                _places[row] = place++;
            }
        }

        _resampler = new(sample.Data, _places, [.. sizes]);
        _rows = new int[_resampler.Points];
        foreach (int row in rows)
        {
            _rows[_places[row]] = row;
        }

        // A pair's bootstrap keys its streams by all rows that it is given. Otherwise only those that count do so.
        bool takesAll = y is not null && !options.SeedsByCompleteRows;
        _streamKey = Resampler.StreamKey(takesAll ? _places : Array.FindAll(_places, place => place >= 0));
    }

    public PairEstimate[] Run(PairEstimate[] pairs, MatrixMachine machine)
    {
        IEnumerable<PairTask> InEachResample(IEnumerable<PairTask> own)
        {
            for (int index = 0; index < _options.Resamples; index++)
            {
                MatrixSample resample = Draw(index, machine.Cancellation);
                foreach (PairTask task in own)
                {
                    yield return task with { Sample = resample };
                }
            }
        }

        PairTask[] usable = [.. from pair in pairs where pair.Rho is not null select pair.Task with { Parent = pair }];
        double[][] draws = Array.ConvertAll(pairs, pair => new double[pair.Rho is null ? 0 : _options.Resamples]);
        machine.Advance((long)_options.Resamples * (pairs.Length - usable.Length));
        foreach (PairEstimate done in machine.Fit(usable, _options.Resamples, InEachResample))
        {
            draws[done.Task.Index][done.Task.Sample.Resample!.Index] = done.Rho ?? double.NaN;
        }

        PairEstimate Summarised(int i) => pairs[i].Rho is null ? pairs[i] : Summarise(pairs[i], draws[i]);
        return [.. machine.Map(pairs.Length, _sample.Rows, Summarised)];
    }

    public MatrixSample Draw(int index, CancellationToken cancellation)
    {
        double[] ofPoints = ArrayPool<double>.Shared.Rent(_resampler.Points);
        int[] room = ArrayPool<int>.Shared.Rent(_resampler.Points);
        var random = new RandomSource(_options.Seed!.Value, _streamKey, index);
        _resampler.Draw(random, ofPoints.AsSpan(0, _resampler.Points), room);
        double[] counts = new double[_places.Length];
        for (int row = 0; row < counts.Length; row++)
        {
            counts[row] = _places[row] < 0 ? 0 : ofPoints[_places[row]];
        }

        ArrayPool<double>.Shared.Return(ofPoints);
        ArrayPool<int>.Shared.Return(room);
        RowWeights given = _sample.Weights;
        double[] weights = given.AreSampling ? [.. counts.Zip(given.Values, (times, own) => times * own)] : counts;
        return _sample.With(weights, new(index, counts), cancellation);
    }

    private PairEstimate Summarise(PairEstimate pair, double[] draws)
    {
        var statistic = new BootstrapStatistic
        {
            Estimate = pair.Rho!.Value,
            Draws = draws,
            Acceleration = pair.Influence is { } influence ? AccelerationOf(influence) : null,
        };
        if (pair.Influence?.OwnVariance > 0)
        {
            Phrase why =
                "The corrected cell is empty in every resample, so the draws vary far too little and the bootstrap's "
                + "figures are withheld. Use the sandwich interval.";
            return pair with { Bootstrap = statistic, Warnings = [.. pair.Warnings, new("interval_withheld", why)] };
        }

        // Every resample of a single cluster is the data itself, whose spread of 0 would be a lie.
        if (pair.IsOneCluster || BootstrapIntervals.Complete(statistic, null, _options.Confidence).StandardError >= 0)
        {
            return pair with { Bootstrap = statistic };
        }

        Phrase message =
            $"{draws.Count(double.IsNaN)} of {draws.Length} resamples gave no estimate, so the bootstrap's figures "
            + $"are withheld. Merge {PolychoricWarnings.Merge}, or use the sandwich interval.";
        return pair with { Bootstrap = statistic, Warnings = [.. pair.Warnings, new("failed_resamples", message)] };
    }

    private double? AccelerationOf(PairInfluence influence)
    {
        double[] ofPoints = ArrayPool<double>.Shared.Rent(_rows.Length);
        influence.Write(_rows, ofPoints.AsSpan(0, _rows.Length));
        double? acceleration = _resampler.Acceleration(ofPoints);
        ArrayPool<double>.Shared.Return(ofPoints);
        return acceleration;
    }
}
