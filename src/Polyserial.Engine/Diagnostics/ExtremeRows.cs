using Polyserial.Engine.Inference;
using Polyserial.Engine.Samples;

namespace Polyserial.Engine.Diagnostics;

/// <summary>
/// Far rows can hold most of x's variance. To ML and two-step the other rows then look like one point, and only a ρ
/// near ±1 lets their levels depend on x at all.
/// </summary>
/// <param name="Farthest">The index of the farthest row.</param>
/// <param name="Scales">Its distance from the bulk of x, in the bulk's standard deviations.</param>
/// <param name="OwnShare">Its share of the variance.</param>
/// <param name="Count">The number of far rows.</param>
/// <param name="Share">Their share of the variance.</param>
internal sealed record ExtremeRows(int Farthest, double Scales, double OwnShare, int Count, double Share)
{
    public const string Code = "extreme_row";

    /// <summary>In standard deviations of the bulk.</summary>
    public const double Far = 6;

    /// <summary>Null where no row is far, or none matters.</summary>
    public static ExtremeRows? Find(DataSet data, Sample sample)
    {
        if (sample.Moments.Scale < 1.1 * sample.Bulk.Scale)
        {
            return null;
        }

        int farthest = 0;
        int count = 0;
        double distance = 0;
        double own = 0;
        double far = 0;
        double all = 0;
        for (var tile = new RowTile(data, sample); tile.MoveNext();)
        {
            for (int i = 0; i < tile.Count; i++)
            {
                double scales = Math.Abs(tile.X[i]) / sample.Bulk.Scale,
                    square = tile.Counts[i] * Math.Pow(tile.X[i] / sample.Moments.Scale, 2);
                all += square;
                if (scales > Far)
                {
                    count++;
                    far += square;
                }

                if (scales > distance)
                {
                    farthest = tile.Rows[i];
                    distance = scales;
                    own = square;
                }
            }
        }

        return far > 0.2 * all ? new(farthest, distance, own / all, count, far / all) : null;
    }

    /// <summary>Warns ML or two-step, unless the output already has a better account of these rows.</summary>
    public void Blame(FitResult fit, DataSet data, Sample sample, bool hasOddMargin, bool isBesideRobust)
    {
        // A long tail is no mistyped row, and a robust fit beside this one lists the rows that it gave up.
        bool isNews =
            OwnShare > 0.5 || fit.StandardErrors is null || (!hasOddMargin && (OwnShare > 0.2 || !isBesideRobust));
        if (!isNews)
        {
            return;
        }

        if (sample.Separation == 0)
        {
            // The levels do overlap, so what the warnings said of them is taken back.
            var atBound = new Warning(
                "separation",
                "Rho stands at its bound and is no estimate. Look for extreme x."
            );
            fit.CodedWarnings =
            [
                .. from warning in fit.CodedWarnings
                where warning.Code != "near_separation"
                select warning.Code == atBound.Code ? atBound : warning,
            ];
        }

        fit.Warn(
            Code,
            $"x is {Wording.Rounded(data.Untransformed.Span[Farthest])} in {Wording.Rows(data, [Farthest])}, which is "
                + $"{Wording.Rounded(Math.Round(Scales))} times the spread of most rows away from them. "
                + $"{(Count == 1 ? "It holds" : $"The {Count} rows beyond {Far} times that spread hold")} "
                + $"{Share:0%} of the variance of x, which can decide this estimate or look like separation. "
                + $"Correct such values or mark them missing, or use the robust estimate."
        );
    }
}
