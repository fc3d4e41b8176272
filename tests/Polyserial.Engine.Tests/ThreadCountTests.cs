namespace Polyserial.Engine.Tests;

/// <summary>These change the environment of the whole process, so no other test runs beside them.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(ThreadCountTests))]
public sealed class ThreadCountTests : IDisposable
{
    private const string PerTask = "SLURM_CPUS_PER_TASK";
    private const string OnNode = "SLURM_CPUS_ON_NODE";

    private readonly string _perTask = Environment.GetEnvironmentVariable(PerTask);
    private readonly string _onNode = Environment.GetEnvironmentVariable(OnNode);

    public void Dispose() => Allocate(_perTask, _onNode);

    [Theory]
    [InlineData("1", null, true)]
    [InlineData(null, "1", true)]
    [InlineData("1", "64", true)]
    [InlineData("100000", "1", false)]
    [InlineData(null, null, false)]
    [InlineData("0", null, false)]
    [InlineData("-1", null, false)]
    [InlineData("many", null, false)]
    public void The_default_keeps_to_the_cores_that_Slurm_gave(string? perTask, string? onNode, bool isOne)
    {
        Assert.SkipWhen(Environment.ProcessorCount == 1, "One core leaves nothing to cap.");
        Allocate(perTask, onNode);
        Assert.Equal(isOne ? 1 : Environment.ProcessorCount, new ExecutionOptions().ThreadCount);
    }

    [Fact]
    public void A_batch_keeps_to_the_allocation_unless_the_threads_are_given()
    {
        Allocate("1", null);
        static int OtherThreads(ExecutionOptions execution)
        {
            using var session = new Session(execution);
            IEnumerable<FitRequest> requests = Enumerable.Repeat(new FitRequest(Data.Draw(), Data.Estimators), 300);
            return session
                .FitEach(requests, (_, _) => Environment.CurrentManagedThreadId)
                .Where(thread => thread != Environment.CurrentManagedThreadId)
                .Distinct()
                .Count();
        }

        Assert.Equal(0, OtherThreads(new()));
        Assert.InRange(OtherThreads(new() { Threads = 3 }), 1, 3);
    }

    private static void Allocate(string? perTask, string? onNode)
    {
        Environment.SetEnvironmentVariable(PerTask, perTask);
        Environment.SetEnvironmentVariable(OnNode, onNode);
    }
}
