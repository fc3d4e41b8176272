using Polyserial.Engine.Diagnostics;
using Polyserial.Engine.Polychoric;
using ChiSquared = MathNet.Numerics.Distributions.ChiSquared;

namespace Polyserial.Engine.Matrix;

/// <summary>Judges the order of each column's levels by the three columns that differ most between them.</summary>
internal sealed class MatrixLevelOrder(CorrelationMatrix matrix, MatrixSample sample)
{
    private const int MostNamed = 6;

    private readonly LevelWitnesses _witnesses = new(matrix, sample);

    public static Warning? Check(CorrelationMatrix matrix, MatrixSample sample, CancellationToken cancellation)
    {
        var check = new MatrixLevelOrder(matrix, sample);
        var found = new List<Finding>();
        for (int column = 0; column < sample.Columns; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (sample.Ordinal[column]?.Levels.Length > 2 && check.Judge(column) is { } finding)
            {
                found.Add(finding);
            }
        }

        return found.Count == 0
            ? null
            : new(LevelProfile.Code, Describe(found, isScreened: matrix.Options.Screen is not null))
            {
                Columns = found.ConvertAll(finding => finding.Column),
            };
    }

    private static Phrase Describe(List<Finding> found, bool isScreened)
    {
        static string Case(Finding own) =>
            $"{(own.Levels.Length == 1 ? "level" : "levels")} '{string.Join("' and '", own.Levels)}' of '{own.Name}'";
        string more = found.Count > MostNamed ? $"; and levels of {found.Count - MostNamed} more columns" : "";
        Phrase text =
            $"Going by the most related columns, {(found is [{ Levels: [_] }] ? "a level is" : "levels are")} out of "
            + $"order: {string.Join("; ", found.Take(MostNamed).Select(Case))}{more}. ";
        if (!isScreened)
        {
            text += $"Careless rows can do that too, so try screening{Remedy.Aside(Setting.Screen, "0.001")}. ";
        }

        if (found.Exists(own => !own.MayBeCodes && own.Order is null))
        {
            text +=
                $"Where the data do not show the right order, take it from the labels{Remedy.Aside(Setting.Levels)}, "
                + $"or leave out a column whose levels have none. ";
        }

        if (found.Find(own => own is { MayBeCodes: true, Order: not null }) is { } either)
        {
            Remedy reorder = Remedy.Use(Setting.Levels, either.Order!).For(either.Name);
            text += $"If that level is an answer, its place is as in {reorder}. ";
        }

        Remedy[] fixes =
        [
            .. from own in found
            where own.MayBeCodes || own.Order is not null
            let fix = own.MayBeCodes ? Remedy.Use(Setting.Missing, own.Levels) : Remedy.Use(Setting.Levels, own.Order!)
            select fix.For(own.Name),
        ];
        Phrase step = found.Exists(own => !own.MayBeCodes && own.Order is not null)
            ? "The data show an order but not which end is high, so check that by the labels, and add"
            : "If such a level stands for no answer or a slip, look for it in the other columns too, and add";
        return fixes.Length == 0
            ? text + $"A level that stands for no answer should be missing{Remedy.Aside(Setting.Missing)}."
            : text + step.WithFix(fixes);
    }

    private Finding? Judge(int column)
    {
        OrdinalCodes codes = sample.Ordinal[column]!;
        int[] witnesses = _witnesses.Choose(column);
        LevelProfile[] profiles = Array.ConvertAll(witnesses, other => _witnesses.Profile(column, other));
        bool isQuiet = profiles.Sum(profile => profile.Disorder) < LevelProfile.LeastDisorder;

        // In one table, a crowded corner looks the same, and the fit has warned of that.
        bool isCorner = matrix.Pairs is [{ Cells: TableFit { DiscountsMuch: true } }];
        if (isQuiet || isCorner || AreChance(profiles, codes.Levels.Length))
        {
            return null;
        }

        int[] signs = Array.ConvertAll(profiles, profile => profile.Agreement(profiles[0]) < 0 ? -1 : 1);
        LevelProfile joint = _witnesses.Profile(column, witnesses, signs);
        int[] misplaced = joint.IsInOrder ? [] : joint.Blamed(LevelProfile.BreakOrder(profiles, sample.Columns));
        if (misplaced.Length == 0)
        {
            return null;
        }

        int[] others = [.. Enumerable.Range(0, codes.Levels.Length).Except(misplaced)];
        bool areAtEnds = Array.TrueForAll(misplaced, level => level < others[0] || level > others[^1]);
        bool isOrdered = witnesses.Length > 1 && joint.OrdersEachLevel();

        // Only levels that keep their order can say which end is high.
        bool movesSeveral = isOrdered && !(misplaced is [_] && joint.ByMean().Except(misplaced).SequenceEqual(others));
        return new(
            column,
            sample.Data.Columns[column].Name,
            Array.ConvertAll(misplaced, codes.LabelOf),
            isOrdered ? Array.ConvertAll(joint.ByMean(), codes.LabelOf) : null,
            areAtEnds && !movesSeveral && !LevelProfile.BreakOrder(profiles, without: misplaced)
        );
    }

    /// <summary>Among many unrelated columns, the three that differ most between levels still differ much.</summary>
    private bool AreChance(LevelProfile[] profiles, int levels)
    {
        double beyond = 1 - ChiSquared.CDF(levels - 1, profiles.Average(profile => profile.Strength));
        return beyond * (sample.Columns - 1) > 0.01;
    }

    /// <param name="Column">The column's index.</param>
    /// <param name="Name">Its name.</param>
    /// <param name="Levels">The levels that are out of order.</param>
    /// <param name="Order">All levels as the data order them; null where that is in doubt.</param>
    /// <param name="MayBeCodes">Whether they are at an end, and the others are in order without them.</param>
    private sealed record Finding(int Column, string Name, string[] Levels, string[]? Order, bool MayBeCodes);
}
