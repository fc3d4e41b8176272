using Polyserial.Engine;

namespace Polyserial.Bench;

/// <summary>Simulations of the matrix: its intervals and its bias.</summary>
internal static class MatrixStudies
{
    private static readonly EstimatorKind[] Estimators = Enum.GetValues<EstimatorKind>();
    private static readonly MatrixOptions Ml = new() { Estimator = Estimator.MaximumLikelihood };
    private static readonly Estimator Published = Estimator.Of(EstimatorKind.Robust, c: PolychoricOptions.UsualC);
    private static readonly MatrixOptions[] Rivals = [new(), new() { Estimator = Published }, Ml];

    [BenchCommand("matrix-coverage", "The entries' coverage at N = 1,000.")]
    public static void Coverage()
    {
        const int Repetitions = 2000;
        Markdown.Header("N = 1,000", "missing", "coverage of the 28 entries", "mean");
        var runs = Estimators.Select(kind => (kind, 0.0)).Append((EstimatorKind.Robust, 0.15));
        foreach ((EstimatorKind estimator, double missing) in runs)
        {
            Questionnaire model = Questionnaire.Mixed with { Missing = missing };
            double[] covered =
            [
                .. Fits(Repetitions, seed => model.Data(1000, seed), new() { Estimator = Estimator.Of(estimator) })
                    .SelectMany(matrix => matrix.Pairs)
                    .GroupBy(
                        pair => (pair.First, pair.Second),
                        pair =>
                            pair.Interval?.Lower <= model.TrueRho(pair) && model.TrueRho(pair) <= pair.Interval?.Upper,
                        (_, hits) => hits.Average(hit => hit ? 1.0 : 0)
                    ),
            ];
            Markdown.Row(
                $"{estimator}",
                $"{missing:0%}",
                $"{covered.Min():0.0%} to {covered.Max():0.0%}",
                $"{covered.Average():0.0%}"
            );
        }
    }

    [BenchCommand("matrix-bias", "[SAMPLES] Bias and coverage of a polychoric entry in small and skewed samples.")]
    public static void Bias(string[] args)
    {
        int samples = args is [string count] ? int.Parse(count, null) : 2000;
        Markdown.Header("the worst of ρ = 0, 0.3, 0.5 and 0.8", "N", "default", "c = 0.6", "ML");
        int[] sizes = [100, 200, 1000];
        var scales = from levels in (int[])[4, 5, 7, 11] from skew in (bool[])[false, true] select (levels, skew);
        foreach ((int levels, bool isSkewed) in scales)
        {
            foreach (int rows in sizes)
            {
                string Worst(MatrixOptions options)
                {
                    Figures[] all = Array.ConvertAll([0, 0.3, 0.5, 0.8], rho =>
                        Figures.Of(TableDesign.Scale(levels, isSkewed), rho, rows, inCorner: 0, samples, options)
                    );
                    double bias = all.Select(own => own.Bias).MaxBy(Math.Abs);
                    return $"{bias:+0.000;-0.000}, {all.Min(own => own.Coverage):0.0%}";
                }

                Markdown.Row([$"{levels} levels{(isSkewed ? ", skewed" : "")}", $"{rows:N0}", .. Rivals.Select(Worst)]);
            }
        }

        Console.WriteLine();
        Markdown.Header("ρ = 0.5: bias, coverage, over 0.25 from ML unwarned", "default", "c = 0.6", "ML");
        (string, double[], int, int)[] designs =
        [
            ("88% at the floor, N = 150", Questionnaire.Floor, 150, 0),
            ("88% at the floor, N = 300", Questionnaire.Floor, 300, 0),
            ("5 levels, 20 of 200 rows in one corner", TableDesign.Scale(5, isSkewed: false), 200, 20),
        ];
        foreach ((string name, double[] cuts, int rows, int inCorner) in designs)
        {
            Markdown.Row([
                name,
                .. from options in Rivals
                let own = Figures.Of(cuts, 0.5, rows, inCorner, samples, options)
                select $"{own.Bias:+0.000;-0.000}, {own.Coverage:0.0%}, {own.Unwarned():0.0%}",
            ]);
        }
    }

    public static ParallelQuery<CorrelationMatrix> Fits(
        int samples,
        Func<int,
        MatrixData> data,
        MatrixOptions options
    ) =>
        ParallelEnumerable
            .Range(0, samples)
            .AsOrdered()
            .Select(seed => MixedCorrelation.Fit(data(seed), options with { Execution = new() { Threads = 1 } }));

    /// <summary>Of the samples with an estimate, but for the coverage, where one without counts as a miss.</summary>
    private sealed record Figures(double Bias, double Coverage, Func<double> Unwarned)
    {
        public static Figures Of(double[] cuts, double rho, int rows, int inCorner, int samples, MatrixOptions options)
        {
            var model = new Questionnaire([Math.Sqrt(rho), Math.Sqrt(rho)], [cuts, cuts]);
            MatrixData Data(int seed)
            {
                double[][] columns = model.Draw(rows, seed);
                Array.Fill(columns[0], cuts.Length + 1, 0, inCorner);
                Array.Fill(columns[1], 1, 0, inCorner);
                return model.DataOf(columns);
            }

            PairFit[] pairs = [.. Fits(samples, Data, options).Select(fit => fit.Pairs[0])];
            bool IsUnwarned(PairFit pair, int seed) =>
                pair.Warnings.Count == 0
                && pair.Rho - PolychoricCorrelation.Fit(Data(seed), Ml.Polychoric).Rho is < -0.25 or > 0.25;
            return new(
                pairs.Average(pair => pair.Rho)!.Value - rho,
                pairs.Average(pair => pair.Interval?.Lower <= rho && rho <= pair.Interval?.Upper ? 1.0 : 0),
                () => pairs.Where(IsUnwarned).Count() / (double)samples
            );
        }
    }
}
