using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Sem;

/// <summary>A variable given the predictors, in its own units and theirs.</summary>
/// <param name="Column">Its place in the sample.</param>
/// <param name="IsOrdinal">Whether the locations are thresholds, and not one intercept.</param>
/// <param name="Locations">They hold where all predictors are 0.</param>
/// <param name="Slopes">One for each predictor.</param>
internal sealed record Regression(int Column, bool IsOrdinal, Linearised[] Locations, Linearised[] Slopes);

/// <summary>
/// Some variables' regressions, and the covariance of the residuals of any two, by their places here.
/// </summary>
internal sealed record Moments(Regression[] Variables, Func<int, int, Linearised> Covariance)
{
    /// <param name="margins">The fitted variables.</param>
    /// <param name="correlations">In the order of <see cref="PairOrder"/>.</param>
    public static Moments Of(Margin[] margins, Linearised[] correlations)
    {
        Linearised[] deviations = Array.ConvertAll(margins, margin => margin.Deviation);
        return new(Array.ConvertAll(margins, InOwnUnits), (i, j) =>
            (i == j ? 1 : correlations[PairOrder.IndexOf(i, j, margins.Length)]) * deviations[i] * deviations[j]
        );
    }

    /// <summary>
    /// Makes variables of the last predictors c, from their own <paramref name="covariates"/> moments given the other
    /// predictors. Where c = a + Γx + e and y = m + Bx + Dc + ε, y has the intercept m + Da, the slopes B + DΓ and the
    /// residual De + ε, whatever the distribution of e. A latent response is then scaled to a variance of 1 again.
    /// </summary>
    /// <returns>The moments of these variables and the covariates, in the order of their columns.</returns>
    public Moments Joined(Moments covariates)
    {
        Regression[] all = [.. Variables, .. covariates.Variables];
        int[] places = [.. Enumerable.Range(0, covariates.Variables.Length)];
        int predictors = covariates.Variables[0].Slopes.Length;
        Linearised[][] d =
        [
            .. Variables.Select(own => own.Slopes[predictors..]),
            .. places.Select(own => Array.ConvertAll(places, other => (Linearised)(own == other ? 1 : 0))),
        ];
        Linearised[][] omega = Array.ConvertAll(places, i =>
            Array.ConvertAll(places, j => covariates.Covariance(i, j))
        );
        Linearised[][] withE = Array.ConvertAll(d, own => Array.ConvertAll(omega, row => Linearised.Dot(own, row)));
        Linearised Unscaled(int i, int j) =>
            (Math.Max(i, j) < Variables.Length ? Covariance(i, j) : 0) + Linearised.Dot(withE[i], d[j]);

        Linearised[] scales = [.. all.Select((own, i) => own.IsOrdinal ? Unscaled(i, i).Pow(-0.5) : 1)];
        Regression Marginal(int i)
        {
            Linearised Through(Func<Regression, Linearised> part) =>
                Linearised.Dot(d[i], covariates.Variables.Select(part));

            Linearised shift = (all[i].IsOrdinal ? -1 : 1) * Through(own => own.Locations[0]);
            return all[i] with
            {
                Locations = Array.ConvertAll(all[i].Locations, own => scales[i] * (own + shift)),
                Slopes =
                [
                    .. all[i].Slopes[..predictors].Select((own, k) => scales[i] * (own + Through(c => c.Slopes[k]))),
                ],
            };
        }

        int[] order = [.. Enumerable.Range(0, all.Length).OrderBy(i => all[i].Column)];
        return new(
            Array.ConvertAll(order, i => i < Variables.Length ? Marginal(i) : all[i]),
            (i, j) => Unscaled(order[i], order[j]) * scales[order[i]] * scales[order[j]]
        );
    }

    /// <summary>The fits standardise the predictors.</summary>
    private static Regression InOwnUnits(Margin margin)
    {
        Spread[] spreads = margin.Rows.Spreads;
        Linearised[] slopes = [.. spreads.Select((own, k) => 1 / own.Scale * margin.Estimates[margin.FirstSlope + k])];
        return new(
            margin.Column,
            margin is OrdinalMargin,
            margin.Locations(Linearised.Dot(slopes, spreads.Select(own => (Linearised)(-own.Location)))),
            Array.ConvertAll(slopes, slope => margin.Unit * slope)
        );
    }
}
