namespace Polyserial.Cli.Commands;

/// <summary>
/// Checks a command's output files before any work is done: each can be written, and none is an input or another.
/// </summary>
internal sealed class OutputPaths
{
    private const int MostLinks = 40;

    private readonly Dictionary<string, string> _taken = new(
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase
    );

    private readonly List<SideFile> _files = [];

    public bool HasFailed => _files.Exists(file => file.HasFailed);

    /// <summary>A folder that the command will create before it writes its files.</summary>
    public string? NewFolder { get; init; }

    /// <summary>Keeps an input safe. Null is standard input, which may be a redirected file.</summary>
    public OutputPaths Protect(string? input)
    {
        _taken[Resolve(input ?? "/dev/stdin")] = "the input";
        return this;
    }

    /// <summary>The file that an option names, or null where it is absent.</summary>
    public SideFile? Claim(ParseResult parsed, Option<string> option, Terminal terminal)
    {
        if (parsed.GetValue(option) is not { } given)
        {
            return null;
        }

        string name = $"{option.Name}: '{given}'";
        if (FaultOf(given) is { } fault)
        {
            throw BadArgument.Of($"{name} {fault}");
        }

        var file = new SideFile(Resolve(given), name, terminal);
        _taken[file.Path] = "the file of " + option.Name;
        _files.Add(file);
        return file;
    }

    /// <summary>The path with every link in it followed.</summary>
    public static string Resolve(string path) => Resolve(path, 0);

    private string? FaultOf(string given)
    {
        bool isDevice = given is "-" or "" || IsSpecial(Path.GetFullPath(given)) || IsSpecial(Resolve(given));
        if (isDevice || Directory.Exists(given))
        {
            return "is not a file. Name a file to write.";
        }

        string path = Resolve(given);
        if (!WillExist(Path.GetDirectoryName(path)))
        {
            return "is in a folder that does not exist. Create the folder first.";
        }

        if (_taken.TryGetValue(path, out string? other))
        {
            return $"is also {other}, which would be overwritten. Choose another name.";
        }

        return SharedFile.StaysInUse(path) ? FileInUseException.Fault : null;
    }

    private bool WillExist(string? folder) =>
        Directory.Exists(folder) || (NewFolder is not null && folder == Resolve(NewFolder));

    // Renaming a file onto a device would replace the device. On Windows, the full path of NUL is \\.\NUL.
    private static bool IsSpecial(string path) =>
        path.StartsWith(@"\\.\", StringComparison.Ordinal)
        || path.StartsWith("/proc/", StringComparison.Ordinal)
        || (
            path.StartsWith("/dev/", StringComparison.Ordinal)
            && !path.StartsWith("/dev/shm/", StringComparison.Ordinal)
        );

    private static string Resolve(string path, int links)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        string folder = Resolve(parent, links);
        path = Path.Combine(folder, Path.GetFileName(path));
        return links < MostLinks && new FileInfo(path).LinkTarget is { } target
            ? Resolve(Path.Combine(folder, target), links + 1)
            : path;
    }
}
