using System.Runtime.InteropServices;
using Polyserial.Engine.Samples;
using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.BivariateReference;

namespace Polyserial.Engine.Polychoric;

/// <summary>
/// Takes tables to their statuses, estimates and standard errors, on the calling thread. Tables of one shape are
/// searched together, and a fit does not depend on the others. An instance serves one thread.
/// </summary>
internal sealed class TableFitter(PolychoricOptions options, bool isReference)
{
    // A cell with less probability tells nothing about ρ, and would only cost a search in the tails.
    private const double Unexpected = 1e-5;

    // Their pinned memory costs more to allocate than a table takes to fit, and they keep nothing between searches.
    [ThreadStatic]
    private static TableBatch? t_lanes;

    [ThreadStatic]
    private static TableSolver? t_solver;

    private readonly List<TableMinimum> _ofShape = [];

    public static Defect NoRows =>
        new(FitStatus.TooLittleData, "No row has both values. Check the columns and their missing values.");

    /// <summary>The careful search, for tables that are not ordinary.</summary>
    public TableSolver Solver =>
        isReference ? field ??= new(new ReferencePairKernels()) : t_solver ??= new(SimdPairKernels.Create());

    private bool IsJoint => options.Estimator.Kind != EstimatorKind.TwoStep;

    public TableFit[] Fit(ReadOnlySpan<TableTask> tasks, CancellationToken cancellation)
    {
        var fits = new TableFit[tasks.Length];
        for (int i = 0; i < fits.Length; i++)
        {
            fits[i] = Prepare(tasks[i]);
        }

        Minimise(fits, cancellation);
        FollowMajority(fits, cancellation);
        Revise(fits, ThinTables.StandIn, (fit, byMl) => byMl.Rho is null ? fit : byMl, cancellation);
        Revise(fits, ExpectedTable, WithModelError, cancellation);
        foreach (TableFit fit in fits)
        {
            if (TableResampling.IsNeeded(fit))
            {
                TableResampling.ReplaceErrors(fit, Fit(TableResampling.Draw(fit), cancellation));
            }
        }

        return fits;
    }

    private static Defect? FindDefect(CrossTable table)
    {
        if (table.N == 0 || table.CellCount == 0)
        {
            return NoRows;
        }

        if (table.Rows == 1 || table.Columns == 1)
        {
            string name = (table.Rows == 1 ? table.First : table.Second).Codes.Name;
            return new(
                FitStatus.NoVariation,
                $"{name} has only one level in the rows that have both values, and a correlation needs at least two."
            );
        }

        return table.N < table.Rows + table.Columns
            ? new(
                FitStatus.TooLittleData,
                $"{table.N} rows are too few for a table of {table.Rows} by {table.Columns} levels. Add rows or merge "
                    + $"levels{Remedy.Aside(Setting.MergeLevels)}."
            )
            : null;
    }

    /// <summary>
    /// A sandwich that rests on a few rows is often far too small. That of the table which the fit expects does not
    /// depend on how they happen to fall. A 2 by 2 table is its own expectation.
    /// </summary>
    private static TableFit? ExpectedTable(TableFit fit)
    {
        if (fit is not { StandardError: not null, Table.IsTwoByTwo: false, RareRows: > 0 })
        {
            return null;
        }

        double[] expected = new double[fit.Table.CellCount];
        for (int cell = 0; cell < expected.Length; cell++)
        {
            expected[cell] = fit.Probabilities[cell] < Unexpected ? 0 : fit.EffectiveRows * fit.Probabilities[cell];
        }

        return new(fit.Table.With(expected), CellLimit.None, fit.EffectiveRows, fit.Options, isResample: false);
    }

    private static TableFit WithModelError(TableFit fit, TableFit expected)
    {
        fit.ModelError = expected.StandardError ?? 0;
        return fit;
    }

