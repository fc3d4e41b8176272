using Polyserial.Shared;

namespace Polyserial.Cli.Formatting;

/// <summary>Blocks of text with an empty line between them.</summary>
internal sealed class TextPage(TextWriter output)
{
    private bool _started;

    public void Add(IEnumerable<string> lines)
    {
        foreach ((int index, string line) in lines.Index())
        {
            if (index == 0)
            {
                Separate();
            }

            WriteLine(line);
        }
    }

    public void Add(TextTable table, string? title = null)
    {
        Separate();
        if (title is not null)
        {
            WriteLine(title);
        }

        table.Write(output);
    }

    private void WriteLine(string text) =>
        Screen
            .Wrap(Printable.Escape(text), text.Length > Screen.LeastWidth ? Screen.OutputWidth : int.MaxValue)
            .ForEach(output.WriteLine);

    private void Separate()
    {
        if (_started)
        {
            output.WriteLine();
        }

        _started = true;
    }
}
