namespace Polyserial.Engine.Simulation.Designs;

/// <summary>Reads versions 1 and 2 of the design format. Stored designs rely on their defaults.</summary>
internal static class DesignReader
{
    public const int LatestVersion = 2;

    public static readonly string[] Keys =
    [
        .. "version name reps seed pair factor case".Split(' '),
        .. ConditionReader.Keys,
        .. MethodReader.Keys,
    ];

    private static readonly string[] FirstKeys =
    [
        .. "version name reps seed n rho mu sigma2 thresholds distribution epsilon contamination".Split(' '),
        .. "estimator alpha start interval confidence".Split(' '),
    ];

    public static string NeedsVersionTwo => "needs 'version = 2', under which the design also draws other samples.";

    public static SimulationDesign Read(string toml)
    {
        TomlSection design = TomlNode.ParseDocument(toml);
        int? stated = (int?)design["version"]?.Integer(1, int.MaxValue);
        if (stated > LatestVersion)
        {
            throw design["version"]!.Fault(
                $"is newer than this program, which reads up to version {LatestVersion}. Update the program."
            );
        }

        design.AllowOnly(Keys, "a design");
        int version =
            stated
            ?? throw new SimulationException(
                $"The design does not say its format. Add 'version = {LatestVersion}' as its first line."
            );
        if (version == 1)
        {
            design.Refuse(Keys.Except(FirstKeys), NeedsVersionTwo);
        }

        FactorModel model = FactorReader.Read(design);
        SimulationCondition[] conditions = new ConditionReader(model, version).Read(design);
        FitMethod[] methods = new MethodReader(design, model, version).Read(conditions);
        return new(toml, design["name"]?.Text() ?? "design", model, conditions, methods)
        {
            Version = version,
            Baseline = MethodReader.ReadBaseline(design, methods),
            Repetitions = (int)(design["reps"]?.Integer(1, SimulationDesign.MostRepetitions) ?? 1000),
            Seed = design["seed"]?.Integer(0, long.MaxValue) ?? 1,
        };
    }

    public static double ReadRho(TomlNode node) =>
        node.Number(rho => Math.Abs(rho) <= ModelParameters.MaxRho, "from -0.9999 to 0.9999");
}
