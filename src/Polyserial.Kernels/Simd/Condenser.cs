using System.Numerics;
using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Simd;

/// <summary>
/// Stands a few <see cref="ChebyshevNodes"/> in for a category's many points, as many as the request's summands take
/// to follow. A range that is too wide for one polynomial, as with outliers, is halved. Ranges, moments and nodes are
/// kept for the sample's later requests, but what a request is given depends on that request alone.
/// </summary>
/// <param name="leastPoints">A sample with fewer points is summed sooner than it is condensed.</param>
internal sealed class Condenser(int leastPoints = 200)
{
    // In a wider range the summands' ends would be so large that their rounding swamps the middle.
    private const double WidestInSigmas = 16;
    private const int GatheredAtOnce = 512;

    private readonly ChebyshevNodes _rule = new();
    private Segment[] _segments = new Segment[16];
    private Run[] _runs = new Run[16];
    private double[] _x = [];
    private double[] _weights = [];
    private PointSet? _points;
    private long _version;
    private int _segmentCount,
        _runCount,
        _length;

    // Moments have the same bits however many are taken, so a sample gets at once as many as the last one came to need.
    private int _degree,
        _lastDegree;

    /// <summary>The points as they are, at z = (x − origin)·scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public PointSource Whole(PointSet points, double origin, double scale)
    {
        Span<Run> runs = Buffers.Reserve(ref _runs, points.Categories);
        for (int turn = 0; turn < runs.Length; turn++)
        {
            runs[turn] = PointsOf(points, Run.CategoryAt(turn, runs.Length));
        }

        return new(points, null, null, runs, origin, scale);
    }

    /// <summary>What to sum in place of the request's points, to twelve digits or roughly.</summary>
    [MethodImpl(AggressiveOptimization)]
    public PointSource For(Evaluation request, bool isRough)
    {
        PointSet points = request.Points;
        double perSigma = 1 / request.Sigma;
        if (points.X.Length < leastPoints)
        {
            return Whole(points, request.At[Psi.Mu], perSigma);
        }

        if (points != _points || points.Version != _version)
        {
            Begin(points);
        }

        _runCount = 0;
        Density density = DensityFor(request, isRough);
        for (int turn = 0; turn < points.Categories; turn++)
        {
            int k = Run.CategoryAt(turn, points.Categories);

            // Rough nodes serve several steps.
            double budget = (isRough ? 0.9 : 0.8) * points.Count(k);
            int nodes = density.NodesFor(_segments[k].Extent);
            if (nodes > 0 && CostOf(nodes, points.Count(k)) < budget)
            {
                AddRun(Made(k, k, nodes));
            }
            else if (nodes > 0 || !TryInParts(k, density, budget))
            {
                AddRun(PointsOf(points, k));
            }
        }

        return new(points, _x, _weights, _runs.AsSpan(0, _runCount), request.At[Psi.Mu], perSigma);
    }

    /// <summary>Lets go of the points.</summary>
    public void Forget() => _points = null;

    /// <summary>
    /// The summands turn within 1/√(α(1 + β²)) of z through p^α, and within about 1/β through the scores. The constants
    /// are the envelope of the degrees at which their Chebyshev coefficients fall below 1e-11, or 1e-6 for floats.
    /// Outer products hold p^2α, but serve only standard errors, which have fewer digits than the estimate.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static Density DensityFor(Evaluation request, bool isRough)
    {
        bool isLast = request.Need == Need.OuterProducts;
        double beta = request.At[Psi.Beta];
        double alpha = isLast ? 1.5 * request.Alpha : request.Alpha;
        double turns = Math.Sqrt(alpha + ((alpha + (isRough ? 1.2 : 1.4)) * beta * beta)) / request.Sigma;
        double widest = WidestInSigmas * request.Sigma;
        return !isRough ? new(12.5, 3.4 * turns, widest)
            : isLast ? new(7, 2.3 * turns, widest)
            : new(5.5, 2.1 * turns, widest);
    }

    private void Begin(PointSet points)
    {
        _points = points;
        _version = points.Version;
        _lastDegree = _degree;
        _degree = _length = _segmentCount = 0;
        for (int k = 0; k < points.Categories; k++)
        {
            AddSegment(points.Count(k) > 0 ? ExtentOf(points.Padded(k).X) : default, points.Count(k));
        }
    }

