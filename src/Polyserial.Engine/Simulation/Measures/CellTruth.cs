using Polyserial.Engine.Simulation.Designs;

namespace Polyserial.Engine.Simulation.Measures;

/// <summary>Where a cell's fits stand in a part, and what they are compared with.</summary>
internal sealed class CellTruth
{
    private CellTruth(SimulationDesign design, SimulationCondition condition, int method, int kind, double[] rhos)
    {
        Design = design;
        Condition = condition;
        MethodIndex = method;
        FactorModel model = design.Model;
        Kind = model.Kinds[kind];
        int CellOf(int own) => (((condition.Index * design.Methods.Count) + own) * model.Kinds.Length) + kind;
        (Index, Baseline) = (CellOf(method), CellOf(design.Baseline));
        RowsPerRepetition = design.FitsPerRepetition;
        (FirstRow, FirstRowOfBaseline) = (method * rhos.Length, design.Baseline * rhos.Length);
        IsPolyserialFit = model.IsPolyserialPair && design.Methods[method].Rival is null;
        Entries =
        [
            .. from entry in Enumerable.Range(0, rhos.Length)
            where model.Entries[entry].Kind == Kind
            select (entry, rhos[entry], model.IsPair || rhos[entry] >= 0 ? 1.0 : -1),
        ];
        Rho = Entries.Average(entry => entry.Sign * entry.Rho);
    }

    public SimulationDesign Design { get; }

    public SimulationCondition Condition { get; }

    public int MethodIndex { get; }

    public PairKind Kind { get; }

    public int Index { get; }

    /// <summary>The cell that it is compared with.</summary>
    public int Baseline { get; }

    public int RowsPerRepetition { get; }

    /// <summary>Of its method, among a repetition's rows.</summary>
    public int FirstRow { get; }

    public int FirstRowOfBaseline { get; }

    public bool IsPolyserialFit { get; }

    /// <summary>A questionnaire's negative entries have the sign −1, so that bias counts away from zero.</summary>
    public (int Index, double Rho, double Sign)[] Entries { get; }

    /// <summary>The mean of the entries' true correlations, each times its sign.</summary>
    public double Rho { get; }

    public double? PointPolyserial { get; private init; }

    public string? Generator { get; private init; }

    /// <summary>A condition's cells, in their order.</summary>
    public static IEnumerable<CellTruth> In(SimulationDesign design, SimulationCondition condition, string? generator)
    {
        (double[] rhos, double? pointPolyserial) = design.Study().Truth(condition);
        return from method in Enumerable.Range(0, design.Methods.Count)
               from kind in Enumerable.Range(0, design.Model.Kinds.Length)
               select new CellTruth(design, condition, method, kind, rhos)
               {
                   PointPolyserial = pointPolyserial,
                   Generator = generator,
               };
    }
}
