namespace Polyserial.Bench;

/// <summary>Makes a static method a command. It takes nothing, or the arguments after the command's name.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class BenchCommandAttribute(string name, string summary) : Attribute
{
    public string Name => name;

    public string Summary => summary;
}
