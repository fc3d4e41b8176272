using Polyserial.Data.Tables.Formats;
using Polyserial.Data.Tables.Text;
using Polyserial.Data.Tables.Workbooks;

namespace Polyserial.Data.Tables;

/// <summary>Opens a stream as a table of whichever format its first bytes show, whatever the file is called.</summary>
internal sealed class TableFile(Stream input, TableOptions options, List<Warning> warnings) : IDisposable
{
    private readonly Stack<IDisposable> _opened = [];

    public Table Open()
    {
        PeekedStream stream = Keep(new PeekedStream(input));
        bool isPacked = Signatures.Detect(stream.Head) == FileFormat.Gzip;
        if (isPacked)
        {
            stream = Keep(new PeekedStream(Keep(new GzipContent(stream))));
        }

        return Signatures.Detect(stream.Head) switch
        {
            FileFormat.Text => OpenText(stream, new SizeForecast(input, isPacked)),
            FileFormat.Excel => OpenExcel(stream),
            FileFormat.Parquet => OpenParquet(stream),
            _ => throw new InputException("The input is gzipped twice. Unpack it once with gunzip."),
        };
    }

    public void Dispose()
    {
        while (_opened.TryPop(out IDisposable? opened))
        {
            opened.Dispose();
        }
    }

    private GridTable OpenText(PeekedStream stream, SizeForecast forecast)
    {
        Refuse(options.Sheet, Setting.Sheet, "a text file");
        StreamReader text = Keep(TextDecoding.Open(stream, options.Encoding));
        var window = new TextWindow(text);
        window.Extend();
        TextDecoding.Check(window.Unread, text.CurrentEncoding, options.Encoding);
        return new GridTable(DelimiterSearch.Open(window, options), options, warnings) { Forecast = forecast };
    }

    // Each format has a method of its own, so that only its own library is loaded.
    private GridTable OpenExcel(PeekedStream stream)
    {
        RefuseTextOptions("an Excel workbook");
        return new GridTable(Keep(new SheetReader(Keep(stream.ToSeekable()), options, warnings)), options, warnings);
    }

    private ParquetTable OpenParquet(PeekedStream stream)
    {
        const string Format = "a Parquet file";
        RefuseTextOptions(Format);
        Refuse(options.Sheet, Setting.Sheet, Format);
        Refuse(options.HasHeader, Setting.Header, Format);
        Refuse(options.Skip, Setting.Skip, Format);
        return Keep(new ParquetTable(Keep(stream.ToSeekable()), options));
    }

    private static void Refuse(object? value, Setting option, string format)
    {
        if (value is not null)
        {
            throw new InputException($"{option} does not apply to {format}. Leave it out.");
        }
    }

    private void RefuseTextOptions(string format)
    {
        Refuse(options.Delimiter, Setting.Delimiter, format);
        Refuse(options.Encoding, Setting.Encoding, format);
    }

    private T Keep<T>(T opened)
        where T : IDisposable
    {
        _opened.Push(opened);
        return opened;
    }
}
