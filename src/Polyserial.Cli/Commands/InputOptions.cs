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
    private readonly Terminal _terminal;

    public InputOptions(ToolCommand command)
    {
        command.Add(_file);
        _terminal = command.Terminal;
    }

    private enum DecimalMark
    {
        Point = '.',
        Comma = ',',
    }

    private enum Answer
    {
        Yes,
        No,
    }

    public T Load<T>(GivenFlags given, Func<Stream, string?, TableOptions, VariableOptions, T> read)
    {
        TableOptions table = ReadTable(given);
        string? argument = given.Parsed.GetValue(_file);
        string? path = argument == "-" ? null : argument;
        using Stream input = path is null ? _terminal.OpenInput() : OpenFile(path);
        BadArgument.ThrowIf(
            argument is null && !input.CanSeek && !Console.IsInputRedirected,
            "Name the data file, or pipe the data in."
        );
        return read(input, path, table, ReadVariables(given, forColumns: _terminal.Command == Scope.Matrix));
    }

    private static FileStream OpenFile(string path)
    {
        BadArgument.ThrowIf(Directory.Exists(path), $"'{path}' is a folder. Name the data file in it.");
        BadArgument.ThrowIf(
            !File.Exists(path),
            path.StartsWith('-')
                ? $"There is no option '{path}'. --help lists the options."
                : $"There is no file '{path}'. Check its name and folder."
        );

        // Shared, so that a workbook can be read while Excel has it open.
        return SharedFile.OpenRead(path);
    }

    private static char ParseDelimiter(string text) =>
        text.ToLowerInvariant() switch
        {
            "comma" => ',',
            "semicolon" => ';',
            "tab" or @"\t" => '\t',
            "space" => ' ',
            [not ('"' or '\r' or '\n')] => text[0],
            _ => throw BadArgument.Of(
                $"{Setting.Delimiter} takes comma, semicolon, tab, space or one character, not '{text}'."
            ),
        };

    private static VariableOptions ReadVariables(GivenFlags given, bool forColumns) =>
        new()
        {
            ForColumns = forColumns,
            Columns = given.Uses(Setting.Columns),
            X = given.Uses(forColumns ? Setting.Continuous : Setting.X),
            Y = given.Uses(forColumns ? Setting.Ordinal : Setting.Y),
            Covariates = given.Uses(Setting.Covariates),
            By = given.Text(Setting.By) is { } by ? [by] : [],
            Frequencies = given.Text(Setting.Frequencies),
            SamplingWeights = given.Text(Setting.SamplingWeights),
            Cluster = given.Text(Setting.Clusters),
            Imputation = given.Text(Setting.Imputation),
            Missing = given.Uses(Setting.Missing),
            Keep = given.Uses(Setting.Keep),
            FindOrder = LabelOrders.FromData,
            Levels = given.Uses(Setting.Levels),
            Merges = given.Uses(Setting.MergeLevels),
        };

    private static TableOptions ReadTable(GivenFlags given) =>
        new()
        {
            Delimiter = given.Text(Setting.Delimiter) is { } delimiter ? ParseDelimiter(delimiter) : null,
            DecimalMark = given.Choice<DecimalMark>(Setting.DecimalMark) is { } mark ? (char)mark : null,
            Encoding = given.Text(Setting.Encoding) is { } encoding ? TextDecoding.Find(encoding) : null,
            HasHeader = given.Choice<Answer>(Setting.Header) is { } answer ? answer == Answer.Yes : null,
            Skip = (int?)given.Whole(given.OptionOf(Setting.Skip), 0, int.MaxValue),
            Sheet = given.Text(Setting.Sheet),
        };
}
