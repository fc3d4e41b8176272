using Polyserial.Native.Input;

namespace Polyserial.Native.Operations;

/// <summary>The efficiency of each α at a true model, or the α for each wanted efficiency.</summary>
internal static class EfficiencyOperation
{
    public static Work Prepare(Arguments arguments)
    {
        IEnumerable<(double Alpha, double Efficiency)> rows = arguments.Efficiencies();
        return new(job =>
        {
            var found = rows.TakeWhile(_ => !job.Cancellation.IsCancellationRequested).ToArray();
            return new()
            {
                { "alpha", Array.ConvertAll(found, row => row.Alpha) },
                { "efficiency", Array.ConvertAll(found, row => row.Efficiency) },
            };
        });
    }
}
