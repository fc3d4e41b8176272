namespace Polyserial.Data.Tables;

/// <summary>The column names of a text file or sheet, and where its data starts.</summary>
/// <param name="Names">One for each column; empty where the file gives none.</param>
/// <param name="FirstDataRow">An index into the preview.</param>
/// <param name="LeastCells">How many cells a row of text must have.</param>
internal sealed record TableLayout(string[] Names, int FirstDataRow, int LeastCells)
{
    private const int MostSubheadings = 2;

    public static TableLayout Detect(
        List<PreviewRow> rows,
        char? delimiter,
        TableOptions options,
        List<InputWarning> warnings
    )
    {
        bool isText = delimiter is not null;
        string unit = isText ? "line" : "sheet row";
        var search = new HeaderSearch(rows);
        int top = options.Skip is null ? Math.Max(0, rows.FindIndex(row => !search.IsTitle(row))) : 0;
        int header = options.HasHeader == false ? -1 : search.FindHeader(options.ExpectedNames);
        if ((header < 0 && options.HasHeader == true) || (header > 0 && options.Skip is not null))
        {
            header = top;
        }

        top = header < 0 ? top : header;
        if (top > 0)
        {
            warnings.Add(
                "lines_above_header",
                $"The table is taken to start on {unit} {rows[top].Line}, below {Show(rows[0])}. "
                    + "If it starts elsewhere, use --skip."
            );
        }

        if (header < 0)
        {
            if (options.HasHeader is null)
            {
                warnings.Add(
                    "no_header",
                    $"No header was found, so {unit} {rows[top].Line} is read as data and the columns are "
                        + "named V1, V2 and so on. Settle it with --header no or --header yes."
                );
            }

            int width = Math.Max(search.UsualCount, isText ? 0 : rows.Max(row => row.Count));
            int extent = Math.Min(width, rows.Skip(top).Max(row => row.Extent));
            return new TableLayout([.. Enumerable.Repeat("", width)], top, extent);
        }

        int first = header + 1;
        for (; first <= header + MostSubheadings && first + 1 < rows.Count && search.IsSubheading(first); first++)
        {
            warnings.Add("header_row_left_out", $"Left out {unit} {rows[first].Line}, {Show(rows[first])}, as part of the header.");
        }

        List<string> names = NamesIn(rows[header], search.UsualCount);
        List<PreviewRow> data = rows[first..].FindAll(row => row.Filled > 0);
        if (isText && HasRowNames(names.Count, data))
        {
            bool isCertain = data.Select((row, i) => row.StartsQuoted || row.Display(0) == NumberText.Format(i + 1))
                .All(isRowName => isRowName);

            // 1234,5,2 under x,y may as well be a decimal comma, and is refused as a row that is too long.
            if (
                isCertain
                || delimiter != ','
                || data.Exists(row => row.Kind(0) != CellKind.Number || !IsDigits(row, 1))
            )
            {
                names.Insert(0, "");
                if (!isCertain)
                {
                    warnings.Add("row_names", "The header is one name short, so column 1 is read as row names.");
                }
            }
        }

        int least = names.FindLastIndex(name => name.Length > 0) + 1;
        return new TableLayout([.. names], first, least);
    }

    private static List<string> NamesIn(PreviewRow header, int usualCount)
    {
        List<string> names = [.. Enumerable.Range(0, header.Count).Select(header.Display)];

        // NumPy writes its header as a comment, but "# of children" is a name.
        if (names[0] == "#" && names.Count == usualCount + 1)
        {
            names.RemoveAt(0);
        }
        else if (names[0] is ['#', ' ', ..] and not ['#', ' ', 'o', 'f', ' ', ..])
        {
            names[0] = names[0][2..];
        }

        return names;
    }

    private static bool HasRowNames(int nameCount, List<PreviewRow> data) =>
        data.TrueForAll(row => row.Count == nameCount + 1 && !row.IsEmpty(0))
        && data.Exists(row => !row.IsEmpty(nameCount))
        && data.DistinctBy(row => row.Display(0)).Count() == data.Count;

    private static bool IsDigits(PreviewRow row, int column) => !row.Text(column).ContainsAnyExceptInRange('0', '9');

    private static string Show(PreviewRow row) =>
        Labels.Quote(string.Join(' ', Enumerable.Range(0, row.Extent).Select(row.Display)).Trim());
}
