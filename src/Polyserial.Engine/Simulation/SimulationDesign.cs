using Polyserial.Engine.Simulation.Designs;
using Polyserial.Engine.Simulation.Measures;
using Polyserial.Engine.Simulation.Studies;

namespace Polyserial.Engine.Simulation;

/// <summary>
/// A simulation study: conditions × repetitions × ways of fitting. Change a copy with a <c>with</c> expression.
/// </summary>
public sealed record SimulationDesign
{
    /// <summary>The largest number of repetitions.</summary>
    public const int MostRepetitions = 1_000_000_000;

    internal SimulationDesign(
        string toml,
        string name,
        FactorModel model,
        IReadOnlyList<SimulationCondition> conditions,
        IReadOnlyList<FitMethod> methods
    )
    {
        Toml = toml;
        Name = name;
        Model = model;
        Conditions = conditions;
        Methods = methods;
    }

    /// <summary>The designs that come with the program. The first four are the studies of Welz (2026).</summary>
    public static IReadOnlyList<string> PresetNames { get; } =
    ["main", "gross-error", "correlation-shift", "copula", "flora-curran", "careless"];

    /// <summary>The design's name.</summary>
    public string Name { get; }

    /// <summary>Every combination of the data's factors.</summary>
    public IReadOnlyList<SimulationCondition> Conditions { get; }

    /// <summary>How many data sets are drawn for each condition.</summary>
    public int Repetitions
    {
        get;
        init =>
            field = value is >= 1 and <= MostRepetitions
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(Repetitions),
                    value,
                    "There must be from 1 to a billion repetitions."
                );
    }

    /// <summary>The seed of all draws.</summary>
    public long Seed { get; init; }

    /// <summary>Your own generator of polyserial pairs, or null for the design's own draws.</summary>
    public IDataGenerator? Generator
    {
        get;
        init =>
            field =
                value is null || Model.IsPolyserialPair
                    ? value
                    : throw new SimulationException("A generator draws a polyserial pair, and this design has none.");
    }

    /// <summary>The text that the design was read from.</summary>
    public string Toml { get; }

    /// <summary>The number of estimates in a whole sweep: one for each repetition, way of fitting and pair.</summary>
    public long FitCount => (long)Conditions.Count * Repetitions * FitsPerRepetition;

    internal int Version { get; init; }

    internal FactorModel Model { get; }

    internal IReadOnlyList<FitMethod> Methods { get; }

    /// <summary>The method that the others are compared with.</summary>
    internal int Baseline { get; init; }

    internal string[] MethodLabels => field ??= CellFields.Labels(this);

    /// <summary>Comments and layout do not count.</summary>
    internal string Signature =>
        string.Join("\n", [.. Conditions.Select(c => c.Signature), .. Methods.Select(m => m.Signature(Version))])
        + (Version == 1 ? "" : $"\nbaseline={Baseline}");

    /// <summary>The fits of one entry in a repetition. A resample counts for less, so that parts stay few.</summary>
    internal double FitsWithResamples =>
        Methods.Select(method => method.Work).Distinct().Sum(work => 1 + (work.Resamples / 10.0));

    internal int FitsPerRepetition => Methods.Count * Model.Entries.Length;

    /// <summary>Reads a design from the text of a TOML file.</summary>
    /// <exception cref="SimulationException">The text is no valid design.</exception>
    public static SimulationDesign Parse(string toml) => DesignReader.Read(toml);

    /// <summary>The design with one of the <see cref="PresetNames"/>.</summary>
    /// <exception cref="SimulationException">There is no such preset.</exception>
    public static SimulationDesign Preset(string name)
    {
        using var reader = new StreamReader(
            typeof(SimulationDesign).Assembly.GetManifestResourceStream(name + ".toml")
                ?? throw new SimulationException(
                    $"There is no preset '{name}'. The presets are: {string.Join(", ", PresetNames)}."
                )
        );
        return Parse(reader.ReadToEnd());
    }

    /// <summary>The polyserial pair that a sweep of this design fits in one repetition.</summary>
    /// <param name="condition">The condition's index, from 0.</param>
    /// <param name="repetition">The repetition, from 0.</param>
    /// <exception cref="InvalidOperationException">The design is of another study.</exception>
    public DataSet Draw(int condition, int repetition)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(repetition);
        double[] x = new double[Conditions[condition].N];
        int[] y = new int[Conditions[condition].N];
        PolyserialStudy study =
            Study() as PolyserialStudy
            ?? throw new InvalidOperationException($"The design has no polyserial pair. Use {nameof(DrawTable)}.");
        study.Draw(Conditions[condition], repetition, x, y);
        return new(x, y);
    }

    /// <summary>The data set that a sweep of this design fits in one repetition, whatever its columns.</summary>
    /// <param name="condition">The condition's index, from 0.</param>
    /// <param name="repetition">The repetition, from 0.</param>
    public DrawnTable DrawTable(int condition, int repetition)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(repetition);
        var table = DrawnTable.For(Conditions[condition]);
        Study().Draw(Conditions[condition], repetition, table);
        return table;
    }

    /// <summary>The cells that a sweep of it will have, with their factors and no results.</summary>
    public IReadOnlyList<SimulationCell> EmptyCells() =>
    [
        .. Conditions
            .SelectMany(condition => CellTruth.In(this, condition, Generator?.Name))
            .Select(cell => new SimulationCell(cell)),
    ];

    internal IStudy Study() => Model.IsPolyserialPair ? new PolyserialStudy(this) : new MatrixStudy(this);
}
