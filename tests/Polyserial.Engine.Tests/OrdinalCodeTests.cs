using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Tests;

public sealed class OrdinalCodeTests
{
    [Fact]
    public void Each_row_gets_the_rank_of_its_value_whatever_the_codes_and_the_length()
    {
        var random = new RandomSource(1, 0, 0);
        int[] origins = [0, -3, 250, int.MinValue, int.MaxValue - 400];
        for (int trial = 0; trial < 1000; trial++)
        {
            (int origin, int step) = (origins[trial % 5], 1 + (trial % 7 / 6));
            int count = trial % 11 == 0 ? 200 : 1 + random.NextIndex(9);
            int? missing = new int?[] { null, -1, origin, origin + 1 }[trial % 4];
            int[] values =
            [
                .. from row in Enumerable.Range(0, count == 200 ? 3000 : random.NextIndex(200))
                select random.NextIndex(9) == 0 ? missing ?? origin : origin + (step * random.NextIndex(count)),
            ];

            var codes = OrdinalCodes.Of("y", values, missing);

            int[] levels = [.. values.Where(value => value != missing).Distinct().Order()];
            Assert.Equal(levels, codes.Levels);
            Assert.Equal(
                values.Select(value => value == missing ? levels.Length : Array.IndexOf(levels, value)),
                codes.Ranks.Select(rank => (int)rank)
            );
        }
    }
}
