using System.Text.Json.Nodes;

namespace Polyserial.Native.Tests;

/// <summary>The packages' own tests run the rest of these operations.</summary>
public sealed class SweepCallTests
{
    [Fact]
    public void A_damaged_folder_is_warned_of_until_it_is_mended()
    {
        using var folder = new ScratchFolder();
        Values simulate = new() { ["design"] = "version = 2\nreps = 2\nn = [50, 60]", ["out"] = folder.Root },
            read = new() { ["dir"] = folder.Root };
        static string[] Codes(JsonNode result) => [.. result["warning_codes"].AsArray().Select(code => (string)code)];
        Assert.Empty(Codes(Call.Run("simulate", simulate)));
        File.WriteAllText(Directory.GetFiles(folder["parts"])[0], "half a file");
        Assert.Equal(["incomplete_sweep"], Codes(Call.Run("sweep", read)));
        Assert.Equal(["sweep_notice"], Codes(Call.Run("simulate", simulate)));
        Assert.Empty(Codes(Call.Run("sweep", read)));
    }
}
