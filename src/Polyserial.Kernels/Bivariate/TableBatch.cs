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
        private const double Tolerance = 1e-5;
        private const double RoughTolerance = 1e-3;
        private const double RoughResampleTolerance = 1e-2;

        private readonly LaneSearch<TSingle> _rough = new();
        private readonly LaneSearch<TDouble> _precise = new();
        private readonly TSingle[] _fromMargins = new TSingle[MostParameters];

        public override void Minimise(ReadOnlySpan<TableMinimum> tables, bool isJoint, CancellationToken cancellation)
        {
            _rough.Layout(tables[0].Counts.Rows, tables[0].Counts.Columns, isJoint);
            _precise.Layout(tables[0].Counts.Rows, tables[0].Counts.Columns, isJoint);
            for (int first = 0; first < tables.Length; first += TSingle.Width)
            {
                cancellation.ThrowIfCancellationRequested();
                ReadOnlySpan<TableMinimum> own = tables.Slice(first, Math.Min(TSingle.Width, tables.Length - first));
                TSingle goesOn = Approach(own);
                for (int lane = 0; lane < own.Length; lane += TDouble.Width)
                {
                    Finish(own.Slice(lane, Math.Min(TDouble.Width, own.Length - lane)), lane, goesOn, isJoint);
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

        /// <summary>Writes the shares, and returns each lane's limit and tolerance.</summary>
        [MethodImpl(AggressiveOptimization)]
        private static (LaneLimit<T>, T) Load<T>(ReadOnlySpan<TableMinimum> tables, in TableView<T> view)
            where T : unmanaged, IVectorLane<T>
        {
            T c = default,
                allowance = default,
                tolerance = default;
            double ofFit = T.IsSingle ? RoughTolerance : Tolerance,
                ofResample = T.IsSingle ? RoughResampleTolerance : TableMinimum.ResampleTolerance;
            for (int lane = 0; lane < T.Width; lane++)
            {
                TableMinimum table = In(tables, lane);
                Put(view.Shares, lane, table.Counts.Weights, 1 / table.Counts.Total);
                Put(&c, lane, table.Limit.C);
                Put(&allowance, lane, table.Limit.Allowance);
                Put(&tolerance, lane, table.IsResample ? ofResample : ofFit);
            }

            return (new(c, allowance), tolerance);
        }

        /// <summary>Searches in single precision, and returns which lanes had the start that they asked for.</summary>
        [MethodImpl(AggressiveOptimization)]
        private TSingle Approach(ReadOnlySpan<TableMinimum> tables)
        {
            ref readonly TableView<TSingle> view = ref _rough.Tables.View;
            (LaneLimit<TSingle> limit, TSingle tolerance) = Load(tables, view);
            TableStart<TSingle>.Write(view);
            TSingle needsMl = default,
                keepsMl = default;
            for (int lane = 0; lane < TSingle.Width; lane++)
            {
                TableMinimum table = In(tables, lane);
                Put(view.At, lane, table.Start.Span, 1);
                Put(&needsMl, lane, table.Start.IsEmpty && !table.Limit.IsNone ? 1 : 0);
                Put(&keepsMl, lane, table.Limit.Allowance > 0 ? 1 : 0);
            }

            new Span<TSingle>(view.At, view.Size).CopyTo(_fromMargins);
            TSingle hasMl = _rough.Run(CellLimit.None.In<TSingle>(), TSingle.Of(TableMinimum.MlTolerance), needsMl);
            for (int lane = 0; lane < tables.Length; lane++)
            {
                tables[lane].MlRho = Get(&hasMl, lane) > 0 ? Get(view.At, lane) : null;
            }

            for (int i = 0; i < view.Size; i++)
            {
                view.At[i] = TSingle.IfLess(TSingle.Of(0), keepsMl, view.At[i], _fromMargins[i]);
            }

            TSingle goesOn = TSingle.Of(1) - needsMl + hasMl;
            _rough.Run(limit, tolerance, goesOn);
            return goesOn;
        }

        /// <summary>Goes on in double precision with the tables from this lane of the rough search on.</summary>
        [MethodImpl(AggressiveOptimization)]
        private void Finish(ReadOnlySpan<TableMinimum> tables, int first, TSingle goesOn, bool isJoint)
        {
            ref readonly TableView<TDouble> view = ref _precise.Tables.View;
            (LaneLimit<TDouble> limit, TDouble tolerance) = Load(tables, view);
            if (isJoint)
            {
                TableStart<TDouble>.WriteMargins(view);
            }
            else
            {
                TableStart<TDouble>.Write(view);
            }

            TDouble active = default;
            bool wantsInfluence = false;
            for (int lane = 0; lane < TDouble.Width; lane++)
            {
                Put(&active, lane, Get(&goesOn, first + lane));
                wantsInfluence |= !In(tables, lane).IsResample;
                for (int i = 0; i < (isJoint ? view.Size : 1); i++)
                {
                    Put(view.At + i, lane, Get(_rough.Tables.View.At + i, first + lane));
                }
            }

            TDouble converged = _precise.Run(limit, tolerance, active),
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
