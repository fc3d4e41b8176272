using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>A column that is ready for analysis, and what every result that rests on it should repeat.</summary>
internal abstract record Variable(string Name, IReadOnlyList<Warning> Warnings);

/// <summary>A continuous column: finite numbers, and NaN where missing.</summary>
internal sealed record ContinuousVariable(string Name, double[] Values, IReadOnlyList<Warning> Warnings)
    : Variable(Name, Warnings)
{
    /// <summary>How many distinct values it has, if as few as an ordinal column.</summary>
    public int? FewValues { get; private init; }

    /// <summary>Whether it is taken as observed, with no normal distribution.</summary>
    public bool IsCovariate { get; init; }

    /// <summary>The labels that a covariate's 0 and 1 stand for; null where it held numbers.</summary>
    public string[]? DummyLabels { get; private init; }

    /// <summary>Numbers stay as they are, and two labels become 0 and 1 in their order.</summary>
    public static ContinuousVariable AsCovariate(Column column, LevelRules rules, VariableOptions options)
    {
        if (column.Texts.Count == 0 || Array.Exists(column.Cells, cell => !double.IsNaN(cell)))
        {
            return From(column, options) with { IsCovariate = true };
        }

        if (DistinctValues.Of(column, Limits.Levels) is not { Values.Length: <= 2 } labels)
        {
            throw column.Error(
                $"has more than two labels, and {Setting.Covariates} takes numbers or two labels. Make a column of 0 "
                    + $"and 1 for each label but one."
            );
        }

        OrdinalVariable dummy = rules.Apply(column, labels);
        double[] values = Array.ConvertAll(dummy.Codes, code => code < 0 ? double.NaN : code);
        return new(column.Name, values, dummy.Warnings) { IsCovariate = true, DummyLabels = dummy.Levels };
    }

    public static ContinuousVariable From(Column column, VariableOptions options)
    {
        Spellings? few = Spellings.Of(column, KindInference.MostOrdinalLevels);
        if (NumericCells.Fault(column) is { } fault)
        {
            bool looksOrdinal =
                few is not null
                && column.Texts.Count > 1
                && column.Texts.Count >= few.Cells.Count
                && !DistinctValue.Parse(column.Texts[0]).IsNumber;
            looksOrdinal |= column.HasOnlyStoredTexts;
            Phrase labels =
                $"holds labels such as {Labels.Quote(column.Texts.FirstOrDefault(""))}, and a label is not a number. "
                + $"{options.IfItIs("ordinal")}, give this column to {options.YOption}.";
            throw column.Error(looksOrdinal ? labels : fault);
        }

        Warning[] warnings = [.. column.Doubts, .. SuspectCodes.AmongValues(column)];
        return new(column.Name, column.Cells, warnings) { FewValues = few?.Cells.Count };
    }
}

/// <summary>An ordinal column: its levels in order, and each row's level (-1 if missing).</summary>
internal sealed record OrdinalVariable(
    string Name,
    string[] Levels,
    int[] Codes,
    OrderBasis Basis,
    IReadOnlyList<Warning> Warnings
) : Variable(Name, Warnings)
{
    /// <summary>How many of <see cref="Codes"/> each level has, where they have been counted.</summary>
    public int[]? Counts { get; init; }

    /// <summary>Numbers with a crowded end, as that value and the quantiles of the others.</summary>
    public static OrdinalVariable Cut(Column column, VariableOptions options)
    {
        var ends = Extremes.Of(column.Cells);
        var cut = QuantileLevels.Of(column.Cells);
        bool isFloor = ends.AtLeast >= ends.AtGreatest;
        double share = 100.0 * Math.Max(ends.AtLeast, ends.AtGreatest) / ends.Count;
        string evidence = $"{(int)Math.Round(share)}% at {(isFloor ? cut.Names[0] : cut.Names[^1])}";
        const string Step = "To take the numbers as they are, add";
        Warning told = InputWarnings.Shared(
            "cut_at_quantiles",
            column.Sentence(
                $"has {evidence}, as no normal variable has. It is taken as ordinal, with that value as a level and "
                    + "the others cut at quantiles"
            ),
            new(
                "many rows are at one end, so the column is ordinal and cut at quantiles",
                column.Name,
                evidence,
                Step,
                Remedy.Use(options.XOption, column.Request.Handle)
            )
        );
        Warning[] warnings = [.. column.Doubts, .. SuspectCodes.AmongValues(column), told];
        return new(column.Name, cut.Names, cut.Codes, OrderBasis.Numbers, warnings);
    }

    public static OrdinalVariable From(Column column, DistinctValues? found, LevelRules rules, VariableOptions options)
    {
        if (column.NumberProblem is { } problem)
        {
            throw column.Error(problem);
        }

        found ??= DistinctValues.Of(column, Limits.Levels);
        if (
            found is null
            && NumericCells.Fault(column) is null
            && QuantileLevels.HasCrowdedEnd(Extremes.Of(column.Cells))
        )
        {
            return Cut(column, options);
        }

        DistinctValues categories = found
            ?? throw column.Error(
                $"has more than {Limits.Levels} distinct values, too many for an ordinal column. "
                    + $"{options.IfItIs("continuous")}, give it to {options.XOption}."
            );
        int infinite = Array.FindIndex(categories.Values, value => double.IsInfinity(value.Number));
        return infinite < 0
            ? rules.Apply(column, categories)
            : throw column.Error(NumericCells.Infinite(column, Array.IndexOf(categories.Codes, infinite)));
    }
}
