using System.CommandLine;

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
        _taken[Resolve(input ?? "/dev/stdin", 0)] = "the input";
        return this;
    }

    /// <summary>The file that an option names, or null where it is absent.</summary>
    public SideFile? Claim(ParseResult parsed, Option<string> option, Terminal terminal)
    {
        if (parsed.GetValue(option) is not { } given)
        {
            return null;
        }

        string path = given.Length == 0 ? "" : Resolve(given, 0);
        bool isDevice = given is "-" or "" || IsSpecial(Path.GetFullPath(given)) || IsSpecial(path);
        string? fault =
            isDevice || Directory.Exists(path) ? "is not a file. Name a file to write."
            : !WillExist(Path.GetDirectoryName(path)) ? "is in a folder that does not exist. Create the folder first."
            : _taken.TryGetValue(path, out string? other)
                ? $"is also {other}, which would be overwritten. Choose another name."
            : null;
        _taken[path] = "the file of " + option.Name;
        string name = $"{option.Name}: '{given}'";
        _files.Add(fault is null ? new SideFile(path, name, terminal) : throw BadArgument.Of($"{name} {fault}"));
        return _files[^1];
    }

    /// <summary>The path with every link in it followed.</summary>
    public static string Resolve(string path) => Resolve(path, 0);

    private bool WillExist(string? folder) =>
        Directory.Exists(folder) || (NewFolder is not null && folder == Resolve(NewFolder));

    // Renaming a file onto a device would replace the device.
    private static bool IsSpecial(string path) =>
        path.StartsWith("/proc/", StringComparison.Ordinal)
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
