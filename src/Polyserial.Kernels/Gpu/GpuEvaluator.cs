namespace Polyserial.Kernels.Gpu;

/// <summary>
/// The <c>gpu</c> back end for samples that the host has prepared: parameters go up, and sums come down.
/// </summary>
internal sealed class GpuEvaluator(IDeviceQueue queue, string name, int mostThreads) : IEvaluator
{
    private readonly ResidentSamples _samples = new();
    private readonly Round _round = new(queue, mostThreads);

    public void Evaluate(ReadOnlySpan<Evaluation> requests)
    {
        _samples.Ensure(requests, queue);
        for (int count; !requests.IsEmpty; requests = requests[count..])
        {
            for (count = 0; count < requests.Length && !_round.IsFull; count++)
            {
                Evaluation request = requests[count];
                Residence sample = _samples[request.Points];
                _round.Add(sample, request.Alpha, request.At, request.Sigma, request.Need, request.MayBeRough, default);
            }

            Read(requests[..count], _round.Sum());
        }
    }

    public void Dispose() => queue.Dispose();

    private void Read(ReadOnlySpan<Evaluation> requests, ReadOnlySpan<double> sums)
    {
        foreach (Evaluation request in requests)
        {
            int slots = Slot.Count(request.Points.Categories);
            sums[..slots].CopyTo(request.Data.Slots);
            sums.Slice(slots, slots).CopyTo(request.Integral.Slots);
            if (request.Need == Need.OuterProducts)
            {
                sums.Slice(2 * slots, slots).CopyTo(request.OuterProducts.Slots);
            }

            request.Backend = name;
            sums = sums[(Round.PartsOf(request.Need) * slots)..];
        }
    }
}
