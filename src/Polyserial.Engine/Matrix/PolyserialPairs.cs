using System.Runtime.CompilerServices;
using Polyserial.Engine.Batching;
using Polyserial.Engine.Diagnostics;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Inference;
using Polyserial.Engine.Model;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix;

/// <summary>The pairs of a continuous and an ordinal column, fitted as single fits are, on any back end.</summary>
internal sealed class PolyserialPairs(MatrixOptions options) : IPairModel, ISampleJob<PairTask, PairEstimate>
{
    private readonly FitOptions _fitting = new() { Interval = options.Interval, Confidence = options.Confidence };

    private bool FitsMlToo => options.Diagnose && options.Estimator.Alpha > 0;

    public IEnumerable<PairEstimate> Fit(IEnumerable<PairTask> tasks, long count, MatrixMachine machine) =>
        machine.Run(this, tasks, count);

    public ItemSize SizeOf(PairTask item) => new(item.Sample.Rows, 1);

    public void Prepare(PairTask item, Workspace workspace)
    {
        FitJob.Load(CompleteRows(item), workspace);
        if (item.Sample.Resample is { } resample && item.Sample.Weights.AreSampling)
        {
            // A sampling weight does not say how often its row was drawn, and two-step's variance needs that N.
            bool IsComplete(int row) => item.Sample.HasValue(item.X, row) && item.Sample.HasValue(item.Y, row);
            workspace.Sample.N = (long)resample.Counts.Where((_, row) => IsComplete(row)).Sum();
        }

        var start = item.Parent?.Start as ModelParameters;
        bool followsParent = start?.Thresholds.Count + 1 == workspace.Sample.Levels.Length;
        workspace.Add(options.Estimator, followsParent ? _fitting with { InitialValues = start } : _fitting);
        if (item.Parent is null && FitsMlToo)
        {
            workspace.Add(Estimator.MaximumLikelihood, _fitting);
        }
    }

    public PairEstimate Collect(PairTask item, Workspace workspace)
    {
        FitRun? run = workspace.RunOf(0);
        if (item.Parent is not null)
        {
            return new(item, run is { IsUsable: true } ? Theta.RhoOf(run.Point) : null);
        }

        FitResult fit = workspace.Result(0);
        if (options.Diagnose && workspace.Sample.Defect is null)
        {
            // The matrix checks each margin once, and not for each of its pairs.
            Diagnosis.Run(
                workspace.Rows!,
                workspace.Sample,
                [(fit, fit.IsUsable ? run!.Problem : null)],
                checksMargin: false
            );
        }

        double? rho = fit.IsUsable ? fit.Estimate!.Rho : null;
        FitRun? ml = FitsMlToo ? workspace.RunOf(1) : options.Estimator.Alpha > 0 ? null : run;
        double? mlRho = ml is { IsUsable: true } ? Theta.RhoOf(ml.Point) : null;
        if (!fit.CodedWarnings.Any(warning => warning.Code == "rows_without_weight"))
        {
            fit.Warn(PolychoricWarnings.FarFromMl(rho, mlRho, discountedShare: 0, fit.N));
        }

        // The kernels' sums already hold the sandwich, so the fit's own standard error stands.
        Spread x = fit.Estimate is { } theta ? new(theta.Mu, Math.Sqrt(theta.Sigma2)) : default;
        return new(item, rho)
        {
            Status = fit.Status,
            N = fit.N,
            Warnings = fit.CodedWarnings,
            MlRho = mlRho,
            Guess = fit.Estimate?.Rho ?? 0,
            Start = fit.Status == FitStatus.Converged ? fit.Estimate : null,
            Margins = (x, x),
            Influence =
                fit.StandardErrors is not null && Influence.Of(run!.Problem) is { } influence
                    ? new OfRows(item, influence, fit.LevelCodes, TotalOf(workspace.Rows!))
                    : null,
            StandardError = fit.StandardErrors?.Rho,
            Inference = fit.Inference,
            RareRows = fit.RareLevels?.Rows ?? 0,
            IsOneCluster = fit.ClusterCount == 1,
        };
    }

    private static double TotalOf(DataSet data) => data.Weights.IsEmpty ? data.X.Length : data.Weights.ToArray().Sum();

