using Polyserial.Engine.Numerics;

namespace Polyserial.Engine.Inference;

internal static class RhoInterval
{
    public static Interval Around(double rho, double standardError, IntervalMethod method, double confidence)
    {
        double margin = -Normal.Quantile(0.5 * (1 - confidence)) * standardError;
        if (method == IntervalMethod.Wald)
        {
            return new(rho - margin, rho + margin);
        }

        double z = Math.Atanh(rho),
            zMargin = margin / (1 - (rho * rho));
        return new(Math.Tanh(z - zMargin), Math.Tanh(z + zMargin));
    }
}
