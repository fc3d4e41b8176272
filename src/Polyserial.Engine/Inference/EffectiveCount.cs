namespace Polyserial.Engine.Inference;

internal static class EffectiveCount
{
    /// <summary>How many equal units these unequal ones are worth, by Kish's rule: (Σw)²/Σw².</summary>
    public static double Of(ReadOnlySpan<double> weights)
    {
        double sum = 0;
        double squares = 0;
        foreach (double weight in weights)
        {
            sum += weight;
        }

        foreach (double weight in weights)
        {
            squares += weight / sum * (weight / sum);
        }

        return 1 / squares;
    }
}
