using System.Globalization;

namespace Vsnr.Memory;

/// <summary>
/// How much memory can be used. Linux grants more than it has and kills the process later, so there it is asked
/// first. Elsewhere a refused allocation is the answer.
/// </summary>
internal static class FreeMemory
{
    private const string Groups = "/sys/fs/cgroup";

    public static long Bytes()
    {
        if (!OperatingSystem.IsLinux())
        {
            return long.MaxValue;
        }

        long free = 1024 * (Number("/proc/meminfo", "MemAvailable:") + (Number("/proc/meminfo", "SwapFree:") ?? 0)) ?? long.MaxValue;
        foreach (string[] entry in Lines("/proc/self/cgroup").Select(line => line.Split(':', 3)).Where(entry => entry is [_, "" or "memory", _]))
        {
            (string root, string limit, string used) = entry[1] == ""
                ? (Groups, "memory.max", "anon ")
                : (Groups + "/memory", "memory.limit_in_bytes", "total_rss ");
            for (string? group = entry[2]; !string.IsNullOrEmpty(group); group = Path.GetDirectoryName(group))
            {
                free = Math.Min(free, Number($"{root}{group}/{limit}", "") - (Number($"{root}{group}/memory.stat", used) ?? 0) ?? long.MaxValue);
            }
        }

        return Math.Max(free, 0);
    }

    /// <summary>A size as people say it: "12.5 GB".</summary>
    public static string Describe(long bytes) =>
        bytes >= 1e9 ? FormattableString.Invariant($"{bytes / 1e9:0.##} GB")
        : bytes >= 1e6 ? FormattableString.Invariant($"{bytes / 1e6:0.#} MB") : $"{bytes} bytes";

    private static long? Number(string path, string key) =>
        Lines(path).FirstOrDefault(line => line.StartsWith(key, StringComparison.Ordinal))?[key.Length..].Trim().Split(' ')[0] is { } text
        && long.TryParse(text, CultureInfo.InvariantCulture, out long value) ? value : null;

    private static string[] Lines(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllLines(path) : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
