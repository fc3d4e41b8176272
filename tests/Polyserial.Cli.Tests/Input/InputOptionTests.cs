namespace Polyserial.Cli.Tests.Input;

public sealed class InputOptionTests
{
    [Fact]
    public void A_file_is_read_by_its_content_and_not_its_name()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("data.xlsx", File.ReadAllText(Repository.Survey));
        Assert.Contains("-0.42759", Tool.Run("fit", path, "--x", "stress", "--y", "sleep").Out);
        Assert.Contains("is a folder", Tool.Run("fit", folder.Root).Error);
        Assert.Contains("no file", Tool.Run("fit", folder["lost"]).Error);
        Assert.Contains("no option", Tool.Run("fit", "--levles").Error);
    }

    [Fact]
    public void The_options_of_a_dialect_reach_the_reader()
    {
        const string Table = "a/b/c\n1.000/1\n2.000/2\n3.000/1\n4.000/9\n6.000/2\n4.000/1\n1.000/2\n5.000/1\n2.000/2\n";
        string options = "--skip 1 --header no --delimiter / --decimal comma --encoding cp1252 --na 9 --x V1 --y V2";
        var run = Tool.Pipe(Table, ["fit", "-", "--alpha", "0", "--format", "json", .. options.Split(' ')]);
        Assert.Equal(3000, run.Fits[0].GetProperty("mu").GetDouble(), 6);
    }
}
