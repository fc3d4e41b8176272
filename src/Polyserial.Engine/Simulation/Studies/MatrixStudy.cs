using Polyserial.Engine.Batching;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation.Studies;

/// <summary>A questionnaire, or a polychoric or Pearson pair, which is a matrix of two columns.</summary>
internal sealed class MatrixStudy(SimulationDesign design) : IStudy
{
    // Counting a row into a table costs this share of fitting it.
    private const double CostOfCounting = 1.0 / 16;

    // Screening simulates many more rows than the data has.
    private const double CostOfScreening = 4;

    public string Signature => design.Signature;

    public PartColumns Columns => field ??= design.Model.IsPair ? PartColumns.OfPairs() : PartColumns.OfMatrices();

    public double CostOfRow =>
        design.Model.Entries.Sum(own => own.Kind == PairKind.Polychoric ? CostOfCounting : 1) * design.FitsWithResamples
        + (CostOfScreening * design.Model.Entries.Length * design.Methods.Count(method => method.Screen > 0));

    public static void RequireProcessor(ExecutionOptions execution)
    {
        BadArgument.ThrowIf(
            execution.Backend == Backend.Gpu || execution.Devices.Count > 0,
            $"A GPU takes only the fits of polyserial pairs, and this design has none for it. Use "
                + $"{Remedy.Use(Setting.Backend, "simd")}, without {Setting.Devices}."
        );
        BadArgument.ThrowIf(
            execution.Precision == Precision.Single,
            $"{Setting.Precision} can be single only for the fits of polyserial pairs. Leave it out."
        );
    }

    public void Check(ExecutionOptions execution) => RequireProcessor(execution);

    public void Draw(SimulationCondition condition, int repetition, DrawnTable table) =>
        condition.Table!.Draw(design.Seed, condition.StreamKey, repetition, table);

    public IEnumerable<Block<Repetition>> Fit(IEnumerable<Block<Repetition>> blocks, StudyRun run) =>
        TableWorker.Run(design, this, [.. Enumerable.Range(0, design.Methods.Count)], blocks, run);

    public (double[] Rhos, double? PointPolyserial) Truth(SimulationCondition condition) =>
        ([.. design.Model.Entries.Select(own => condition.Table!.Latent.Correlation(own.First, own.Second))], null);
}
