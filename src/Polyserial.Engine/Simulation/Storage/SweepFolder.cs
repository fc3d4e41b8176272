using Polyserial.Engine.Randomness;
using Polyserial.Engine.Simulation.Studies;

namespace Polyserial.Engine.Simulation.Storage;

/// <summary>A folder with one sweep: manifest.json, parts/ and, once it is complete, summary.csv.</summary>
internal sealed class SweepFolder
{
    private const string ManifestName = "manifest.json";
    private const string SummaryName = "summary.csv";

    // A part is a fraction of a second of work, so a killed run loses little and the files stay few.
    private const double WorkPerPart = 1.5e6;
    private const int MostRepetitionsPerPart = 1000;
    private const int MostFitsPerPart = 1_000_000;

    private readonly long _fingerprint;

    private SweepFolder(string root, Manifest manifest)
    {
        Root = root;
        Manifest = manifest;
        Design = SimulationDesign.Parse(manifest.Design) with
        {
            Seed = manifest.Seed,
            Repetitions = manifest.Repetitions,
        };
        Study = Design.Study();
        _fingerprint = Digest.Of(Study.Signature);
        Identity = FormattableString.Invariant($"{_fingerprint:x16};{manifest.Seed};{manifest.Generator}");
        Identity += manifest.Precision == Precision.Single ? ";single" : "";
    }

    public string Root { get; }

    public Manifest Manifest { get; }

    /// <summary>The stored design, without its generator.</summary>
    public SimulationDesign Design { get; }

    public IStudy Study { get; }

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
    public static SweepFolder Begin(string root, SimulationDesign design, string backend, SweepOptions options)
    {
        int perPart = (int)Math.Max(WorkPerPart / design.Study().CostOfRow, 1);
        var wanted = new SweepFolder(
            root,
            new(
                design.Toml,
                design.Seed,
                design.Repetitions,
                perPart,
                design.Generator?.Name,
                ProgramVersion.Current,
                backend,
                options.Execution.Precision
            )
        );
        wanted.Guard(wanted.Create);
        SweepFolder found = Open(root);
        if (found._fingerprint == wanted._fingerprint && found.Manifest.Precision != wanted.Manifest.Precision)
        {
            string stored = found.Manifest.Precision.ChoiceName();
            Phrase reason =
                $"'{root}' holds a sweep in {stored} precision, and two cannot be mixed. Use "
                + $"{Remedy.Use(Setting.Precision, stored)}, or choose another folder.";
            throw reason.AttachTo(new SimulationException(reason.ToString()));
        }

        if (found.Difference(wanted, options.Extend) is { } difference)
        {
            throw new SimulationException($"'{root}' holds a sweep with {difference}")
            {
                CanExtend = found.Difference(wanted, extend: true) is null,
            };
        }

        return found.Design.Repetitions == design.Repetitions ? found : found.ExtendedTo(design.Repetitions);
    }

    /// <summary>What a user should know before more is computed here.</summary>
    public IEnumerable<string> Cautions()
    {
        if (
            ProgramVersion.Release(Manifest.ProgramVersion) is var first
            && first != ProgramVersion.Release(ProgramVersion.Current)
        )
        {
            yield return $"The sweep was begun with version {first}. Its parts are kept, and each "
                + "part records the version that computed it.";
        }

        if (
            Manifest.Generator is null
            && Design.Conditions.FirstOrDefault(c => c is { Epsilon: > 0, ContaminatedRows: 0 }) is { } clean
        )
        {
            yield return FormattableString.Invariant(
                $"epsilon {clean.Epsilon} of {clean.N} rows rounds to none, so such conditions are not contaminated."
            );
        }
    }

    public IEnumerable<Part> PartsOf(SimulationCondition condition)
    {
        // The Monte Carlo error of a questionnaire's SD compares the repetitions within a part.
        int least = Design.Model.IsPair ? 1 : 2,
            most = Math.Clamp(MostFitsPerPart / Design.FitsPerRepetition, least, MostRepetitionsPerPart),
            size = Math.Clamp(Manifest.RowsPerPart / condition.N, least, most);
        for (int first = 0; first < Design.Repetitions; first += size)
        {
            yield return new(condition.Index, first, Math.Min(size, Design.Repetitions - first));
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
        catch (FileInUseException failure)
        {
            throw new SimulationException($"{failure.Message} Finished parts are kept.", failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new SimulationException(
                $"Could not write to '{Root}': {failure.Message.TrimEnd('.')}. Finished parts are kept: mend "
                    + "the cause and run the same command again.",
                failure
            );
        }
    }

    private void Create()
    {
        string manifest = Path.Combine(Root, ManifestName);
        if (File.Exists(manifest))
        {
            return;
        }

        // Results without a manifest are taken over only where they prove to be this sweep's. The manifest is looked
        // for again, because another shard may have begun meanwhile.
        bool holdsResults = !new PartStore(this).IsEmpty || File.Exists(Path.Combine(Root, SummaryName));
        Manifest? owner = holdsResults ? Array.Find([Manifest, Manifest with { Format = 2 }], OwnsParts) : Manifest;
        if (owner is null && !File.Exists(manifest))
        {
            throw new SimulationException(
                $"'{Root}' holds results that are not of this design, seed, precision and number of repetitions. "
                    + "Give the ones that made them, or choose another folder."
            );
        }

        Directory.CreateDirectory(PartsPath);
        AtomicFile.Write(manifest, (owner ?? Manifest).Write, overwrite: false);
    }

    private bool OwnsParts(Manifest manifest) => Parts.Any(new PartStore(new(Root, manifest)).IsIntact);

    private string? Difference(SweepFolder wanted, bool extend) =>
        _fingerprint != wanted._fingerprint
            ? $"a different design ('{Design.Name}'). Choose another folder."
        : Manifest.Generator != wanted.Manifest.Generator ? "a different data generator. Choose another folder."
        : Design.Seed != wanted.Design.Seed
            ? $"seed {Design.Seed}, not {wanted.Design.Seed}. Use that seed, or choose another folder."
        : Design.Repetitions == wanted.Design.Repetitions || (extend && Design.Repetitions < wanted.Design.Repetitions)
            ? null
        : $"{Design.Repetitions} repetitions, not {wanted.Design.Repetitions}. Use that number, "
            + "or choose another folder"
            + (Design.Repetitions < wanted.Design.Repetitions ? ", or extend it with the rest." : ".");

    private SweepFolder ExtendedTo(int repetitions)
    {
        Manifest longer = Manifest with { Repetitions = repetitions };
        Guard(() =>
        {
            SharedFile.Delete(Path.Combine(Root, SummaryName));
            AtomicFile.Write(Path.Combine(Root, ManifestName), longer.Write);
        });
        return new(Root, longer);
    }
}
