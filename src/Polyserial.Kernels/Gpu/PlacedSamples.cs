namespace Polyserial.Kernels.Gpu;

/// <summary>The summaries of a batch of samples that were made on a device. Valid until the next download.</summary>
/// <param name="summaries">Each sample's <see cref="SummaryField"/>.</param>
/// <param name="header">The batch's <see cref="BatchField"/>.</param>
/// <param name="hasWeights">Whether weights follow each sample's x. If not, one weight precedes all samples.</param>
internal readonly ref struct PlacedSamples(ReadOnlySpan<double> summaries, ReadOnlySpan<int> header, bool hasWeights)
{
    private readonly ReadOnlySpan<double> _summaries = summaries;
    private readonly int _rows = header[BatchField.Rows],
        _levels = header[BatchField.Levels],
        _firstPoint = header[BatchField.FirstPoint],
        _length = header[BatchField.SummaryLength];

    public PlacedSample this[int sample] => new(_summaries.Slice(sample * _length, _length), _rows, _levels);

    /// <summary>Waits for the batch that the header describes.</summary>
    /// <exception cref="DeviceException">The scan was wrong for a sample, so that none can be trusted.</exception>
    public static PlacedSamples Download(IDeviceQueue queue, ReadOnlySpan<int> header, bool hasWeights)
    {
        int length = header[BatchField.SummaryLength];
        ReadOnlySpan<double> summaries = queue.Download<double>(DeviceBuffer.Answers, header[BatchField.Samples] * length);
        for (int at = SummaryField.IsScanned; at < summaries.Length; at += length)
        {
            if (summaries[at] != 1)
            {
                throw new DeviceException("The GPU sorted a batch's rows wrongly, so its results cannot be trusted.");
            }
        }

        return new(summaries, header, hasWeights);
    }

    public static int SummaryLength(int levels, int shifts) =>
        SummaryField.Count + (levels * LevelField.Count) + shifts;

    /// <summary>Adds the levels that occur in a sample to the table, so that the sample can be evaluated.</summary>
    public Residence Settle(int sample, CategoryTable table)
    {
        int x = _firstPoint + (sample * (hasWeights ? 2 * _rows : _rows));
        for (int k = 0; k < _levels; k++)
        {
            if ((int)this[sample].Level(k)[LevelField.Points] is > 0 and int points)
            {
                table.Add(x, hasWeights ? x + _rows : _firstPoint - 1, hasWeights, points);
                x += points;
            }
        }

        return table.EndSample();
    }
}

/// <summary>All that the host knows of one sample whose points are on a device. Its x are centred.</summary>
internal readonly ref struct PlacedSample(ReadOnlySpan<double> summary, int rows, int levels)
{
    private readonly ReadOnlySpan<double> _summary = summary;

    public int Rows => rows;

    /// <summary>The levels that might have occurred.</summary>
    public int Levels => levels;

    /// <summary>For raw rows: the majority of x before it was centred, with a scale of 0 where there is none.</summary>
    public Spread Bulk => new(_summary[SummaryField.Center], _summary[SummaryField.Scale]);

    /// <summary>For a resample: each of the parent's rows of shifts, times how often each point was drawn.</summary>
    public ReadOnlySpan<double> Shifts => _summary[PlacedSamples.SummaryLength(levels, 0)..];

    /// <summary>By <see cref="LevelField"/>.</summary>
    public ReadOnlySpan<double> Level(int level) =>
        _summary.Slice(SummaryField.Count + (level * LevelField.Count), LevelField.Count);
}
