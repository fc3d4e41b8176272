using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Simulation.Designs;
using Polyserial.Engine.Simulation.Storage;
using Polyserial.Engine.Simulation.Studies;

namespace Polyserial.Engine.Simulation;

/// <summary>Draws one repetition's polyserial pair, and fits it in each of a pass's ways.</summary>
internal sealed class RepetitionJob(PolyserialPass pass) : ISampleJob<Repetition, PartRows>
{
    public ItemSize SizeOf(Repetition item) => new(item.Condition.N, pass.Methods.Length);

    public void Prepare(Repetition item, Workspace workspace)
    {
        Span<double> x = workspace.Scratch.Doubles(item.Condition.N);
        Span<int> y = workspace.Scratch.Integers(item.Condition.N);
        pass.Draw(item.Condition, item.Index, x, y);
        workspace.Scratch.Loader.Load(workspace.Sample, x, y);
        foreach (FitMethod method in pass.Methods)
        {
            workspace.Add(method.Estimator, method.Options);
        }
    }

    public PartRows Collect(Repetition item, Workspace workspace)
    {
        for (int i = 0; i < pass.Methods.Length; i++)
        {
            pass.Record(item, i, workspace.Numbers(i));
        }

        return item.Rows;
    }
}
