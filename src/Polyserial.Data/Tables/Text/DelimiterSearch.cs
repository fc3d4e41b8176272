namespace Polyserial.Data.Tables.Text;

/// <summary>Finds the delimiter by trying each on the first rows.</summary>
internal static class DelimiterSearch
{
    private const int SampleRows = 60;

    // Commas also occur within numbers, so they lose a tie.
    private const string Candidates = "\t;|,";

    public static DelimitedReader Open(TextWindow window, TableOptions options)
    {
        for (int line = 0; line < options.Skip && !window.PeekLine().IsEmpty; line++)
        {
            window.SkipLine();
        }

        while (window.PeekLine() is { IsEmpty: false } line && line.IsWhiteSpace())
        {
            window.SkipLine();
        }

        char? announced = TakeSepLine(window);
        return new DelimitedReader(window, options.Delimiter ?? announced ?? Detect(Sample(window)));
    }

    /// <summary>Excel's <c>sep=;</c>, which it pads with delimiters when it saves the file again.</summary>
    private static char? TakeSepLine(TextWindow window)
    {
        ReadOnlySpan<char> line = window.PeekLine().TrimEnd("\r\n").Trim('"');
        if (
            line.Length < 5
            || !line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            || line[5..].ContainsAnyExcept(line[4], ' ')
        )
        {
            return null;
        }

        char delimiter = line[4];
        window.SkipLine();
        return delimiter;
    }

    private static string Sample(TextWindow window)
    {
        while (
            !window.IsFinal
            && window.Unread.Length < Limits.RowLength / 4
            && TextWindow.CountLineEnds(window.Unread) < SampleRows
        )
        {
            window.Extend();
        }

        ReadOnlySpan<char> text = window.Unread;
        int end = text.LastIndexOfAny('\r', '\n');
        return (window.IsFinal || end < 0 ? text : text[..end]).ToString();
    }

    private static char Detect(string sample)
    {
        var best = new Trial(',', false, 0, false);
        foreach (char candidate in Candidates)
        {
            if (
                sample.Contains(candidate)
                && Try(sample, candidate) is var trial
                && (trial.IsSteady == best.IsSteady ? trial.Agreement > best.Agreement : trial.IsSteady)
            )
            {
                best = trial;
            }
        }

        if (best is { IsSteady: true, Delimiter: not ',' })
        {
            return best.Delimiter;
        }

        Trial spaces = Try(sample, ' ');
        bool spacesWin = !best.IsSteady
            ? spaces.Agreement > best.Agreement
            : spaces is { IsSteady: true, HasStrayCommas: false } && spaces.Agreement >= best.Agreement;
        return spacesWin ? ' ' : best.Delimiter;
    }

    private static Trial Try(string sample, char delimiter)
    {
        var reader = new DelimitedReader(new TextWindow(new StringReader(sample), 1 << 12), delimiter, isTrial: true);
        var counts = new List<int>();
        var countsWithCommas = new List<int>();
        try
        {
            while (counts.Count < SampleRows && reader.Next())
            {
                counts.Add(reader.Count);
                if (delimiter == ' ' && HasStrayComma(reader))
                {
                    countsWithCommas.Add(reader.Count);
                }
            }
        }
        catch (InputException)
        {
            // The sample may end within a quoted cell. A real fault is met again, and reported, when reading.
            counts.Add(0);
        }

        List<int> body = counts[(counts.Count / 2)..];
        body.Sort();
        int usual = body.Count > 0 ? body[body.Count / 2] : 0;
        if (usual < 2)
        {
            return new Trial(delimiter, false, 0, false);
        }

        // R leaves the column of row names out of the header.
        int agreeing = counts.FindAll(count => count == usual).Count + (usual > 2 && counts[0] == usual - 1 ? 1 : 0);
        bool isSteady = body.FindAll(count => count == usual).Count >= 0.9 * body.Count;
        return new Trial(delimiter, isSteady, (double)agreeing / counts.Count, countsWithCommas.Contains(usual));
    }

    /// <summary>Whether a comma is neither quoted nor within a number, and so more likely separates cells.</summary>
    private static bool HasStrayComma(Row row)
    {
        for (int column = 0; column < row.Count; column++)
        {
            ReadOnlySpan<char> text = row.Text(column);
            if (
                text.Contains(',')
                && !row.IsQuoted(column)
                && (text[^1] == ',' || NumberText.Parse(text, out _) == NumberShape.NotANumber)
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Steady: the later rows have equally many cells. Agreement: the share of all rows that do.</summary>
    private sealed record Trial(char Delimiter, bool IsSteady, double Agreement, bool HasStrayCommas);
}
