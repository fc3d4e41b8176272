namespace Polyserial.Tests;

internal static class Repository
{
    public const string Satisfaction = "very low,low,medium,high,very high";

    public static string Root { get; } = Find(AppContext.BaseDirectory);

    public static string Survey => Path.Combine(Root, "examples", "survey.csv");

    private static string Find(string folder) =>
        File.Exists(Path.Combine(folder, "Polyserial.Accelerated.sln")) ? folder : Find(Path.GetDirectoryName(folder));
}