    /// <summary>The rows that count, with y as ranks. The loader is several times as fast on those.</summary>
    private static DataSet CompleteRows(PairTask task)
    {
        MatrixSample sample = task.Sample;
        RowWeights weights = task.Sample.Weights;
        OrdinalCodes codes = sample.Ordinal[task.Y]!;
        ReadOnlySpan<double> values = sample.Continuous[task.X].Span;
        byte[] ranks = codes.Ranks;
        int missing = codes.Levels.Length;
        ReadOnlySpan<double> all = weights.Values;

        // A sum of squares is NaN only where a value is.
        bool isWhole =
            all.IsEmpty && !ranks.Contains((byte)missing) && !double.IsNaN(LongSpans.Dot(values, values));
        double[] x = GC.AllocateUninitializedArray<double>(isWhole ? 0 : sample.Rows);
        int[] y = GC.AllocateUninitializedArray<int>(sample.Rows);
        int[] rows = GC.AllocateUninitializedArray<int>(x.Length);
        int count = 0;
        for (; isWhole && count < y.Length; count++)
        {
            y[count] = ranks[count];
        }

        for (int row = 0; row < x.Length; row++)
        {
            // Every row is written, and overwritten if it does not count: in a resample a branch would be a coin toss.
            x[count] = values[row];
            y[count] = ranks[row];
            rows[count] = row;
            count += Unsafe.BitCast<bool, byte>(
                (ranks[row] < missing) & !double.IsNaN(values[row]) & (all.IsEmpty || all[row] > 0)
            );
        }

        ReadOnlyMemory<T> Kept<T>(ReadOnlyMemory<T> column) =>
            count == sample.Rows ? column : Gather(column.Span, rows.AsSpan(0, count));

        ReadOnlyMemory<double> own = Kept<double>(weights.Values);
        bool isDraw = task.Parent is not null;
        return new(isWhole ? sample.Continuous[task.X] : x.AsMemory(0, count), y.AsMemory(0, count))
        {
            Frequencies = weights.AreSampling ? default : own,
            SamplingWeights = weights.AreSampling ? own : default,
            Clusters = isDraw ? default : Kept(sample.Data.Clusters),
            RowNumbers = isDraw ? default : Kept<int>(sample.RowNumbers),
            LevelNames = isDraw ? null : Enumerable.Range(0, missing).ToDictionary(rank => rank, codes.LabelOf),
        };
    }

    /// <summary>Empty for an empty column.</summary>
    private static T[] Gather<T>(ReadOnlySpan<T> column, ReadOnlySpan<int> rows)
    {
        var gathered = new T[column.IsEmpty ? 0 : rows.Length];
        for (int i = 0; i < gathered.Length; i++)
        {
            gathered[i] = column[rows[i]];
        }

        return gathered;
    }

    private sealed class OfRows(PairTask task, Influence influence, int[] fittedRanks, double total)
        : PairInfluence(total)
    {
        // Each rank's place among the levels of the fit; negative for the missing value.
        private readonly int[] _categories =
        [
            .. Enumerable
                .Range(0, task.Sample.Ordinal[task.Y]!.Levels.Length + 1)
                .Select(rank => Array.IndexOf(fittedRanks, rank)),
        ];

        public override void Write(ReadOnlySpan<int> rows, Span<double> values)
        {
            const int Tile = RowDensities.Capacity;
            ReadOnlySpan<double> column = task.Sample.Continuous[task.X].Span;
            byte[] ranks = task.Sample.Ordinal[task.Y]!.Ranks;
            var densities = new RowDensities();
            Span<double> x = stackalloc double[Tile],
                onRho = stackalloc double[Tile];
            Span<int> categories = stackalloc int[Tile],
                places = stackalloc int[Tile];
            values[..rows.Length].Fill(double.NaN);
            for (int next = 0, count; next < rows.Length;)
            {
                for (count = 0; count < Tile && next < rows.Length; next++)
                {
                    x[count] = column[rows[next]];
                    places[count] = next;
                    categories[count] = _categories[ranks[rows[next]]];
                    count += categories[count] < 0 || double.IsNaN(x[count]) ? 0 : 1;
                }

                influence.WriteOnRho(x[..count], categories[..count], densities, onRho);
                for (int i = 0; i < count; i++)
                {
                    values[places[i]] = onRho[i];
                }
            }
        }
    }
}
