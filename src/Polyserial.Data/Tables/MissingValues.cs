namespace Polyserial.Data.Tables;

/// <summary>The usual spellings of a missing value, and the user's own codes.</summary>
internal sealed class MissingValues
{
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _words;

    public MissingValues(IReadOnlyList<string> lists)
    {
        string[] codes = [.. lists.SelectMany(CommaList.Split)];
        string[] words = ["", "NA", "NaN", "-NaN", "N/A", ".", "#N/A", "#NULL!", "<NA>", .. codes];
        _words = new HashSet<string>(words, StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        var numbers = new List<double>();
        foreach (string code in codes)
        {
            if (
                NumberText.Parse(code, out double number)
                is NumberShape.PointOrThousands
                    or NumberShape.Point
                    or NumberShape.Whole
                    or NumberShape.Comma
            )
            {
                numbers.Add(number);
            }
        }

        Numbers = [.. numbers];
    }

    /// <summary>The codes that are numbers. They match by value, so -99 also matches -99.0.</summary>
    public double[] Numbers { get; }

    public bool Contains(ReadOnlySpan<char> text) => _words.Contains(text);
}
