using Polyserial.Engine.Simulation;

namespace Polyserial.Operations.Sweeps;

/// <summary>Finds a design by a preset's name, a file, or a sweep's folder.</summary>
internal static class DesignSource
{
    private const int LargestFile = 1 << 20;

    public static SimulationDesign Load(string source)
    {
        if (SimulationDesign.PresetNames.Contains(source))
        {
            return SimulationDesign.Preset(source);
        }

        if (Directory.Exists(source))
        {
            return Sweep.ReadDesign(source);
        }

        BadArgument.ThrowIf(
            !File.Exists(source),
            $"'{source}' is no file and no preset. The presets are: {string.Join(", ", SimulationDesign.PresetNames)}."
        );
        BadArgument.ThrowIf(
            new FileInfo(source).Length > LargestFile,
            $"'{source}' is too large to be a design. Name a TOML file, or a preset."
        );

        // What a comment's bytes stand for does not matter.
        string text = File.ReadAllText(source);
        BadArgument.ThrowIf(
            text.Split('\n').Any(line => line.Split('#')[0].AsSpan().ContainsAny('\ufffd', '\0')),
            $"'{source}' is not UTF-8. Save it as UTF-8."
        );
        return SimulationDesign.Parse(text);
    }
}
