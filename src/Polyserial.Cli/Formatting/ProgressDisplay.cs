using System.Diagnostics;
using Spectre.Console;
using static System.FormattableString;

namespace Polyserial.Cli.Formatting;

/// <summary>
/// Shows how far some work has come, on standard error: a bar on a terminal, and a few plain lines in a log.
/// </summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan LeastLogGap = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan MostLogGap = TimeSpan.FromMinutes(10);

    /// <summary>Runs the work, which reports its units done and its total.</summary>
    public static void Run(Terminal terminal, string units, Action<Action<long, long>> work)
    {
        var clock = Stopwatch.StartNew();
        string Describe(long done, long total)
        {
            double rate = done / clock.Elapsed.TotalSeconds;
            var left = TimeSpan.FromSeconds(Math.Min((total - done) / rate, 1e9));
            return Invariant(
                $"{done:N0} of {total:N0} {units}, {rate:N0} a second, {(int)left.TotalHours}:{left:mm\\:ss} left"
            );
        }

        if (terminal.IsInteractive())
        {
            RunWithBar(work, Describe);
            return;
        }

        TimeSpan lastTime = TimeSpan.Zero;
        long lastTenth = 0;
        work(
            (done, total) =>
            {
                // A line comes with each tenth, and meanwhile at doubling intervals.
                TimeSpan gap = 10 * done / Math.Max(total, 1) > lastTenth ? TimeSpan.Zero : lastTime;
                if (
                    done > 0
                    && clock.Elapsed - lastTime
                        >= TimeSpan.FromTicks(Math.Clamp(gap.Ticks, LeastLogGap.Ticks, MostLogGap.Ticks))
                )
                {
                    lastTime = clock.Elapsed;
                    lastTenth = 10 * done / total;
                    terminal.Note(Describe(done, total));
                }
            }
        );
    }

    private static void RunWithBar(Action<Action<long, long>> work, Func<long, long, string> pace) =>
        AnsiConsole
            .Create(
                new AnsiConsoleSettings
                {
                    Out = new AnsiConsoleOutput(Console.Error),
                    Interactive = InteractionSupport.Yes,
                }
            )
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 20 }, new PercentageColumn(), new TaskDescriptionColumn())
            .Start(context =>
            {
                ProgressTask task = context.AddTask("starting", maxValue: 1);
                work(
                    (done, total) =>
                    {
                        if (done > 0)
                        {
                            task.Value = (double)done / total;
                            task.Description = pace(done, total);
                        }
                    }
                );
            });
}
