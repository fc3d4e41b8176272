using System.Collections.Concurrent;
using Polyserial.Engine.Batching;

namespace Polyserial.Engine.Tests;

/// <summary>The scheduler on plain numbers, which shows that it needs no model.</summary>
public sealed class SchedulerTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private static readonly ChunkLimits ThreeItems = new(Fits: 3, Rows: long.MaxValue, Work: long.MaxValue);

    private readonly ConcurrentQueue<Worker> _hired = [];
    private readonly List<int> _results = [];
    private int _read;
    private bool _isSourceClosed;

    public static TheoryData<int> Threads => [1, 4];

    [Fact]
    public void Results_keep_their_order_when_a_later_chunk_finishes_first()
    {
        using var overtaken = new ManualResetEventSlim();
        Collect(Run(Numbers(100), 2, (item, stop) =>
            {
                if (item == 50)
                {
                    overtaken.Set();
                }

                Assert.True(item != 30 || overtaken.Wait(Patience, stop));
            }));
        AssertEndedAfter(100);
        Assert.Equal([0, 1], _hired.Select(worker => worker.Number).Order());
    }

    [Theory]
    [MemberData(nameof(Threads))]
    public void A_workers_exception_follows_the_results_before_it(int threads)
    {
        IEnumerable<int> results = Run(Numbers(1000), threads, (item, _) =>
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(item, 40)
        );
        Assert.Equal(40, Assert.Throws<ArgumentOutOfRangeException>(() => Collect(results)).ActualValue);
        AssertEndedAfter(40);
    }

    [Theory]
    [MemberData(nameof(Threads))]
    public void A_sources_exception_follows_the_results_before_it(int threads)
    {
        IEnumerable<int> failing = Numbers(1000).Select(item => item < 40 ? item : throw new InvalidDataException());
        Assert.Throws<InvalidDataException>(() => Collect(Run(failing, threads)));
        AssertEndedAfter(40);
    }

    [Theory]
    [MemberData(nameof(Threads))]
    public void A_failure_to_hire_reaches_the_caller(int threads)
    {
        using var feed = new Feed<int>(Numbers(100), _ => new(1, 1), null);
        var scheduler = new Scheduler<int, int>(threads, ThreeItems, _ => throw new InvalidDataException());
        Assert.Throws<InvalidDataException>(() => Collect(scheduler.Run(feed, CancellationToken.None)));
    }

    [Theory]
    [MemberData(nameof(Threads))]
    public void Cancelling_gives_no_further_result_even_from_a_finished_chunk(int threads)
    {
        using var cancellation = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
        {
            foreach (int result in Run(Numbers(1000), threads, null, cancellation))
            {
                _results.Add(result);
                if (_results.Count == 10)
                {
                    cancellation.Cancel();
                }
            }
        });
        AssertEndedAfter(10);
    }

    [Fact]
    public void Leaving_early_stops_and_awaits_a_busy_worker()
    {
        using var isBusy = new ManualResetEventSlim();
        bool wasStopped = false;
        IEnumerable<int> results = Run(Numbers(int.MaxValue), 2, (item, stop) =>
        {
            if (item == 9)
            {
                isBusy.Set();
                wasStopped = stop.WaitHandle.WaitOne(Patience);
            }
        });
        Collect(results.Where(_ => isBusy.Wait(Patience)).Take(5));
        Assert.True(wasStopped);
        AssertEndedAfter(5);
    }

    [Theory]
    [InlineData(1, 200)]
    [InlineData(1_000_000, 15)]
    public void The_source_is_read_a_bounded_way_ahead_and_less_for_large_items(int rows, int mostAhead)
    {
        using var feed = new Feed<int>(Numbers(int.MaxValue), _ => new(rows, 1), null);
        IEnumerable<int> results = SchedulerOf(2, ThreeItems).Run(feed, CancellationToken.None);
        int[] ahead = [.. results.Take(600).Select((_, done) => _read - done)];

        // Enough to keep both workers busy.
        AssertEach(ahead, items => Assert.InRange(items, 2 * 3, mostAhead));
    }

    [Theory]
    [InlineData(4, 1000, 1000, "2 2 2 1")]
    [InlineData(1000, 30, 1000, "3 3 1")]
    [InlineData(1000, 29, 1000, "2 2 2 1")]
    [InlineData(1000, 1000, 80, "4 3")]
    [InlineData(1, 1, 1, "1 1 1 1 1 1 1")]
    public void A_chunk_closes_at_whichever_limit_it_reaches(int fits, int rows, int work, string sizes)
    {
        using var feed = new Feed<int>(Numbers(7), _ => new(Rows: 10, Fits: 2), null);
        Collect(SchedulerOf(1, new(fits, rows, work)).Run(feed, CancellationToken.None));
        Assert.Equal(sizes, string.Join(' ', Assert.Single(_hired).ChunkSizes));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 1)]
    public void One_chunk_needs_no_thread_and_none_needs_no_worker(int items, int workers)
    {
        int caller = Environment.CurrentManagedThreadId;
        Collect(Run(Numbers(items), 4, (_, _) => Assert.Equal(caller, Environment.CurrentManagedThreadId)));
        Assert.Equal((items, workers), (_results.Count, _hired.Count));
    }

    [Theory]
    [MemberData(nameof(Threads))]
    public void A_pause_leaves_the_rest_for_another_scheduler(int threads)
    {
        using (var feed = new Feed<int>(Numbers(100), _ => new(1, 1), null))
        {
            var pausing = new Scheduler<int, int>(threads, ThreeItems, number => CreateWorker(number, null))
            {
                ShouldPause = () => _read > 20,
            };
            Collect(pausing.Run(feed, CancellationToken.None));
            Assert.Equal(21, _results.Count);
            Collect(SchedulerOf(threads, ThreeItems).Run(feed, CancellationToken.None));
        }

        AssertEndedAfter(100);
    }

    private IEnumerable<int> Numbers(int count)
    {
        try
        {
            while (_read < count)
            {
                yield return _read++;
            }
        }
        finally
        {
            _isSourceClosed = true;
        }
    }

    private IEnumerable<int> Run(
        IEnumerable<int> items,
        int threads,
        Action<int, CancellationToken> onItem = null,
        CancellationTokenSource cancellation = null
    )
    {
        using var feed = new Feed<int>(items, _ => new(1, 1), null);
        foreach (int result in SchedulerOf(threads, ThreeItems, onItem).Run(feed, cancellation?.Token ?? default))
        {
            yield return result;
        }
    }

    private Scheduler<int, int> SchedulerOf(
        int threads,
        ChunkLimits limits,
        Action<int, CancellationToken> onItem = null
    ) => new(threads, limits, number => CreateWorker(number, onItem));

    private Worker CreateWorker(int number, Action<int, CancellationToken> onItem)
    {
        var worker = new Worker(number, onItem);
        _hired.Enqueue(worker);
        return worker;
    }

    private void Collect(IEnumerable<int> results) => _results.AddRange(results);

    private void AssertEndedAfter(int results)
    {
        Assert.Equal(Enumerable.Range(0, results).Select(item => -item), _results);
        AssertEach(_hired, worker => Assert.Equal(1, worker.Disposals));
        Assert.True(_isSourceClosed);
    }

    private sealed class Worker(int number, Action<int, CancellationToken> onItem) : IWorker<int, int>
    {
        private readonly int _thread = Environment.CurrentManagedThreadId;

        public int Number => number;

        public List<int> ChunkSizes { get; } = [];

        public int Disposals { get; private set; }

        public void Process(ReadOnlySpan<int> items, List<int> results, CancellationToken cancellation)
        {
            Assert.Equal(_thread, Environment.CurrentManagedThreadId);
            ChunkSizes.Add(items.Length);
            foreach (int item in items)
            {
                onItem?.Invoke(item, cancellation);
                results.Add(-item);
            }
        }

        public void Dispose() => Disposals++;
    }
}
