namespace Polyserial.Engine.Simulation.Storage;

/// <summary>Consecutive repetitions of one condition: the unit that is stored, resumed and dealt to shards.</summary>
internal readonly record struct Part(int Condition, int First, int Count)
{
    /// <summary>The start of its file's name. A shorter last part that was later extended shares it.</summary>
    public string Place => $"c{Condition:D5}-r{First:D9}";

    public string Stem => $"{Place}-n{Count}";

    public override string ToString() => $"condition {Condition}, repetitions {First} to {First + Count - 1}";
}
