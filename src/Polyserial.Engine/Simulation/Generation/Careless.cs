namespace Polyserial.Engine.Simulation.Generation;

/// <summary>How a careless respondent answers.</summary>
internal enum CarelessStyle
{
    /// <summary>Any level of each item, all equally likely.</summary>
    Random,

    /// <summary>One place on the scale for all items.</summary>
    Straight,

    /// <summary>The same, but one answer in five is off by a level.</summary>
    NearlyStraight,

    /// <summary>The lowest or the highest level of each item.</summary>
    Extreme,
}

/// <summary>A respondent whose ordinal answers ignore the items. Continuous values stay as they are.</summary>
/// <param name="Level">The one level that is always ticked, in place of a style.</param>
/// <param name="Style">How the levels are picked.</param>
/// <param name="Onset">The share of the items that are answered with care first.</param>
internal sealed record Careless(int? Level, CarelessStyle Style = CarelessStyle.Random, double Onset = 0) : Contaminant
{
    private const double SlipShare = 0.2;

    public override string Signature =>
        "careless"
        + (Level is { } level ? $" level={level}" : "")
        + (Style == CarelessStyle.Random ? "" : $" style={Style.ChoiceName()}")
        + (Onset == 0 ? "" : $" onset={SignatureText.Numbers([Onset], "")}");

    /// <summary>How many of so many items are answered with care.</summary>
    public int CarefulItems(int items) => (int)((Onset * items) + 1e-9);

    /// <summary>Replaces the first rows' answers, row by row, so that a larger share only adds rows.</summary>
    public void Replace((int[] Answers, int Levels)[] items, int rows, RandomSource random)
    {
        bool isStraight = Style is CarelessStyle.Straight or CarelessStyle.NearlyStraight;
        for (int row = 0; row < rows; row++)
        {
            double place = isStraight ? random.NextUniform() : 0;
            foreach ((int[] answers, int levels) in items.AsSpan(CarefulItems(items.Length)))
            {
                answers[row] = Level ?? Answer(levels, favourite: 1 + (int)(place * levels), random);
            }
        }
    }

    private int Answer(int levels, int favourite, RandomSource random) =>
        Style switch
        {
            CarelessStyle.Random => 1 + random.NextIndex(levels),
            CarelessStyle.Extreme => random.NextIndex(2) == 0 ? 1 : levels,
            CarelessStyle.NearlyStraight when random.NextUniform() < SlipShare =>
                favourite == 1 || (favourite < levels && random.NextIndex(2) == 0) ? favourite + 1 : favourite - 1,
            _ => favourite,
        };
}
