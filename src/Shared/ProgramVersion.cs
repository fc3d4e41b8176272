using System.Reflection;

namespace Polyserial.Shared;

internal static class ProgramVersion
{
    public static string Current =>
        typeof(ProgramVersion)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;

    /// <summary>A version without its commit.</summary>
    public static string Release(string version) => version.Split('+')[0];
}
