using Polyserial.Engine.Support;

namespace Polyserial.Engine.Simulation.Storage;

/// <summary>A folder with one sweep: manifest.json, parts/ and, once it is complete, summary.csv.</summary>
internal sealed class SweepFolder
{
    private const string ManifestName = "manifest.json";
    private const string SummaryName = "summary.csv";

    // A part is a fraction of a second of work, so a killed run loses little and the files stay few.
    private const double WorkPerPart = 1.5e6;
    private const int MostRepetitionsPerPart = 1000;

    private SweepFolder(string root, Manifest manifest)
    {
        (Root, Manifest) = (root, manifest);
        Design = SimulationDesign.Parse(manifest.Design) with
        {
            Seed = manifest.Seed,
            Repetitions = manifest.Repetitions,
        };
        Identity = FormattableString.Invariant($"{Design.Fingerprint():x16};{manifest.Seed};{manifest.Generator}");
    }

    public string Root { get; }

    public Manifest Manifest { get; }

    /// <summary>The stored design, without its generator.</summary>
    public SimulationDesign Design { get; }

    /// <summary>Goes into every part's checksum, so its form never changes.</summary>
    public string Identity { get; }

    public string PartsPath => Path.Combine(Root, "parts");

    public IEnumerable<Part> Parts => Design.Conditions.SelectMany(PartsOf);

    public static SweepFolder Open(string root) =>
        File.Exists(Path.Combine(root, ManifestName))
            ? new(root, Manifest.Read(Path.Combine(root, ManifestName)))
            : throw new SimulationException(
                $"'{root}' holds no sweep: it has no {ManifestName}. Name the folder that the sweep was written to."
            );

    /// <summary>
    /// Opens the folder for this design, creating it if need be. Of several processes at once, one creates it.
    /// </summary>
    public static SweepFolder Begin(string root, SimulationDesign design, string backend, bool extend)
    {
        double workPerRepetition = (double)design.Conditions.Max(condition => condition.N) * design.Methods.Count;
        int perPart = (int)Math.Clamp(WorkPerPart / workPerRepetition, 1, MostRepetitionsPerPart);
        var wanted = new SweepFolder(
            root,
            new(
                design.Toml,
                design.Seed,
                design.Repetitions,
                perPart,
                design.Generator?.Name,
                ProgramVersion.Current,
                backend
            )
        );
        wanted.Guard(wanted.Create);
        SweepFolder found = Open(root);
        if (found.Difference(wanted, extend) is { } difference)
        {
            throw new SimulationException($"'{root}' holds a sweep with {difference}");
        }

        return found.Design.Repetitions == design.Repetitions ? found : found.ExtendedTo(design.Repetitions);
    }

    public IEnumerable<Part> PartsOf(SimulationCondition condition)
    {
        for (int first = 0; first < Design.Repetitions; first += Manifest.RepetitionsPerPart)
        {
            yield return new(condition.Index, first, Math.Min(Manifest.RepetitionsPerPart, Design.Repetitions - first));
        }
    }

    /// <summary>Whether a path is one of the sweep's own files, which no other output may replace.</summary>
    public static bool Owns(string root, string path) =>
        Path.GetRelativePath(root, path).Replace('\\', '/')
            is ManifestName
                or SummaryName
                or ['p', 'a', 'r', 't', 's', '/', ..];

    /// <summary>
    /// Writes summary.csv if the sweep is complete, so that a partial one is never taken for the whole.
    /// </summary>
    public void SaveSummary(SweepSummary summary)
    {
        if (summary.IsComplete)
        {
            Guard(() => AtomicFile.WriteText(Path.Combine(Root, SummaryName), summary.WriteCsv));
        }
    }

    public void Guard(Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new SimulationException(
                $"Could not write to '{Root}': {failure.Message.TrimEnd('.')}. Finished parts are kept: mend the cause and run the same command again.",
                failure
            );
        }
    }

    private void Create()
    {
        string manifest = Path.Combine(Root, ManifestName);
        if (File.Exists(Path.Combine(Root, SummaryName)) && !File.Exists(manifest))
        {
            throw new SimulationException(
                $"'{Root}' holds a {SummaryName} that is not a sweep's. Choose another folder."
            );
        }

        Directory.CreateDirectory(PartsPath);
        if (!File.Exists(manifest))
        {
            AtomicFile.Write(manifest, Manifest.Write, overwrite: false);
        }
    }

    private string? Difference(SweepFolder wanted, bool extend) =>
        Design.Fingerprint() != wanted.Design.Fingerprint()
            ? $"a different design ('{Design.Name}'). Choose another folder."
        : Manifest.Generator != wanted.Manifest.Generator ? "a different data generator. Choose another folder."
        : Design.Seed != wanted.Design.Seed
            ? $"seed {Design.Seed}, not {wanted.Design.Seed}. Use that seed, or choose another folder."
        : Design.Repetitions == wanted.Design.Repetitions || (extend && Design.Repetitions < wanted.Design.Repetitions)
            ? null
        : $"{Design.Repetitions} repetitions, not {wanted.Design.Repetitions}. Use that number, or choose another folder"
            + (Design.Repetitions < wanted.Design.Repetitions ? ", or add the rest to it with --extend." : ".");

    private SweepFolder ExtendedTo(int repetitions)
    {
        Manifest longer = Manifest with { Repetitions = repetitions };
        Guard(() =>
        {
            File.Delete(Path.Combine(Root, SummaryName));
            AtomicFile.Write(Path.Combine(Root, ManifestName), longer.Write);
        });
        return new(Root, longer);
    }
}
