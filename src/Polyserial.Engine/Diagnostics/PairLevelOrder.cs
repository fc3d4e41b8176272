using Polyserial.Engine.Inference;

namespace Polyserial.Engine.Diagnostics;

/// <summary>Sees that x rises or falls with the levels of y, judged by the most robust of a data set's fits.</summary>
internal sealed class PairLevelOrder(FitResult fit, double center)
{
    // Outliers in one level would move its mean, and they are another warning's business.
    private const double Reach = 3;

    private readonly LevelProfile _profile = new(fit.LevelCodes.Length);

    public void Add(RowTile tile, bool areFrequencies)
    {
        // A tile's x is centred.
        double mu = fit.Estimate!.Mu - center;
        double scale = 1 / Math.Sqrt(fit.Estimate.Sigma2);
        ReadOnlySpan<double> x = tile.X;
        ReadOnlySpan<double> counts = tile.Counts;
        ReadOnlySpan<int> categories = tile.Categories;
        for (int i = 0; i < x.Length; i++)
        {
            double z = (x[i] - mu) * scale;
            if (Math.Abs(z) < Reach)
            {
                _profile.Add(categories[i], z, areFrequencies ? counts[i] : 1);
            }
        }
    }

    public Warning? Finish(DataSet data)
    {
        int[] misplaced = _profile.IsInOrder ? [] : _profile.Blamed(LevelProfile.BreakOrder([_profile]));
        if (misplaced.Length == 0)
        {
            return null;
        }

        string blamed = string.Join(" and ", misplaced.Select(level => Wording.Level(data, fit.LevelCodes[level])));
        string order = string.Join(" < ", _profile.ByMean().Select(own => Name(data, own)));
        return new(
            LevelProfile.Code,
            $"Going by x, {blamed} {(misplaced.Length == 1 ? "is" : "are")} out of order"
                + $"{(_profile.OrdersEachLevel() ? $": the levels lie as {order}, or the reverse" : "")}. "
                + $"If a level stands for no answer, make it missing{Remedy.Aside(Setting.Missing)}. If the labels "
                + $"show another order, give it{Remedy.Aside(Setting.Levels)}. Otherwise one correlation does not "
                + $"describe them."
        );
    }

    private string Name(DataSet data, int level) =>
        data.LevelNames?.GetValueOrDefault(fit.LevelCodes[level]) is { } name
            ? $"'{name}'"
            : FormattableString.Invariant($"{fit.LevelCodes[level]}");
}
