using CsCheck;

namespace Polyserial.Data.Tests;

internal static class SeededCases
{
    /// <summary>The same cases in every run. CsCheck's Sample takes only its first case from a seed.</summary>
    public static IEnumerable<T> Seeded<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 2026);
        return Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _));
    }
}
