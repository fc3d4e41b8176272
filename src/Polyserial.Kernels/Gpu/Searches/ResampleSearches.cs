using System.Runtime.InteropServices;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>A fit to a bootstrap's sample, which each resample repeats.</summary>
/// <param name="Alpha">Its α.</param>
/// <param name="Solver">How it is solved.</param>
/// <param name="Theta">Its estimate, from which a resample starts.</param>
/// <param name="Shifts">For each parameter and point, how far a copy of the point moves the start; or null.</param>
internal sealed record ParentFit(double Alpha, Solver Solver, double[] Theta, IReadOnlyList<double[]>? Shifts);

/// <summary>A bootstrap's sample.</summary>
/// <param name="Points">Centred points, each of which stands for one observation.</param>
/// <param name="Bulk">Their centre, and the scale of their majority.</param>
/// <param name="Fits">The fits that each resample repeats.</param>
/// <param name="IsStratified">Whether each level keeps its count.</param>
/// <param name="Seed">The seed of the streams.</param>
/// <param name="Family">Their family. A resample's number is the index of its stream.</param>
internal sealed record Parent(
    PointSet Points,
    Spread Bulk,
    ParentFit[] Fits,
    bool IsStratified,
    long Seed,
    long Family
);

/// <summary>
/// Searches on resamples of a sample that goes up once. The device draws them from the streams that the host would use.
/// </summary>
internal sealed class ResampleSearches : SearchBatch
{
    private readonly Parent _parent;
    private readonly List<int> _levelsAndStrata = [];
    private readonly int _rows,
        _strata,
        _runs,
        _shifts;

    public ResampleSearches(SearchDevice device, Parent parent)
        : base(device)
    {
        _parent = parent;
        Levels = parent.Points.Categories;
        int[] counts = [.. Enumerable.Range(0, Levels).Select(parent.Points.Count)];
        _rows = counts.Sum();
        int[] strata = parent.IsStratified ? counts : [_rows];
        _strata = strata.Length;
        DataThreads = AddTable(counts, Segment.CountFor);
        _runs = AddTable(strata, rows => PhiloxBlock.CountersFor(rows) / PhiloxBlock.Counters);
        _shifts = parent.Fits.Any(fit => fit.Shifts is not null) ? parent.Fits.Length * Psi.Length(Levels) : 0;
        Queue.Upload<double>(DeviceBuffer.Points, [.. DeviceGrids.Values, 1.0 / _rows, .. Unpadded(parent.Points.X)]);
        UploadSource();
    }

    protected override int FirstRoughRounds => 3;

    public void Begin()
    {
        Clear();
        Tables.AddRange(_levelsAndStrata);
    }

    /// <summary>Adds the resample with this number, and a search for each of the parent's fits.</summary>
    public void Add(int resample)
    {
        Samples++;
        Tables.Add(resample);
        for (int fit = 0; fit < _parent.Fits.Length; fit++)
        {
            Add(_parent.Fits[fit].Alpha, _parent.Fits[fit].Solver, fit);
        }
    }

    protected override long SurveyLength() => (long)Samples * DataThreads * (LevelSums.Length + _shifts);

    protected override void CompleteHeader(Span<int> header)
    {
        header[PlanField.ParentRows] = _rows;
        header[PlanField.Strata] = _strata;
        header[PlanField.Estimates] = _parent.Fits.Length;
        header[PlanField.Shifts] = _shifts;
        header[PlanField.Runs] = _runs;
        (long seed, long family) = (_parent.Seed, _parent.Family);
        ReadOnlySpan<int> keys = [(int)seed, (int)(seed >> 32), (int)family, (int)(family >> 32)];
        keys.CopyTo(header[PlanField.Keys..]);
    }

    protected override void Start(int searches)
    {
        Queue.Clear(DeviceBuffer.Codes, Uploads.Length((long)(_rows + _strata) * Samples));
        Queue.Launch(DeviceKernel.Draw, Samples * (((_runs - 1) / DeviceKernels.RunsPerThread) + 1));
        Queue.Launch(DeviceKernel.Redraw, Samples);
        Queue.Launch(DeviceKernel.TallyDraws, Samples * DataThreads);
        Queue.Launch(DeviceKernel.StartResamples, searches);
    }

    /// <summary>
    /// Adds a row of <see cref="ParentField"/>s for each count, and returns how many parts they all take.
    /// </summary>
    private int AddTable(int[] counts, Func<int, int> partsOf)
    {
        int parts = 0;
        for (int k = 0, first = 0; k < counts.Length; first += counts[k++])
        {
            _levelsAndStrata.AddRange(first, counts[k], parts);
            parts += partsOf(counts[k]);
        }

        return parts;
    }

    /// <summary>
    /// Each row of shifts is in units of its largest, so that the units of x cannot overflow a float.
    /// </summary>
    private void UploadSource()
    {
        List<double> head = [_parent.Bulk.Location, _parent.Bulk.Scale, .. _parent.Fits.SelectMany(fit => fit.Theta)];
        float[] floats = new float[2 * Uploads.Length((((long)_shifts * _rows) + 1) / 2)];
        for (int shift = 0, size = Psi.Length(Levels); shift < _shifts; shift++)
        {
            double[] row = _parent.Fits[shift / size].Shifts is { } own ? Unpadded(own[shift % size]) : [0];
            double unit = Math.Max(row.Max(Math.Abs), double.Epsilon);
            head.Add(unit);
            Array.ConvertAll(row, value => (float)(value / unit)).CopyTo(floats, shift * _rows);
        }

        Queue.Upload<double>(DeviceBuffer.Source, [.. head, .. MemoryMarshal.Cast<float, double>(floats)]);
    }

    /// <summary>A number for each of the parent's points, without the padding between the levels.</summary>
    private double[] Unpadded(ReadOnlySpan<double> values)
    {
        double[] unpadded = new double[_rows];
        PointSet points = _parent.Points;
        for (int k = 0, first = 0; k < Levels; first += points.Count(k++))
        {
            values.Slice(points.Start(k), points.Count(k)).CopyTo(unpadded.AsSpan(first));
        }

        return unpadded;
    }
}
