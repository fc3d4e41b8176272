namespace Polyserial.Data.Tables;

/// <summary>The sizes beyond which input is refused. docs/input.md states them.</summary>
internal static class Limits
{
    public const int Levels = 200;
    public const int Groups = 100_000;
    public const int Pairs = 10_000_000;
    public const int Columns = 100_000;
    public const int RowLength = 16_000_000;
    public const int KeptCells = 500_000_000;
    public const long UnpackedBytes = 8_000_000_000;

    /// <summary>
    /// Gzip does not say its size beforehand, and reading up to the limit takes minutes. So past
    /// <see cref="UnpackedAtAnyRatio"/> bytes, a stream that has grown more than any table does is refused at once.
    /// </summary>
    public const int GzipRatio = 400;
    public const int UnpackedAtAnyRatio = 100_000_000;

    /// <summary>Excel and Parquet need random access, so they are held in memory when piped or gzipped.</summary>
    public const int BufferedBytes = 1_000_000_000;
}
