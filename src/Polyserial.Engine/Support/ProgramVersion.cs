using System.Reflection;

namespace Polyserial.Engine.Support;

internal static class ProgramVersion
{
    public static string Current =>
        typeof(ProgramVersion)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;
}
