using System.Runtime.InteropServices;
using Polyserial.Native.Arrow;
using Polyserial.Native.Calls;
using Polyserial.Native.Input;

namespace Polyserial.Native;

/// <summary>What C/loader.c calls. C/polyserial.h describes it. No exception may leave these methods.</summary>
internal static unsafe class Exports
{
    private const int InterfaceVersion = 1;

    [UnmanagedCallersOnly(EntryPoint = "engine_open")]
    public static int Open(nint instructionSet, int isForked)
    {
        Host.InstructionSet = Marshal.PtrToStringUTF8(instructionSet);
        Host.IsForked = isForked != 0;
        return InterfaceVersion;
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_start")]
    public static nint Start(nint operation, RawValue* arguments)
    {
        try
        {
            RawValue record = arguments is null ? default : *arguments;
            var job = new Job(record, given => Prepare(Marshal.PtrToStringUTF8(operation), given));
            return GCHandle<Job>.ToIntPtr(new(job));
        }
        catch (Exception failure) when (failure is OutOfMemoryException or TypeInitializationException)
        {
            return 0;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_wait")]
    public static RawValue* Wait(nint job, int milliseconds) =>
        GCHandle<Job>.FromIntPtr(job).Target.Wait(milliseconds) is { } reply ? reply.Root : null;

    [UnmanagedCallersOnly(EntryPoint = "engine_free")]
    public static void Free(nint job)
    {
        using var handle = GCHandle<Job>.FromIntPtr(job);
        handle.Target.Dispose();
    }

    private static Work Prepare(string? operation, Arguments arguments)
    {
        Work work = operation switch
        {
            "fit" => PairCalls.Fit(arguments),
            "weights" => PairCalls.OfFit(arguments, (fit, cancellation) => fit.Weights(cancellation)),
            "details" => PairCalls.OfFit(arguments, (fit, cancellation) => fit.Details(cancellation)),
            "many" => BatchCall.Prepare(arguments),
            "bootstrap" => PairCalls.Bootstrap(arguments),
            "efficiency" => PairCalls.Efficiency(arguments),
            "polychoric" => PairCalls.Polychoric(arguments),
            "matrix" => MatrixCalls.Matrix(arguments),
            "matrices" => MatricesCall.Prepare(arguments),
            "resamples" => MatrixCalls.Resamples(arguments),
            "covariance" => MatrixCalls.Covariance(arguments),
            "statistics" => MatrixCalls.Statistics(arguments),
            "new_rows" => MatrixCalls.NewRows(arguments),
            "intervals" => IntervalsCall.Prepare(arguments),
            "confint" => ResultCalls.Confint(arguments),
            "describe" => ResultCalls.Describe(arguments),
            "simulate" => SweepCalls.Simulate(arguments),
            "progress" => SweepCalls.Progress(arguments),
            "sweep" => SweepCalls.Read(arguments),
            "draw" => SweepCalls.Draw(arguments),
            "arrow" => ArrowCall.Prepare(arguments),
            "about" => new(_ => Host.Describe(), IsQuick: true),
            _ => throw new ArgumentException($"There is no operation called {operation}."),
        };
        arguments.RefuseUnread();
        return work;
    }
}
