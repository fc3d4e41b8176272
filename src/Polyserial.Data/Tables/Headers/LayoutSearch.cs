namespace Polyserial.Data.Tables.Headers;

/// <summary>The column names of a text file or sheet, and where its data starts.</summary>
/// <param name="Names">One for each column; empty where the file gives none.</param>
/// <param name="FirstDataRow">An index into the preview.</param>
/// <param name="LeastCells">How many cells a row of text must have.</param>
internal sealed record TableLayout(string[] Names, int FirstDataRow, int LeastCells);

/// <summary>Works out a table's layout from its first rows, and warns of each row whose part was not evident.</summary>
internal sealed class LayoutSearch(
    List<PreviewRow> rows,
    char? delimiter,
    TableOptions options,
    List<Warning> warnings
)
{
    private const int MostSubheadings = 2;

    private readonly HeaderSearch _search = new(rows);

    public TableLayout Find()
    {
        int top = options.Skip is null ? Math.Max(0, rows.FindIndex(row => !_search.IsTitle(row))) : 0;
        int header = options.HasHeader == false ? -1 : FindHeader(top);
        bool hasTwoRows = header >= 0 && TwoRowHeader.StartsAt(header, rows, _search);
        if (header > 0 && !hasTwoRows && TwoRowHeader.StartsAt(header - 1, rows, _search))
        {
            header--;
            hasTwoRows = true;
        }

        hasTwoRows = hasTwoRows || (header >= 0 && HasNumberedItems(header));
        top = header < 0 ? top : header;
        if (top > 0)
        {
            warnings.Add(
                "lines_above_header",
                $"The table is taken to start on {Place(top)}, below {Show(0)}. "
                    + $"If it starts elsewhere, use {Setting.Skip}."
            );
        }

        return header < 0 ? WithoutHeader(top) : WithHeader(header, hasTwoRows);
    }

    private static Remedy Header(string answer) => Remedy.Use(Setting.Header, answer);

    private static bool IsDigits(PreviewRow row, int column) => !row.Text(column).ContainsAnyExceptInRange('0', '9');

    private int FindHeader(int top)
    {
        int header = _search.FindHeader(options.ExpectedNames);
        if (header < 0 ? options.HasHeader == true : header > 0 && options.Skip is not null)
        {
            return top;
        }

        bool isNumeric = header < 0 && _search.IsHeaderOfNumbers(rows[top], options.ExpectedNames);
        header = isNumeric ? top : header;
        if (options.HasHeader is null && header >= 0 && (isNumeric || _search.CouldBeData(header)))
        {
            warnings.Add(
                "doubtful_header",
                $"The column names are taken from {Place(header)}, {Show(header)}, which could also be data. "
                    + $"Add {Header("yes")} or {Header("no")} to settle it."
            );
        }

        return header;
    }

    private bool HasNumberedItems(int header)
    {
        if (options.HasHeader == true || header + 2 >= rows.Count)
        {
            return false;
        }

        // Either sign alone leaves a doubt.
        bool countsItems = TwoRowHeader.CountsItems(rows[header], rows[header + 1]);
        bool standsOut =
            (countsItems || TwoRowHeader.NumbersColumns(rows[header + 1])) && _search.StandsOut(header + 1);
        if (countsItems == standsOut)
        {
            return countsItems;
        }

        Phrase doubt =
            $"Read {Place(header + 1)}, {Show(header + 1)}, as data, though it could number the columns or "
            + $"items above it. If it does, delete it and name each column. If it is data, add";
        warnings.Add("doubtful_header", doubt.WithFix(Header("yes")));
        return false;
    }

    private TableLayout WithoutHeader(int top)
    {
        if (options.HasHeader is null)
        {
            warnings.Add(
                "no_header",
                $"No header was found, so {Place(top)} is read as data and the columns are named V1, V2 and so on. "
                    + $"Add {Header("no")} or {Header("yes")} to settle it."
            );
        }

        int width = Math.Max(_search.UsualCount, delimiter is null ? rows.Max(row => row.Count) : 0);
        int extent = Math.Min(width, rows.Skip(top).Max(row => row.Extent));
        return new TableLayout([.. Enumerable.Repeat("", width)], top, extent);
    }

    private TableLayout WithHeader(int header, bool hasTwoRows)
    {
        int first = header + (hasTwoRows ? 2 : 1);
        if (hasTwoRows)
        {
            warnings.Add(
                "two_row_header",
                $"Read {Place(header + 1)}, {Show(header + 1)}, as the second row of the header. "
                    + $"Columns are named 'question{NameParts.Joint}item', and either half will do where it is unique."
            );
        }

        for (; first <= header + MostSubheadings && first + 1 < rows.Count && _search.IsSubheading(first); first++)
        {
            warnings.Add("header_row_left_out", $"Left out {Place(first)}, {Show(first)}, as part of the header.");
        }

        List<string> names = hasTwoRows ? TwoRowHeader.Names(rows[header], rows[header + 1]) : NamesIn(rows[header]);
        if (delimiter is not null && HasRowNames(names.Count, rows[first..].FindAll(row => row.Filled > 0)))
        {
            names.Insert(0, "");
        }

        return new TableLayout([.. names], first, names.FindLastIndex(name => name.Length > 0) + 1);
    }

    private List<string> NamesIn(PreviewRow header)
    {
        List<string> names = [.. Enumerable.Range(0, header.Count).Select(header.Display)];

        // NumPy writes its header as a comment, but "# of children" is a name.
        if (names[0] == "#" && names.Count == _search.UsualCount + 1)
        {
            names.RemoveAt(0);
        }
        else if (names[0] is ['#', ' ', ..] and not ['#', ' ', 'o', 'f', ' ', ..])
        {
            names[0] = names[0][2..];
        }

        return names;
    }

    /// <summary>R gives the column of row names no name, and no delimiter either.</summary>
    private bool HasRowNames(int nameCount, List<PreviewRow> data)
    {
        bool isPossible =
            data.TrueForAll(row => row.Count == nameCount + 1 && !row.IsEmpty(0))
            && data.Exists(row => !row.IsEmpty(nameCount))
            && data.DistinctBy(row => row.Display(0)).Count() == data.Count;
        if (
            !isPossible
            || data.Index()
                .All(entry => entry.Item.StartsQuoted || entry.Item.Display(0) == NumberText.Format(entry.Index + 1))
        )
        {
            return isPossible;
        }

        // 1234,5,2 under x,y may as well be a decimal comma, and is refused as a row that is too long.
        if (delimiter == ',' && data.TrueForAll(row => row.Kind(0) == CellKind.Number && IsDigits(row, 1)))
        {
            return false;
        }

        warnings.Add("row_names", "The header is one name short, so column 1 is read as row names.");
        return true;
    }

    private string Place(int row) => $"{(delimiter is null ? "sheet row" : "line")} {rows[row].Line}";

    private string Show(int row) =>
        Labels.Quote(string.Join(' ', Enumerable.Range(0, rows[row].Extent).Select(rows[row].Display)).Trim());
}
