using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Data.Tables;
using static Polyserial.Cli.Formatting.Captions;

namespace Polyserial.Cli.Output;

/// <summary>The tables of fits that the terminal and the report both show.</summary>
internal static class FitTables
{
    public const string WidenedMark = "*";

    /// <summary>A column for each estimator, with standard errors in brackets.</summary>
    public static TextTable SideBySide(PairResult pair)
    {
        var table = new TextTable(["", .. pair.Fits.Select(own => own.Label)]) { Gap = 4 };
        void Row(string name, Func<FitFigures, string> read) => table.Add([name, .. pair.Fits.Select(read)]);
        void Parameter(string name, Func<ModelParameters, ParameterErrors?, string> read) =>
            Row(name, own =>
                own.Fit.Estimate is { } estimate ? read(estimate, own.Fit.StandardErrors) : TextTable.Unknown
            );
        static string WithError(double value, double? error, Func<double?, string> format) =>
            $"{format(value)} ({format(error)})";

        Parameter("rho (se)", (at, errors) => WithError(at.Rho, errors?.Rho, value => TextTable.Fixed(value, 5)));
        Row(IntervalName(pair), IntervalOf);
        Row("p for rho = 0", own => PValue(own.Fit.PValue));
        if (pair.Fits.Any(own => own.MinusMl is not null))
        {
            Row("rho minus ML (se)", own =>
                own.MinusMl is { } gap ? WithError(gap.Estimate, gap.StandardError, Four) : ""
            );
            Row("p for no difference", own => own.MinusMl is { } gap ? PValue(gap.PValue) : "");
        }

        Row("point polyserial", own => TextTable.Fixed(own.Fit.PointPolyserial, 5));
        Parameter("mean of x", (at, errors) => WithError(at.Mu, errors?.Mu, AtScale(Math.Sqrt(at.Sigma2))));
        Parameter("variance of x", (at, errors) => WithError(at.Sigma2, errors?.Sigma2, AtScale(at.Sigma2)));
        foreach (int k in Enumerable.Range(0, Math.Max(pair.Levels.Length - 1, 0)))
        {
            Parameter(pair.ThresholdName(k), (at, errors) => WithError(at.Thresholds[k], errors?.Thresholds[k], Four));
        }

        Row("efficiency", own => TextTable.Fixed(own.Efficiency, 3));
        Row("normality chi2 (df)", own =>
            own.Normality is { } test
                ? $"{TextTable.Fixed(test.Statistic, 1)} ({test.DegreesOfFreedom})"
                : TextTable.Unknown
        );
        Row("normality p", own => PValue(own.Normality?.PValue));
        Row("status", own => own.Fit.Status.FieldName());
        return table;
    }

    /// <summary>A row for each fit. With several pairs, it starts with the pair's names.</summary>
    public static TextTable RowPerFit(IReadOnlyList<PairResult> pairs)
    {
        bool named = pairs.Count > 1,
            grouped = named && pairs[0].Group is not null,
            compared = pairs.Any(pair => pair.Headline.MinusMl is not null),
            resampled = pairs[0].Fits[0].Bootstrap is not null;
        string[] Lead(string x, string y, string? group, string n, string dropped) =>
            !named ? []
            : grouped ? [x, y, group!, n, dropped]
            : [x, y, n, dropped];
        string[] Extra(string error, string bca, string efficiency, string normality) =>
            !resampled ? [efficiency, normality]
            : named ? [error, bca]
            : [error, bca, efficiency];
        string[] lead = Lead("x", "y", pairs[0].GroupColumn, "n", "dropped");
        string[] header =
        [
            .. lead,
            "estimator",
            "rho",
            "se",
            IntervalName(pairs[0]),
            "p",
            .. compared ? ["minus ML", "its p"] : (string[])[],
            .. Extra("bootstrap se", "BCa interval", "efficiency", "normality p"),
            "status",
        ];
        var table = new TextTable(header)
        {
            IsLeftAligned = column => column < lead.Length - 2 || column == lead.Length || column == header.Length - 1,
            Heading = (lead.Length, row =>
                $"- {row[0]} with {row[1]}{(grouped ? $", where {lead[2]} is {row[2]}" : "")}: "
                + $"{row[lead.Length - 2]} rows used, {row[lead.Length - 1]} dropped"
            ),
            Dispensable = ["efficiency", "normality p", "its p", "minus ML", "p"],
        };
        foreach (PairResult pair in pairs)
        {
            foreach (FitFigures own in pair.Fits)
            {
                table.Add([
                    .. Lead(pair.X, pair.Y, pair.Group, Of(pair.N), Of(pair.Dropped)),
                    own.Label,
                    TextTable.Fixed(own.Fit.Estimate?.Rho, 5),
                    TextTable.Fixed(own.Fit.StandardErrors?.Rho, 5),
                    IntervalOf(own),
                    PValue(own.Fit.PValue),
                    .. !compared ? []
                    : own.MinusMl is { } gap ? [Four(gap.Estimate), PValue(gap.PValue)]
                    : (string[])["", ""],
                    .. Extra(
                        TextTable.Fixed(own.Bootstrap?.Rho?.StandardError, 5),
                        Of(own.Bootstrap?.Rho?.Bca),
                        TextTable.Fixed(own.Efficiency, 3),
                        PValue(own.Normality?.PValue)
                    ),
                    own.Fit.Status.FieldName(),
                ]);
            }
        }

        return table;
    }

