namespace Polyserial.Kernels.Gpu;

/// <summary>
/// The <c>gpu</c> back end for samples that the host has prepared: parameters go up, and sums come down.
/// </summary>
/// <param name="queue">The device.</param>
/// <param name="name">What answers record as their back end.</param>
/// <param name="mostThreads">How many threads the partial sums have room for. One request may take more.</param>
internal sealed class GpuEvaluator(IDeviceQueue queue, string name, int mostThreads) : IEvaluator
{
    private readonly ResidentSamples _samples = new();

    public void Evaluate(ReadOnlySpan<Evaluation> requests)
    {
        _samples.Ensure(requests, queue);
        while (!requests.IsEmpty)
        {
            Plan plan = PlanFor(requests);
            Launch(plan, requests[..plan.Requests]);
            Read(plan, requests[..plan.Requests]);
            requests = requests[plan.Requests..];
        }
    }

    public void Dispose() => queue.Dispose();

    /// <summary>As many of the first requests as one round has room for.</summary>
    private Plan PlanFor(ReadOnlySpan<Evaluation> requests)
    {
        Plan plan = default;
        foreach (Evaluation request in requests)
        {
            int levels = Math.Max(plan.Levels, request.Points.Categories),
                threads = Math.Max(plan.DataThreads, _samples[request.Points].Threads);
            if (plan.Requests > 0 && (plan.Requests + 1L) * (threads + levels) > mostThreads)
            {
                break;
            }

            plan = new(plan.Requests + 1, levels, threads, Tables: 0, Capacity: plan.Requests + 1);
        }

        return plan;
    }

    private void Launch(Plan plan, ReadOnlySpan<Evaluation> requests)
    {
        int count = requests.Length,
            length = (ParameterField.Psi + Psi.Length(plan.Levels)) * count,
            rough = 0;
        queue.Reserve(DeviceBuffer.Sums, 3 * count * Slot.Count(plan.Levels));
        Span<double> parameters = queue.Stage<double>(DeviceBuffer.Parameters, length);
        Span<int> fields = plan.Stage(queue, plan.Length);
        for (int i = 0; i < count; i++)
        {
            Evaluation request = requests[i];
            parameters[(ParameterField.Alpha * count) + i] = request.Alpha;
            parameters[(ParameterField.Spread * count) + i] = 1 / Math.Sqrt(1 + request.Alpha);
            parameters[(ParameterField.PerSigma * count) + i] = 1 / request.Sigma;
            for (int j = 0; j < request.At.Length; j++)
            {
                parameters[((ParameterField.Psi + j) * count) + i] = request.At[j];
            }

            fields[plan.PlaceOf(i, RequestField.Need)] = (int)request.Need;
            fields[plan.PlaceOf(i, RequestField.Categories)] = request.Points.Categories;
            int[] categories = _samples[request.Points].Categories;
            for (int j = 0; j < categories.Length; j++)
            {
                fields[plan.PlaceOf(i, RequestField.Count + j)] = categories[j];
            }

            bool isRough = request.MayBeRough && Request.CanBeRough(request.At[Psi.Beta]);
            plan.Enqueue(fields, isRough ? RequestQueue.Rough : RequestQueue.Precise, i);
            rough += isRough ? 1 : 0;
        }

        queue.Send(DeviceBuffer.Parameters, length);
        queue.Send(DeviceBuffer.Plan, plan.Length);
        if (rough > 0)
        {
            plan.LaunchRound(queue, DeviceKernel.SumRough, DeviceKernel.Gather, rough);
        }

        if (rough < count)
        {
            plan.LaunchRound(queue, DeviceKernel.SumPrecise, DeviceKernel.Gather, count - rough);
        }
    }

    private void Read(Plan plan, ReadOnlySpan<Evaluation> requests)
    {
        int each = Slot.Count(plan.Levels),
            apart = each * requests.Length,
            parts = 2;
        foreach (Evaluation request in requests)
        {
            parts = request.Need == Need.OuterProducts ? 3 : parts;
        }

        ReadOnlySpan<double> sums = queue.Download<double>(DeviceBuffer.Sums, parts * apart);
        foreach (Evaluation request in requests)
        {
            int slots = Slot.Count(request.Points.Categories);
            sums[..slots].CopyTo(request.Data.Slots);
            sums.Slice(apart, slots).CopyTo(request.Integral.Slots);
            if (request.Need == Need.OuterProducts)
            {
                sums.Slice(2 * apart, slots).CopyTo(request.OuterProducts.Slots);
            }

            request.Backend = name;
            sums = sums[each..];
        }
    }
}