    /// <summary>Costs are in the time that one point takes to sum.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double CostOf(int nodes, int points) => (nodes * (1 + (points * 0.006))) + 7;

    /// <summary>Adds the runs of a category that has to be halved, unless they cost more than the budget.</summary>
    private bool TryInParts(int category, in Density density, double budget)
    {
        int first = _runCount;
        if (Choose(category, category, density, budget) < 0)
        {
            _runCount = first;
            return false;
        }

        foreach (ref Run run in _runs.AsSpan(first, _runCount - first))
        {
            run = Made(category, segment: run.Start, nodes: run.Length);
        }

        return true;
    }

    /// <summary>
    /// Lists a segment's runs, each as its segment and its number of nodes, with 0 for a copy of its points. Returns
    /// what is left of the budget.
    /// </summary>
    private double Choose(int category, int segment, in Density density, double budget)
    {
        int count = _segments[segment].Count;
        int nodes = density.NodesFor(_segments[segment].Extent);
        if (nodes > 0 || count <= ChebyshevNodes.Most)
        {
            double ofNodes = nodes > 0 ? CostOf(nodes, count) : count;
            AddRun(new(category, IsCondensed: true, segment, ofNodes < count ? nodes : 0));
            return budget - Math.Min(ofNodes, count) - (_points!.Count(category) / 20.0);
        }

        budget -= _points!.Count(category) / 32.0;
        if (budget < 0)
        {
            return budget;
        }

        int lower = _segments[segment].LowerHalf > 0 ? _segments[segment].LowerHalf : Halve(category, segment);
        return Choose(category, lower + 1, density, Choose(category, lower, density, budget));
    }

    [MethodImpl(AggressiveInlining)]
    private Run Made(int category, int segment, int nodes)
    {
        ref Segment own = ref _segments[segment];
        ref int end = ref own.Ends[nodes / PointSet.Padding];
        int length = nodes > 0 ? nodes : PointSet.PaddedLength(own.Count);
        if (end == 0)
        {
            Make(category, ref own, isWhole: segment == category, nodes);
            _length += length;
            end = _length;
        }

        return new(category, IsCondensed: true, end - length, length);
    }

    /// <summary>Writes a segment's nodes, or its points, after those that are kept.</summary>
    private void Make(int category, ref Segment segment, bool isWhole, int nodes)
    {
        int room = _length + GatheredAtOnce + (nodes == 0 ? segment.Count : 0) + (2 * PointSet.Padding);
        if (_x.Length < room)
        {
            Array.Resize(ref _x, 2 * room);
            Array.Resize(ref _weights, 2 * room);
        }

        if (nodes == 0)
        {
            // The level's own padding may be among them, and comes last.
            for (int done = 0, to = _length; done < _points!.Count(category); done += GatheredAtOnce)
            {
                to += Gather(_points.Padded(category), done, segment.Extent, to);
            }

            return;
        }

        _degree = Math.Max(_degree, nodes);
        if (segment.Degree < nodes)
        {
            segment.Degree = Math.Max(nodes, Math.Min(_lastDegree, (2 * segment.Count / 3) & -PointSet.Padding));
            TakeMoments(category, isWhole, segment.Extent, ((Span<double>)segment.Moments)[..segment.Degree]);
        }

        ChebyshevNodes.Write(segment.Moments, segment.Extent, _x.AsSpan(_length, nodes), _weights.AsSpan(_length));
    }

    private void TakeMoments(int category, bool isWhole, Extent extent, Span<double> moments)
    {
        moments.Clear();
        if (isWhole)
        {
            _rule.AddMoments(_points!.Padded(category), extent, moments);
            return;
        }

        for (int done = 0; done < _points!.Count(category); done += GatheredAtOnce)
        {
            int length = PointSet.PaddedLength(Gather(_points.Padded(category), done, extent, _length));
            _rule.AddMoments(new(_x.AsSpan(_length, length), _weights.AsSpan(_length, length)), extent, moments);
        }
    }

    /// <summary>Copies the points within a range to a place after the nodes that are kept, and pads them.</summary>
    private int Gather(PointSpan points, int first, Extent range, int to)
    {
        int length = Math.Min(GatheredAtOnce, points.X.Length - first);
        var block = new PointSpan(points.X.Slice(first, length), points.Weights[first..]);
        int taken = Sieve.Keep(block, block.X, range, 1, _x.AsSpan(to), _weights.AsSpan(to));
        _x.AsSpan(to + taken, PointSet.Padding).Fill(range.Min);
        _weights.AsSpan(to + taken, PointSet.Padding).Clear();
        return taken;
    }

