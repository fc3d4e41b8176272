using System.CommandLine;
using Polyserial.Data.Tables;
using Polyserial.Data.Tables.Text;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Commands;

/// <summary>The input file, which of its columns to use, and how to read it.</summary>
internal sealed class InputOptions
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "The data: CSV or other text, xlsx, xls or Parquet, also gzipped. Use - or a pipe for stdin.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string[]> _levels = Repeatable(
        "--levels",
        "LOW,...,HIGH",
        @"The levels of y in order; \, is a comma within one. Repeat for other scales."
    );

    private readonly Option<string[]> _merges = Repeatable(
        "--merge-levels",
        "A,B",
        "Neighbouring levels of y to count as one. Repeat to merge others."
    );

    private readonly Option<string[]> _missing = Repeatable(
        "--na",
        "[COL=]CODE,...",
        "More values that mean missing: -99,999 in every column, or age=999 in one."
    );

    private readonly TextOption _by = new("--by", "COL", "Analyse each group of this column apart.");
    private readonly TextOption _frequencies = new("--freq", "COL", "How often each row was observed.");
    private readonly TextOption _weights = new("--sampling-weights", "COL", "Each row's survey weight.");
    private readonly TextOption _cluster = new("--cluster", "COL", "The cluster that each row belongs to.");

    private readonly TextOption _sheet = new(
        "--sheet",
        "NAME|N",
        "The sheet of a workbook. Default: the first with a table."
    );

    private readonly TextOption _delimiter = new(
        "--delimiter",
        "comma|semicolon|tab|space|CHAR",
        "What separates cells. Default: detected."
    );

    private readonly ChoiceOption<DecimalMark> _decimal = new(
        "--decimal",
        "The decimal mark. Default: detected.",
        "point|comma"
    );

    private readonly TextOption _encoding = new(
        "--encoding",
        "NAME",
        "The text encoding, as in cp1251. Default: detected."
    );

    private readonly ChoiceOption<Answer> _header = new(
        "--header",
        "Whether the table starts with column names. Default: detected.",
        "yes|no"
    );

    private readonly TextOption _skip = new("--skip", "N", "How many lines are above the table. Default: detected.");

    private enum DecimalMark
    {
        Point,
        Comma,
    }

    private enum Answer
    {
        Yes,
        No,
    }

    private Option<string[]> X { get; init; } =
        Repeatable("--x", "COL[,COL]", "The continuous columns. Default: all that look continuous.");

    private Option<string[]> Y { get; init; } =
        Repeatable("--y", "COL[,COL]", "The ordinal columns. Default: all that look ordinal.");

    private Option<string[]>? Columns { get; init; }

    /// <summary>The options of a command that calls <see cref="LoadColumns"/>.</summary>
    public static InputOptions ForColumns() =>
        new()
        {
            Columns = Repeatable(
                "--columns",
                "COL[,COL]",
                "The columns, in order. Default: all that look continuous or ordinal."
            ),
            X = Repeatable("--continuous", "COL[,COL]", "Columns to treat as continuous, whatever they look like."),
            Y = Repeatable("--ordinal", "COL[,COL]", "Columns to treat as ordinal, whatever they look like."),
        };

    public void AddTo(Command command)
    {
        command.Add(_file);
        Option[] options =
        [
            .. Columns is null ? [X, Y] : new[] { Columns, Y, X },
            _by,
            _levels,
            _merges,
            _frequencies,
            _weights,
            _cluster,
            _missing,
            _sheet,
            _delimiter,
            _decimal,
            _encoding,
            _header,
            _skip,
        ];
        foreach (Option option in options)
        {
            command.Add(option);
        }
    }

    public LoadedInput Load(ParseResult parsed, Terminal terminal) => Load(parsed, terminal, LoadedInput.Read);

    public LoadedColumns LoadColumns(ParseResult parsed, Terminal terminal) =>
        Load(parsed, terminal, LoadedColumns.Read);

    private static Option<string[]> Repeatable(string name, string helpName, string description) =>
        new(name)
        {
            HelpName = helpName,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
        };

    private static FileStream OpenFile(string path) =>
        Directory.Exists(path) ? throw new UsageException($"'{path}' is a folder. Name the data file in it.")
        // Shared, so that a workbook can be read while Excel has it open.
        : File.Exists(path) ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
        : throw new UsageException(
            path.StartsWith('-')
                ? $"There is no option '{path}'. --help lists the options."
                : $"There is no file '{path}'. Check its name and folder."
        );

    private static char ParseDelimiter(string text) =>
        text.ToLowerInvariant() switch
        {
            "comma" => ',',
            "semicolon" => ';',
            "tab" or @"\t" => '\t',
            "space" => ' ',
            [not ('"' or '\r' or '\n')] => text[0],
            _ => throw new UsageException(
                $"--delimiter takes comma, semicolon, tab, space or one character, not '{text}'."
            ),
        };

    private T Load<T>(
        ParseResult parsed,
        Terminal terminal,
        Func<Stream, string?, TableOptions, VariableOptions, T> read
    )
    {
        TableOptions table = ReadTable(parsed);
        string? argument = parsed.GetValue(_file);
        string? path = argument == "-" ? null : argument;
        using Stream input = path is null ? terminal.OpenInput() : OpenFile(path);
        return argument is null && !input.CanSeek && !Console.IsInputRedirected
            ? throw new UsageException("Name the data file, or pipe the data in.")
            : read(input, path, table, ReadVariables(parsed));
    }

    private VariableOptions ReadVariables(ParseResult parsed) =>
        new()
        {
            ForColumns = Columns is not null,
            Columns = (Columns is null ? null : parsed.GetValue(Columns)) ?? [],
            X = parsed.GetValue(X) ?? [],
            Y = parsed.GetValue(Y) ?? [],
            By = parsed.GetValue(_by),
            Frequencies = parsed.GetValue(_frequencies),
            SamplingWeights = parsed.GetValue(_weights),
            Cluster = parsed.GetValue(_cluster),
            Missing = parsed.GetValue(_missing) ?? [],
            Levels = parsed.GetValue(_levels) ?? [],
            Merges = parsed.GetValue(_merges) ?? [],
        };

    private TableOptions ReadTable(ParseResult parsed) =>
        new()
        {
            Delimiter = parsed.GetValue(_delimiter) is { } delimiter ? ParseDelimiter(delimiter) : null,
            DecimalMark = _decimal.Read(parsed) is { } mark
                ? mark == DecimalMark.Point
                    ? '.'
                    : ','
                : null,
            Encoding = parsed.GetValue(_encoding) is { } encoding ? TextDecoding.Find(encoding) : null,
            HasHeader = _header.Read(parsed) is { } answer ? answer == Answer.Yes : null,
            Skip = (int?)parsed.GetInteger(_skip, 0, int.MaxValue),
            Sheet = parsed.GetValue(_sheet),
        };
}
