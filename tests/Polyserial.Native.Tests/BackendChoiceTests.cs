using System.Text.Json.Nodes;
using Polyserial.Native.Input;

namespace Polyserial.Native.Tests;

/// <summary>It poses as a forked child, which every other test would notice, so it runs alone.</summary>
[CollectionDefinition(nameof(BackendChoiceTests), DisableParallelization = true)]
[Collection(nameof(BackendChoiceTests))]
public sealed class BackendChoiceTests
{
    [Theory]
    [InlineData("many", "xs", "ys")]
    [InlineData("bootstrap", "x", "y")]
    public void A_forked_child_uses_simd_and_says_so_if_a_GPU_was_asked_for(string operation, string x, string y)
    {
        Values usual = new() { [x] = Survey.Columns["x"], [y] = Survey.Columns["y"] };
        usual = operation == "many" ? usual : usual.With("resamples", 200.0);
        Values onCard = usual.With("device", "cuda:99");
        Assert.Equal("input", (string)Call.Run(operation, onCard)["kind"]);
        Host.IsForked = true;
        try
        {
            Assert.DoesNotContain("gpu_not_used", Codes(Call.Run(operation, usual)));
            Assert.Contains("gpu_not_used", Codes(Call.Run(operation, onCard)));
        }
        finally
        {
            Host.IsForked = false;
        }
    }

    private static string Codes(JsonNode result) => result["warning_codes"].ToJsonString();
}
