using System.Text.Json;

namespace Polyserial.Cli.Tests;

internal static class JsonFields
{
    public static double Number(this JsonElement json, string name) => json.GetProperty(name).GetDouble();

    public static string Text(this JsonElement json, string name) => json.GetProperty(name).GetString();

    public static JsonElement[] List(this JsonElement json, string name) =>
        [.. json.GetProperty(name).EnumerateArray()];

    public static double[] Numbers(this JsonElement json, string name) =>
        [.. json.List(name).Select(item => item.GetDouble())];

    public static void AssertHas(this JsonElement json, string names) =>
        Assert.Empty(names.Split(' ').Except(json.EnumerateObject().Select(field => field.Name)));
}
