using Polyserial.Engine.Randomness;
using Polyserial.Engine.Simulation.Designs;
using Polyserial.Engine.Simulation.Generation;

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
        IReadOnlyList<SimulationCondition> conditions,
        IReadOnlyList<FitMethod> methods
    )
    {
        Toml = toml;
        Name = name;
        Conditions = conditions;
        Methods = methods;
    }

    /// <summary>The names of the paper's four studies.</summary>
    public static IReadOnlyList<string> PresetNames { get; } = ["main", "gross-error", "correlation-shift", "copula"];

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

    /// <summary>Your own generator, or null for the design's distribution and contamination.</summary>
    public IDataGenerator? Generator { get; init; }

    /// <summary>The text that the design was read from.</summary>
    public string Toml { get; }

    internal IReadOnlyList<FitMethod> Methods { get; }

    internal int MostThresholds => Conditions.Max(condition => condition.Truth.Levels) - 1;

    /// <summary>Reads a design from the text of a TOML file.</summary>
    /// <exception cref="SimulationException">The text is no valid design.</exception>
    public static SimulationDesign Parse(string toml) => DesignReader.Read(toml);

    /// <summary>One of the paper's studies, by one of the <see cref="PresetNames"/>.</summary>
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

    /// <summary>The data set that a sweep of this design fits in one repetition.</summary>
    /// <param name="condition">The condition's index, from 0.</param>
    /// <param name="repetition">The repetition, from 0.</param>
    public DataSet Draw(int condition, int repetition)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(repetition);
        double[] x = new double[Conditions[condition].N];
        int[] y = new int[Conditions[condition].N];
        Draw(Conditions[condition], repetition, x, y);
        return new(x, y);
    }

    internal void Draw(SimulationCondition condition, int repetition, Span<double> x, Span<int> y)
    {
        if (Generator is null)
        {
            ModelGenerator.Generate(condition, RandomSource.Borrow(Seed, condition.StreamKey, repetition), x, y);
            return;
        }

        // The spans are reused, and what a generator leaves unset must not depend on the repetition before.
        x.Fill(double.NaN);
        y.Fill(1);
        Generator.Generate(condition, new(Seed, condition.StreamKey, repetition), x, y);
        if (y.ContainsAnyExceptInRange(1, condition.Truth.Levels))
        {
            throw new SimulationException(
                $"The generator '{Generator.Name}' must give y from 1 to {condition.Truth.Levels}."
            );
        }
    }

    /// <summary>
    /// Differs wherever the results would, seed and repetitions aside; comments and layout do not count.
    /// </summary>
    internal long Fingerprint() =>
        Digest.Of(string.Join("\n", Conditions.Select(c => c.Signature).Concat(Methods.Select(m => m.Signature))));
}