    private TableFit Prepare(TableTask task)
    {
        (CrossTable table, TableFit? parent) = task;
        bool isResample = parent is not null;

        // A resample's own rows per weight would be wrong, as it sums the weights of a row's copies.
        double rows = table.Total * (parent?.Table ?? table).RowsPerWeight;
        Defect? defect = FindDefect(table);
        if (defect is null)
        {
            table = table.HasOneEmptyCell && options.Correction > 0 ? table.Corrected(options.Correction) : table;
            defect = CrossTable.IsStaircase(table.Weights, table.Columns)
                ? new(FitStatus.Separation, PolychoricWarnings.OfStaircase(table))
                : null;
        }

        if (defect is { } found)
        {
            return new(table, CellLimit.None, rows, options, isResample) { Defect = found, Status = found.Status };
        }

        // The model fits any 2 by 2 table exactly, so no cell ends over its limit.
        bool countsInFull = (table.IsTwoByTwo && options.Estimator.C is null) || parent is { StandsIn: true };
        bool follows = IsJoint && parent is { Status: FitStatus.Converged } && HasLevelsOf(parent.Table, table);
        int? setAside = follows ? parent!.SetAside : null;
        double fitted = setAside is { } cell ? 1 - (table.Weights[cell] / table.Total) : 1;
        CellLimit limit = countsInFull ? CellLimit.None : options.LimitFor(rows * fitted);
        bool isHopeless = ThinTables.IsHopeless(table, limit);
        return new(table, isHopeless ? CellLimit.None : limit, rows, options, isResample)
        {
            Start = follows ? parent!.At : default,
            SetAside = setAside,
            StandsIn = isHopeless,
            MlReason = isHopeless ? MlReason.ThinTable : MlReason.None,
        };
    }

    /// <summary>A resample's levels are among its parent's, so it is enough to count them.</summary>
    private static bool HasLevelsOf(CrossTable parent, CrossTable table) =>
        parent.Rows == table.Rows && parent.Columns == table.Columns;

    /// <summary>A resample that starts from its parent stays by that minimum.</summary>
    private void FollowMajority(TableFit[] fits, CancellationToken cancellation)
    {
        List<(int Index, OtherMinima Search)> open = [];
        for (int i = 0; i < fits.Length; i++)
        {
            if (fits[i] is { Limit.IsNone: false, Start.IsEmpty: true } && OtherMinima.MayExist(fits[i]))
            {
                open.Add((i, new(fits[i], Solver)));
            }
        }

        if (open.Count > 0)
        {
            Minimise([.. open.SelectMany(each => each.Search.WithoutCorners())], cancellation);
            Minimise([.. open.SelectMany(each => each.Search.Rivals())], cancellation);
            Minimise([.. open.SelectMany(each => each.Search.LastResorts())], cancellation);
            open.ForEach(each => fits[each.Index] = each.Search.Choose());
        }
    }

    /// <summary>Makes the further search that any fit calls for, and lets it decide what becomes of that fit.</summary>
    private void Revise(
        TableFit[] fits,
        Func<TableFit, TableFit?> further,
        Func<TableFit, TableFit, TableFit> decide,
        CancellationToken cancellation
    )
    {
        List<(int Index, TableFit Search)> open = [];
        for (int i = 0; i < fits.Length; i++)
        {
            if (further(fits[i]) is { } search)
            {
                open.Add((i, search));
            }
        }

        if (open.Count > 0)
        {
            Minimise([.. open.Select(each => each.Search)], cancellation);
            open.ForEach(each => fits[each.Index] = decide(fits[each.Index], each.Search));
        }
    }

    /// <summary>Finds each fit's nearest minimum: on lanes, and where those give up, by the careful search.</summary>
    private void Minimise(TableFit[] fits, CancellationToken cancellation)
    {
        if (!isReference)
        {
            MinimiseOnLanes(fits, cancellation);
        }

        foreach (TableFit fit in fits)
        {
            if (fit.Defect is null)
            {
                fit.Status = fit.IsFound ? FitStatus.Converged : Solver.Minimise(fit, IsJoint, cancellation);
                fit.MlRho = fit.Limit.IsNone ? fit.Rho : fit.MlRho;
            }
        }
    }

    private void MinimiseOnLanes(TableFit[] fits, CancellationToken cancellation)
    {
        // A key holds a fit's shape, and below that its index.
        long[] keys = new long[fits.Length];
        int count = 0;
        for (int i = 0; i < fits.Length; i++)
        {
            CrossTable table = fits[i].Table;
            keys[count] = ((long)table.Rows << 48) | ((long)table.Columns << 32) | (uint)i;
            count += fits[i] is { Defect: null, SetAside: null } && table.Size <= TableBatch.MostParameters ? 1 : 0;
        }

        keys.AsSpan(0, count).Sort();
        for (int i = 0; i < count;)
        {
            _ofShape.Clear();
            for (long shape = keys[i] >> 32; i < count && keys[i] >> 32 == shape; i++)
            {
                _ofShape.Add(fits[(int)keys[i]]);
            }

            (t_lanes ??= TableBatch.Create()).Minimise(CollectionsMarshal.AsSpan(_ofShape), IsJoint, cancellation);
        }
    }
}
