using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Polyserial.Engine;
using Polyserial.Native.Input;

namespace Polyserial.Native.Tests;

/// <summary>Remedies reach each front end as data, and it words them in its own syntax.</summary>
public sealed class AdviceTests
{
    private static readonly double[] Skewed = Array.ConvertAll(Survey.Columns["x"], x => Math.Exp(x / 3));

    [Theory]
    [InlineData(null, "(transform = \"normal-scores\")")]
    [InlineData("r", "(transform = \"normal-scores\")")]
    [InlineData("python", "(transform=\"normal-scores\")")]
    public void A_warning_is_worded_for_its_host(string? host, string advice)
    {
        JsonNode fit = Call.Run("fit", Survey.Pair.With("x", Skewed).With("host", host));
        Assert.Contains(fit["warnings"].AsArray(), warning => warning.ToString().Contains(advice));
    }

    [Theory]
    [InlineData("r", "Add alpha = 0,")]
    [InlineData("python", "Add alpha=0,")]
    [InlineData("julia", "`host` must be")]
    public void An_error_is_worded_for_its_host(string host, string advice) =>
        Assert.Contains(advice, (string)Call.Run("fit", Survey.Pair.With("se", "opg").With("host", host))["error"]);

    [Theory]
    [InlineData(false,
        """Mend: na = list("a b" = c(8, 9), "c" = "n/a"), levels = list(c("01", "2"), c("\"x\\", "y"))""")]
    [InlineData(true, """Mend: na={"a b": [8, 9], "c": "n/a"}, levels=[["01", "2"], ["\"x\\", "y"]]""")]
    public void Options_to_paste_are_one_valid_call(bool isPython, string expected)
    {
        Phrase phrase = Phrase.From("Mend").WithFix(
            Remedy.Use(Setting.Missing, "8").For("a b"),
            Remedy.Use(Setting.Levels, "01", "2"),
            Remedy.Use(Setting.Missing, "9").For("a b"),
            Remedy.Use(Setting.Missing, "n/a").For("c"),
            Remedy.Use(Setting.Levels, "\"x\\", "y")
        );
        Assert.Equal(expected, new Syntax(isPython ? Language.Python : Language.R, _ => true).Word(phrase));
    }

    [Fact]
    public void The_library_gives_the_remedy_the_option_and_the_row_as_data()
    {
        int[] y = Array.ConvertAll(Survey.Columns["y"], level => (int)level);
        Warning skew = PolyserialCorrelation.Fit(Skewed, y).CodedWarnings.Single(own => own.Code == "skewed_x");
        Assert.Equal(["Transform = normal-scores", "Transform = log"],
            skew.Text.Remedies.Select(own => own.ToString()));

        FitResult infinite = PolyserialCorrelation.Fit([.. Skewed[..6], double.PositiveInfinity], y.AsSpan(..7));
        Assert.Equal([7], infinite.CodedWarnings[0].Text.Rows);

        var refusal = Assert.Throws<ArgumentException>(() => new MatrixOptions { Seed = 1 }.Validate());
        Assert.Equal([Setting.Seed, Setting.Resamples], Phrase.Of(refusal).Options);
    }

    /// <summary>A sum such as <c>$"{Setting.Seed}" + "."</c> is a plain string, which no front end can word.</summary>
    [Theory]
    [InlineData("Polyserial.Engine")]
    [InlineData("Polyserial.Data")]
    [InlineData("Polyserial.Cli")]
    [InlineData("Polyserial.Native")]
    public void No_setting_or_phrase_is_flattened_into_a_string(string assembly)
    {
        Module module = Assembly.Load(assembly).ManifestModule;
        MethodBase[] holes =
        [
            .. GenericCalls(module).Where(call => call.DeclaringType == typeof(DefaultInterpolatedStringHandler)),
        ];
        Assert.NotEmpty(holes);
        Assert.DoesNotContain(holes, hole => hole.GetGenericArguments()[0].Assembly == typeof(Phrase).Assembly);
    }

    private static List<MethodBase> GenericCalls(Module module)
    {
        const int MethodSpecs = 0x2B000000;
        List<MethodBase> calls = [];
        for (int row = 1; ; row++)
        {
            try
            {
                calls.Add(module.ResolveMethod(MethodSpecs + row));
            }
            catch (ArgumentOutOfRangeException)
            {
                return calls;
            }
            catch (Exception open) when (open is ArgumentException or BadImageFormatException)
            {
                // It depends on the type arguments of its caller.
            }
        }
    }
}
