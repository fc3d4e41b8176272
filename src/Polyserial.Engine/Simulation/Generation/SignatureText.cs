using System.Globalization;

namespace Polyserial.Engine.Simulation.Generation;

/// <summary>How signatures spell numbers. Stored sweeps and their draws depend on it, so it never changes.</summary>
internal static class SignatureText
{
    /// <summary>The shortest text that reads back as the same number, with −0 as 0.</summary>
    public static string Numbers(IEnumerable<double> numbers, string separator) =>
        string.Join(separator, numbers.Select(number => (number + 0.0).ToString(CultureInfo.InvariantCulture)));
}
