using System.Collections.Concurrent;

namespace Polyserial.Native.Input;

/// <summary>Where a call that can use a GPU computes, and what the engine had to say about that meanwhile.</summary>
internal sealed class BackendChoice
{
    private const string Code = "gpu_not_used";

    private readonly ConcurrentQueue<string> _notices = [];

    public BackendChoice(Arguments arguments, bool offersSingle)
    {
        ExecutionOptions asked = Host.Execution(arguments, offersSingle) with
        {
            Backend = arguments.Choice<Backend>(Setting.Backend) ?? Backend.Auto,
            Devices = arguments.Words(Setting.Devices) ?? [],
            OnNotice = _notices.Enqueue,
        };
        asked.Validate();

        // CUDA does not survive a fork, and a worker's siblings would all want the one card.
        bool leavesGpu = Host.IsForked && asked.Backend != Backend.Reference;
        Execution = leavesGpu ? asked with { Backend = Backend.Simd, Devices = [] } : asked;
        if (leavesGpu && (asked.Backend == Backend.Gpu || asked.Devices.Count > 0))
        {
            _notices.Enqueue(
                "A forked process cannot use a GPU, so this ran on simd. Call it from the main process, or from "
                    + "workers that are started afresh."
            );
        }
    }

    public ExecutionOptions Execution { get; }

    /// <summary>Adds the notices to a result's own warnings.</summary>
    public Fields Report(Fields result)
    {
        void Append(string name, IEnumerable<string> more)
        {
            int index = result.FindIndex(field => field.Name == name);
            result[index] = (name, (string[])[.. (string[])result[index].Value!, .. more]);
        }

        Append("warnings", _notices);
        Append("warning_codes", _notices.Select(_ => Code));
        return result;
    }
}
