using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// Finds the minima of ordinary tables, a table in each lane: in single precision first, and in double last. An
/// instance serves one thread.
/// </summary>
internal abstract class TableBatch
{
    /// <summary>Beyond this many parameters the lanes no longer fit the cache, and few tables are ordinary.</summary>
    public const int MostParameters = 40;

    public static TableBatch Create() =>
        SimdEvaluator.UsesAvx512
            ? new AtWidth<Avx512Lane<float>, Avx512Lane<double>>()
            : new AtWidth<VectorLane<float>, VectorLane<double>>();

    /// <summary>Searches tables of one shape. Those that are not ordinary are left as not found.</summary>
    /// <param name="tables">The searches.</param>
    /// <param name="isJoint">False keeps the thresholds of the margins.</param>
    /// <param name="cancellation">Is checked before each vector of tables.</param>
    public abstract void Minimise(ReadOnlySpan<TableMinimum> tables, bool isJoint, CancellationToken cancellation);

    private sealed unsafe class AtWidth<TSingle, TDouble> : TableBatch
        where TSingle : unmanaged, IVectorLane<TSingle>
        where TDouble : unmanaged, IVectorLane<TDouble>
    {
        // Newton's error is about the square of its last step, so one step in double precision is usually enough.
        private const double Tolerance = 3e-6;
        private const double RoughTolerance = 5e-4;
        private const double RoughResampleTolerance = 1e-2;

        private readonly LaneSearch<TSingle> _rough = new();
        private readonly LaneSearch<TDouble> _precise = new();

        public override void Minimise(ReadOnlySpan<TableMinimum> tables, bool isJoint, CancellationToken cancellation)
        {
            _rough.Layout(tables[0].Counts.Rows, tables[0].Counts.Columns, isJoint);
            _precise.Layout(tables[0].Counts.Rows, tables[0].Counts.Columns, isJoint);
            for (int first = 0; first < tables.Length; first += TSingle.Width)
            {
                cancellation.ThrowIfCancellationRequested();
                ReadOnlySpan<TableMinimum> own = tables.Slice(first, Math.Min(TSingle.Width, tables.Length - first));
                Approach(own);
                for (int lane = 0; lane < own.Length; lane += TDouble.Width)
                {
                    Finish(own.Slice(lane, Math.Min(TDouble.Width, own.Length - lane)), lane, isJoint);
                }
            }
        }

        /// <summary>Spare lanes repeat the last table, so that they hold ordinary numbers.</summary>
        private static TableMinimum In(ReadOnlySpan<TableMinimum> tables, int lane) =>
            tables[Math.Min(lane, tables.Length - 1)];

        [MethodImpl(AggressiveInlining)]
        private static void Put<T>(T* vector, int lane, double value)
            where T : unmanaged, IVectorLane<T>
        {
            if (T.IsSingle)
            {
                ((float*)vector)[lane] = (float)value;
            }
            else
            {
                ((double*)vector)[lane] = value;
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static void Put<T>(T* vectors, int lane, ReadOnlySpan<double> values, double scale)
            where T : unmanaged, IVectorLane<T>
        {
            foreach (double value in values)
            {
                Put(vectors++, lane, value * scale);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static double Get<T>(T* vector, int lane)
            where T : unmanaged, IVectorLane<T> => T.IsSingle ? ((float*)vector)[lane] : ((double*)vector)[lane];

        [MethodImpl(AggressiveInlining)]
        private static void Get(TDouble* vectors, int lane, Span<double> values)
        {
            foreach (ref double value in values)
            {
                value = Get(vectors++, lane);
            }
        }

        [MethodImpl(AggressiveOptimization)]
        private static void Load<T>(ReadOnlySpan<TableMinimum> tables, in TableView<T> view, bool needsStart)
            where T : unmanaged, IVectorLane<T>
        {
            for (int lane = 0; lane < T.Width; lane++)
            {
                TableCounts counts = In(tables, lane).Counts;
                Put(view.Shares, lane, counts.Weights, 1 / counts.Total);
            }

            if (needsStart)
            {
                TableStart<T>.Write(view);
            }
            else
            {
                TableStart<T>.WriteMargins(view);
            }
        }

        /// <summary>Finds ML's ρ where it is still lacking, then the minimum. Returns which lanes converged.</summary>
        [MethodImpl(AggressiveOptimization)]
        private static T Search<T>(LaneSearch<T> search, ReadOnlySpan<TableMinimum> tables)
            where T : unmanaged, IVectorLane<T>
        {
            T c = default,
                allowance = default,
                tolerance = default,
                needsMl = default;
            double ofFit = T.IsSingle ? RoughTolerance : Tolerance,
                ofResample = T.IsSingle ? RoughResampleTolerance : TableMinimum.ResampleTolerance;
            for (int lane = 0; lane < T.Width; lane++)
            {
                TableMinimum table = In(tables, lane);
                Put(&c, lane, table.Limit.C);
                Put(&allowance, lane, table.Limit.Allowance);
                Put(&tolerance, lane, table.IsResample ? ofResample : ofFit);
                Put(&needsMl, lane, table is { Start.IsEmpty: true, Limit.IsNone: false, MlRho: null } ? 1 : 0);
            }

            T hasMl = T.Sum(needsMl) > 0 ? FindMl(search, tables, needsMl, allowance) : default;
            return search.Run(new(c, allowance), tolerance, active: T.Of(1) - needsMl + hasMl);
        }

        [MethodImpl(AggressiveOptimization)]
        private static T FindMl<T>(LaneSearch<T> search, ReadOnlySpan<TableMinimum> tables, T active, T allowance)
            where T : unmanaged, IVectorLane<T>
        {
            var at = new Span<T>(search.Tables.View.At, search.Tables.View.Size);
            Span<T> start = stackalloc T[at.Length];
            at.CopyTo(start);
            T found = search.Run(CellLimit.None.In<T>(), T.Of(TableMinimum.MlTolerance), active);
            for (int lane = 0; lane < tables.Length; lane++)
            {
                tables[lane].MlRho ??= Get(&found, lane) > 0 ? Get(search.Tables.View.At, lane) : null;
            }

            for (int i = 0; i < at.Length; i++)
            {
                at[i] = T.IfLess(T.Of(0), allowance, at[i], start[i]);
            }

            return found;
        }

        /// <summary>Searches in single precision, as far as that goes.</summary>
        [MethodImpl(AggressiveOptimization)]
        private void Approach(ReadOnlySpan<TableMinimum> tables)
        {
            bool needsStart = false;
            foreach (TableMinimum table in tables)
            {
                needsStart |= table.Start.IsEmpty;
            }

            Load(tables, _rough.Tables.View, needsStart);
            for (int lane = 0; lane < TSingle.Width; lane++)
            {
                Put(_rough.Tables.View.At, lane, In(tables, lane).Start.Span, 1);
            }

            Search(_rough, tables);
        }

        /// <summary>Goes on in double precision with the tables from this lane of the rough search on.</summary>
        [MethodImpl(AggressiveOptimization)]
        private void Finish(ReadOnlySpan<TableMinimum> tables, int first, bool isJoint)
        {
            ref readonly TableView<TDouble> view = ref _precise.Tables.View;
            Load(tables, view, needsStart: !isJoint);
            TSingle* rough = _rough.Tables.View.At;
            bool wantsInfluence = false;
            for (int lane = 0, free = isJoint ? view.Size : 1; lane < TDouble.Width; lane++)
            {
                wantsInfluence |= !In(tables, lane).IsResample;
                for (int i = 0; i < free; i++)
                {
                    Put(view.At + i, lane, Get(rough + i, first + lane));
                }
            }

            TDouble converged = Search(_precise, tables),
                loss = _precise.Loss;
            (TDouble error, TDouble plainError) = wantsInfluence ? WriteInfluence(tables, isJoint) : default;
            for (int lane = 0; lane < tables.Length; lane++)
            {
                TableMinimum table = tables[lane];
                table.IsFound = Get(&converged, lane) > 0;
                table.Loss = Get(&loss, lane);
                table.Error = Get(&error, lane);
                table.PlainError = Get(&plainError, lane);
                Get(view.At, lane, table.At.Span);
                Get(view.Probabilities, lane, table.Probabilities);
                Get(view.Influence, lane, table.Influence);
            }
        }

        [MethodImpl(AggressiveOptimization)]
        private (TDouble Error, TDouble PlainError) WriteInfluence(ReadOnlySpan<TableMinimum> tables, bool isJoint)
        {
            ref readonly TableView<TDouble> view = ref _precise.Tables.View;
            for (int lane = 0; lane < TDouble.Width; lane++)
            {
                TableCounts counts = In(tables, lane).Counts;
                Put(view.Spreads, lane, counts.Squares, 1 / counts.Total / counts.Total);
            }

            new Span<TDouble>(view.Direction, view.Stride).Clear();
            view.Direction[0] = TDouble.Of(1);
            _precise.Solve(view.Direction);
            TableInfluence<TDouble>.Write(view, parameter: 0, isJoint);
            return (TDouble.Sqrt(TableInfluence<TDouble>.Variance(view)), TableInfluence<TDouble>.PlainError(view));
        }
    }
}