    /// <summary>For each y, the levels that any of its pairs has.</summary>
    public static IEnumerable<string> LevelOrders(IEnumerable<PairResult> pairs) =>
        pairs
            .GroupBy(pair => pair.Y)
            .Select(same =>
            {
                var levels = new string?[Limits.Levels];
                foreach (PairResult pair in same)
                {
                    for (int k = 0; k < pair.Levels.Length; k++)
                    {
                        levels[pair.LevelPositions[k]] = pair.Levels[k];
                    }
                }

                return $"Levels of {same.Key}: {string.Join(" < ", levels.OfType<string>().DefaultIfEmpty("none"))}";
            });

    public static string LeastWeightedTitle(PairResult pair, RowSample rows) =>
        $"Least-weighted rows ({pair.Headline.Label}); {rows.LowCount} of {rows.Count} weigh less than {Of(RowSample.LowWeight)}";

    public static TextTable LeastWeighted(PairResult pair, RowSample rows, int count)
    {
        var table = new TextTable("row", pair.X, pair.Y, "weight") { IsLeftAligned = column => column == 2 };
        foreach (WeightedRow row in rows.Least.Take(count))
        {
            table.Add(Of(row.Row), TextTable.Significant(row.Value, 12), pair.Levels[row.Level], Four(row.Weight));
        }

        return table;
    }

    public static string BootstrapTitle(BootstrapFigures bootstrap) =>
        FitSentences.Resamples(BootstrapFigures.OfRun.Record(Outlet.Host, bootstrap))
        + (bootstrap.Precision == Precision.Single ? ", single precision" : "");

    public static TextTable Bootstrap(PairResult pair, FitFigures own, BootstrapFigures bootstrap)
    {
        var table = new TextTable(own.Label, "estimate", "se", "bias", "percentile", "basic", "BCa", "studentized");
        double variance = own.Fit.Estimate?.Sigma2 ?? 1;
        (string Name, BootstrapStatistic? Statistic, Func<double?, string> Format)[] rows =
        [
            ("rho", bootstrap.Rho, Four),
            ("rho minus ML", bootstrap.RhoMinusMl, Four),
            ("point polyserial", bootstrap.PointPolyserial, Four),
            ("mean of x", bootstrap.Mu, AtScale(Math.Sqrt(variance))),
            ("variance of x", bootstrap.Sigma2, AtScale(variance)),
            .. bootstrap.Thresholds.Select(
                (threshold, k) => (pair.ThresholdName(k), (BootstrapStatistic?)threshold, (Func<double?, string>)Four)
            ),
        ];
        foreach (
            (string name, BootstrapStatistic? statistic, Func<double?, string> format) in rows.Where(row =>
                row.Statistic is not null
            )
        )
        {
            table.Add([
                name,
                format(statistic!.Estimate),
                format(statistic.StandardError),
                format(statistic.Bias),
                .. BootstrapFigures.Intervals.Select(interval => Of(interval.Read(statistic), format)),
            ]);
        }

        return table;
    }

    private static string IntervalOf(FitFigures own) =>
        (own.Fit.IsIntervalWidened ? WidenedMark : "") + Of(own.Interval);

    private static string IntervalName(PairResult pair) => $"{Percent(pair.Fits[0].Fit.Options.Confidence)} interval";
}
