using Polyserial.Engine;

namespace Polyserial.Bench;

/// <summary>The size of the test of robust minus ML, for each kind of pair, on clean data.</summary>
internal static class DifferenceStudy
{
    private const int Samples = 4000;

    [BenchCommand("minus-ml", "How often the test of robust minus ML rejects on clean data, with rare items too.")]
    public static void Size()
    {
        (string Name, double[] Cuts)[] items =
        [
            ("five levels", [-1.5, -0.5, 0.5, 1.5]),
            ("88% at the floor", Questionnaire.Floor),
            ("95% at the floor", [1.645, 2.054]),
            ("two levels, 3% in one", [1.881]),
        ];
        Markdown.Header("rejected at 5%", "N", "polyserial", "polychoric, alike", "with five levels", "Pearson");
        foreach ((string name, double[] cuts) in items)
        {
            foreach (int rows in (int[])[200, 1000])
            {
                var model = new Questionnaire([0.7, 0.7, 0.7, 0.7, 0.7], [cuts, cuts, items[0].Cuts, null, null]);
                IEnumerable<MatrixData> sets = Enumerable.Range(0, Samples).Select(seed => model.Data(rows, seed));
                (int, int)[] pairs = [(0, 3), (0, 1), (0, 2), (3, 4)];
                double?[][] p =
                [
                    .. from matrix in MixedCorrelation.FitMany(sets, new() { MinusMl = true, Diagnose = false })
                    select Array.ConvertAll(pairs, pair => matrix.GetPair(pair.Item1, pair.Item2).MinusMl?.PValue),
                ];
                Markdown.Row([name, $"{rows}", .. pairs.Select((_, i) => Studies.Share(p, own => own[i] < 0.05))]);
            }
        }
    }
}
