using Parquet.Serialization;

namespace Polyserial.Data.Tests;

internal static class ParquetSample
{
    /// <summary>Four rows in two row groups.</summary>
    public static async Task<byte[]> Create()
    {
        Answer[] answers =
        [
            new()
            {
                X = 1.5,
                Y = "yes",
                Narrow = 0.1f,
                Rating = 3,
                Money = 2.5m,
                Smoker = true,
            },
            new()
            {
                X = null,
                Y = "no",
                Narrow = 99.9f,
                Rating = 1,
                Money = 3.5m,
            },
            new()
            {
                X = -2.25,
                Y = null,
                Narrow = float.NaN,
                Rating = 2,
                Money = 4.5m,
            },
            new()
            {
                X = 3,
                Y = "no",
                Narrow = 4,
                Rating = 1,
                Money = 5.5m,
            },
        ];
        using var stream = new MemoryStream();
        await ParquetSerializer.SerializeAsync(answers, stream, new Parquet.ParquetOptions { RowGroupSize = 2 });
        return stream.ToArray();
    }

    private sealed class Answer
    {
        public double? X { get; set; }

        public string? Y { get; set; }

        public float Narrow { get; set; }

        public long Rating { get; set; }

        public decimal Money { get; set; }

        public bool Smoker { get; set; }

        public DateTime Visit { get; set; } = new(2024, 3, 1);
    }
}
