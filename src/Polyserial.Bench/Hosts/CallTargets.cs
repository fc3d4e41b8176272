namespace Polyserial.Bench.Hosts;

/// <summary>Matrices and single fits from R and Python, in turn with an earlier release and with EGAnet.</summary>
internal static class CallTargets
{
    private const int Rounds = 5;
    private const string Ratio = "times as fast (target)";

    private static readonly (string Call, string Title, double Target, double? OfPeer)[] Cases =
    [
        ("bfi", "bfi's complete rows, robust with standard errors", 4.4, 3),
        ("few", "300 × 12 of those", 4.5, 2),
        ("wide", "4,000 × 135, simulated", 3.6, 4),
        ("resample", "One resample of bfi", 3.8, 6),
        ("screen", "Screening 300 × 12", 3, null),
        ("statistics", "Statistics with one dummy covariate, 2,000 × 20", 8, null),
        ("polyserial", "One `polyserial()`", 2, null),
        ("polychoric", "One `polychoric()`", 3, null),
        ("python", "One `fit()` from Python", 3, null),
    ];

    [BenchCommand("calls", "DIR EARLIER [CALL...] The packages in DIR against those in EARLIER, and EGAnet.")]
    public static void Run(string[] args)
    {
        if (args is not [string built, string earlier, .. string[] chosen])
        {
            throw new ArgumentException("Name the folder of the packages, and that of the earlier release's.");
        }

        using var ours = new Packages(built);
        using var theirs = new Packages(earlier);
        using HostSession r = ours.Start("calls.R"),
            python = ours.Start("calls.py"),
            earlierR = theirs.Start("calls.R"),
            earlierPython = theirs.Start("calls.py");
        Markdown.Header("processor time, one thread", "ours", "earlier", Ratio, "EGAnet", Ratio);
        var cases = Cases.Where(own => chosen.Length == 0 || chosen.Contains(own.Call));
        foreach (var (call, title, target, ofPeer) in cases)
        {
            (HostSession now, HostSession then) = call == "python" ? (python, earlierPython) : (r, earlierR);
            Timing Beside(Func<double> rival)
            {
                // R compiles a function on its first calls.
                _ = (now.Ask(call), rival());
                return Timing.InTurn(Rounds, rival, () => now.Ask(call));
            }

            Timing timing = Beside(() => then.Ask(call));
            bool hasPeer = ofPeer is not null && !double.IsNaN(r.Ask("peer_" + call));
            Timing? peer = !hasPeer ? null : Beside(() => r.Ask("peer_" + call));
            Markdown.Row(
                title,
                Shown(timing.Second),
                Shown(timing.First),
                $"{timing.Ratio:F2} ({target})",
                peer is null ? "" : Shown(peer.First),
                peer is null ? "" : $"{peer.Ratio:F2} ({ofPeer})"
            );
        }
    }

    private static string Shown(double seconds) =>
        seconds < 1e-3 ? $"{1e6 * seconds:F0} µs" : $"{1e3 * seconds:N2} ms";
}