    /// <summary>Adds the segments on either side of a segment's middle, and returns the place of the first.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int Halve(int category, int segment)
    {
        Extent whole = _segments[segment].Extent;
        ReadOnlySpan<double> positions = _points!.Padded(category).X;
        double middle = (0.5 * whole.Min) + (0.5 * whole.Max);
        Vector<double> min = new(whole.Min);
        Vector<double> max = new(whole.Max);
        Vector<double> lowerEnd = min;
        Vector<double> upperStart = max;
        Vector<long> below = default;
        foreach (Vector<double> x in MemoryMarshal.Cast<double, Vector<double>>(positions))
        {
            Vector<long> isLower = Vector.LessThanOrEqual(x, new Vector<double>(middle));
            lowerEnd = Vector.MaxNative(lowerEnd, Vector.ConditionalSelect(isLower, x, min));
            upperStart = Vector.MinNative(upperStart, Vector.ConditionalSelect(isLower, max, x));
            below -= isLower & Vector.GreaterThanOrEqual(x, min);
        }

        int lower = (int)Vector.Sum(below);
        foreach (double padding in positions[_points.Count(category)..])
        {
            lower -= padding >= whole.Min && padding <= middle ? 1 : 0;
        }

        _segments[segment].LowerHalf = _segmentCount;
        AddSegment(whole with { Max = Across.Largest(lowerEnd) }, lower);
        AddSegment(whole with { Min = Across.Least(upperStart) }, _segments[segment].Count - lower);
        return _segmentCount - 2;
    }

    [MethodImpl(AggressiveOptimization)]
    private static Extent ExtentOf(ReadOnlySpan<double> positions)
    {
        Vector<double> min = new(positions[0]);
        Vector<double> max = min;
        foreach (Vector<double> x in MemoryMarshal.Cast<double, Vector<double>>(positions))
        {
            min = Vector.MinNative(min, x);
            max = Vector.MaxNative(max, x);
        }

        return new(Across.Least(min), Across.Largest(max));
    }

    private void AddSegment(Extent extent, int count)
    {
        if (_segmentCount == _segments.Length)
        {
            Array.Resize(ref _segments, 2 * _segmentCount);
        }

        ref Segment added = ref _segments[_segmentCount++];
        added.Extent = extent;
        added.Count = count;
        added.LowerHalf = added.Degree = 0;
        added.Ends = default;
    }

    [MethodImpl(AggressiveInlining)]
    private static Run PointsOf(PointSet points, int category) =>
        new(category, IsCondensed: false, points.Start(category), points.PaddedCount(category));

    [MethodImpl(AggressiveInlining)]
    private void AddRun(Run run)
    {
        if (_runCount == _runs.Length)
        {
            Array.Resize(ref _runs, 2 * _runCount);
        }

        _runs[_runCount++] = run;
    }

    private readonly record struct Density(double Least, double PerUnit, double Widest)
    {
        /// <summary>How many nodes a range of x takes; 0 where it is too wide.</summary>
        [MethodImpl(AggressiveInlining)]
        public int NodesFor(Extent range)
        {
            double wanted = Least + (PerUnit * range.Width);
            return wanted < ChebyshevNodes.Most && range.Width <= Widest
                ? PointSet.PaddedLength(1 + double.ConvertToIntegerNative<int>(wanted))
                : 0;
        }
    }

    /// <summary>A category's points within a range. Segment k is all of category k.</summary>
    private struct Segment
    {
        public Extent Extent;
        public int Count;

        /// <summary>The upper half follows it. It is 0 until the segment is halved.</summary>
        public int LowerHalf;

        /// <summary>How many of the moments are known.</summary>
        public int Degree;
        public EachDegree Moments;

        /// <summary>Where the copy of its points ends, and then each number of nodes; 0 until they are made.</summary>
        public EachRule Ends;
    }

    [InlineArray(ChebyshevNodes.Most)]
    private struct EachDegree
    {
        private double _first;
    }

    [InlineArray(1 + (ChebyshevNodes.Most / PointSet.Padding))]
    private struct EachRule
    {
        private int _first;
    }
}
