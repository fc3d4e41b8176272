using static Polyserial.Engine.FitStatus;

namespace Polyserial.Engine.Tests;

/// <summary>Data sets with one fault each, and the status that every estimator gives them.</summary>
internal static class FaultyData
{
    public static readonly DataSet Clean = Data.Draw("n = 200");

    public static readonly Dictionary<string, (DataSet Data, FitStatus Status)> Cases = new()
    {
        ["one level"] = (Clean.MapY((_, _) => 3), NoVariation),
        ["constant x"] = (Clean.MapX((_, _) => 0.1), NoVariation),
        ["separation"] = (Clean.MapY((_, i) => (int)Math.Clamp(2 - Clean.X.Span[i], 0, 3)), Separation),
        ["three rows"] = (new(new[] { 1.0, 2, 3 }, new[] { 1, 2, 1 }), TooLittleData),
        ["infinite x"] = (Clean.MapX((x, i) => i == 9 ? double.NegativeInfinity : x), InvalidData),
        ["no complete rows"] = (Clean.MapX((_, _) => double.NaN), TooLittleData),
        ["y always missing"] = (new(Clean.X, Clean.MapY((_, _) => -9).Y) { MissingLevel = -9 }, TooLittleData),
        ["no rows"] = (new(default, default), TooLittleData),
        ["a level seen once"] = (Clean.MapY((y, i) => i == 0 ? 5 : 2 * y), Converged),
        ["a negative weight"] = (new(Clean.X, Clean.Y) { SamplingWeights = Clean.X }, InvalidData),
        ["fractional frequencies"] = (new(Clean.X, Clean.Y) { Frequencies = Always(0.5) }, InvalidData),
        ["frequencies of 0"] = (new(Clean.X, Clean.Y) { Frequencies = Always(0) }, TooLittleData),
        ["two kinds of weight"] = (
            new(Clean.X, Clean.Y) { Frequencies = Always(1), SamplingWeights = Always(1) },
            InvalidData
        ),
        ["a level without a score"] = (
            new(Clean.X, Clean.Y)
            {
                Scores = new Dictionary<int, double> { [1] = 0, [2] = 1 },
            },
            InvalidData
        ),
        ["y with too many levels"] = (Data.Draw().MapY((_, i) => i), InvalidData),
        ["x too small to square"] = (Clean.MapX((x, _) => 1e-200 * x), InvalidData),
        ["x too large to square"] = (Clean.MapX((x, _) => 1e200 * x), InvalidData),
    };

    public static IEnumerable<DataSet> EachThenClean => Cases.Values.SelectMany(each => new[] { each.Data, Clean });

    private static ReadOnlyMemory<double> Always(double value) => Clean.MapX((_, _) => value).X;
}
