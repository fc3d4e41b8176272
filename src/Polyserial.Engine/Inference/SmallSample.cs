namespace Polyserial.Engine.Inference;

/// <summary>
/// A model's rule for few rows, where the sandwich is too small. The default value changes nothing. Standard errors are
/// reported without it, and Wald's interval ignores it.
/// </summary>
/// <param name="Widening">What the standard error is multiplied by, where that is above 1.</param>
/// <param name="LeastError">A standard error that does not depend on how the few rows happen to fall.</param>
/// <param name="RareRows">How many independent rows ρ rests on, where those are few; otherwise 0.</param>
internal readonly record struct SmallSample(double Widening = 1, double LeastError = 0, double RareRows = 0)
{
    public RhoInference Infer(double rho, double error, double clusters, IntervalMethod method, double confidence)
    {
        double widened = method == IntervalMethod.Wald ? error : Math.Max(error * Math.Max(Widening, 1), LeastError);
        return new(rho, widened, clusters, method, confidence);
    }
}
