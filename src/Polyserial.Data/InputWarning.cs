namespace Polyserial.Data;

/// <summary>Something about a file that may change a result.</summary>
/// <param name="Code">Its kind, in snake_case. Scripts depend on these, and docs/input.md lists them.</param>
/// <param name="Message">The evidence and the next step.</param>
internal sealed record InputWarning(string Code, string Message);

internal static class InputWarnings
{
    public static void Add(this List<InputWarning> warnings, string code, string message) =>
        warnings.Add(new InputWarning(code, message));
}
