namespace Polyserial.Kernels.Grids;

/// <summary>
/// The fixed rules for the integral over z, by |β|. The integrand turns within 1/|β| of each cut, so a steeper slope
/// takes a finer Hermite rule, and the steepest take Legendre panels around the cuts. Each rung holds the integral and
/// its derivatives to 3e-12 of their scale, for α in [0, 2] and thresholds within ±3.
/// </summary>
internal static class Ladder
{
    public const int PanelNodes = 48;

    /// <summary>A rung still gives seven digits at this multiple of the slope that it holds to twelve.</summary>
    public const double RoughReach = 1.6;

    /// <summary>Beyond this slope no sum is rough, because the tail polynomials could overflow a float.</summary>
    public const double SteepestRoughBeta = 10;

    private static readonly (double Steepest, int Order, int Kept)[] HermiteRungs =
    [
        (0.50, 16, 16),
        (0.84, 26, 24),
        (1.16, 42, 32),
        (1.46, 62, 40),
        (1.74, 84, 48),
        (2.28, 148, 64),
        (2.74, 224, 80),
        (3.24, 330, 96),
    ];

    private static readonly Rule?[] Rules = new Rule?[HermiteRungs.Length + 1];

    public static int PanelRung => HermiteRungs.Length;

    public static int RungFor(double beta)
    {
        int rung = 0;
        while (rung < PanelRung && Math.Abs(beta) > HermiteRungs[rung].Steepest)
        {
            rung++;
        }

        return rung;
    }

    public static double SteepestOf(int rung) => rung < PanelRung ? HermiteRungs[rung].Steepest : double.MaxValue;

    public static Rule RuleOf(int rung) =>
        Rules[rung] ??=
            rung == PanelRung
                ? Rule.Legendre(PanelNodes)
                : Rule.Hermite(HermiteRungs[rung].Order, HermiteRungs[rung].Kept);
}
