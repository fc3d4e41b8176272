namespace Polyserial.Cli.Tables;

/// <summary>The sizes beyond which input is refused. docs/input.md states them.</summary>
internal static class Limits
{
    public const int Levels = Engine.ModelParameters.MaxLevels;
    public const int Groups = 100_000;
    public const int Pairs = 10_000_000;
    public const int Columns = 100_000;
    public const int RowLength = 16_000_000;
    public const int KeptCells = 500_000_000;
    public const int SheetCells = 200_000_000;
    public const long UnpackedBytes = 8_000_000_000;

    /// <summary>Excel and Parquet need random access, so they are held in memory when piped or gzipped.</summary>
    public const int BufferedBytes = 1_000_000_000;
}
