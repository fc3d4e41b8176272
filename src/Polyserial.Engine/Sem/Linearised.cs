using Polyserial.Engine.Inference;

namespace Polyserial.Engine.Sem;

/// <summary>
/// An estimate, and its influence as a sum of those of fitted parameters. Arithmetic on it is the delta method.
/// </summary>
internal readonly record struct Linearised(double Value, (PairInfluence Influence, double Factor)[] Terms)
{
    public static implicit operator Linearised(double constant) => new(constant, []);

    public static Linearised operator +(Linearised a, Linearised b) => Chain(a.Value + b.Value, a, 1, b, 1);

    public static Linearised operator -(Linearised a, Linearised b) => Chain(a.Value - b.Value, a, 1, b, -1);

    public static Linearised operator *(Linearised a, Linearised b) => Chain(a.Value * b.Value, a, b.Value, b, a.Value);

    public static Linearised Of(double value, PairInfluence influence) => new(value, [(influence, 1)]);

    public static Linearised Dot(IEnumerable<Linearised> left, IEnumerable<Linearised> right) =>
        left.Zip(right).Aggregate((Linearised)0, (sum, both) => sum + (both.First * both.Second));

    public Linearised Exp() => Chain(Math.Exp(Value), this, Math.Exp(Value), 0, 0);

    public Linearised Pow(double power) =>
        Chain(Math.Pow(Value, power), this, power * Math.Pow(Value, power - 1), 0, 0);

    private static Linearised Chain(double value, Linearised a, double alongA, Linearised b, double alongB)
    {
        var terms = new List<(PairInfluence Influence, double Factor)>(a.Terms.Length + b.Terms.Length);
        foreach ((PairInfluence influence, double factor) in a.Terms)
        {
            terms.Add((influence, alongA * factor));
        }

        foreach ((PairInfluence influence, double factor) in b.Terms)
        {
            int known = Array.FindIndex(a.Terms, term => term.Influence == influence);
            if (known < 0)
            {
                terms.Add((influence, alongB * factor));
            }
            else
            {
                terms[known] = (influence, terms[known].Factor + (alongB * factor));
            }
        }

        return new(value, [.. terms]);
    }
}

/// <summary>An influence that is kept for each of the sample's rows, with NaN where one is not used.</summary>
internal sealed class StoredInfluence(double[] byRow, double total, double ownVariance = 0) : PairInfluence(total)
{
    public override double OwnVariance => ownVariance;

    public override void Write(ReadOnlySpan<int> rows, Span<double> values)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            values[i] = byRow[rows[i]];
        }
    }
}
