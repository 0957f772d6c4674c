using System.Globalization;
using System.Runtime.InteropServices;

namespace Vsnr.Memory;

/// <summary>
/// How much memory can be used: what is free, and the room in the swap space. Linux and macOS grant more than they have
/// and kill the process later, and on Windows the host's next allocation would fail, so the system is asked first.
/// </summary>
internal static unsafe partial class FreeMemory
{
    /// <summary>The bytes, or <see cref="long.MaxValue"/> where the system does not say.</summary>
    public static long Bytes() =>
        OperatingSystem.IsLinux() ? OnLinux() : OperatingSystem.IsWindows() ? OnWindows()?.AvailableToCommit ?? long.MaxValue
        : OperatingSystem.IsMacOS() ? OnMacOS() : long.MaxValue;

    /// <summary>The machine's memory, or the limit of a job or container if that is lower. Unlike what is free, it is the same from run to run.</summary>
    public static long Total() =>
        OperatingSystem.IsLinux() ? OwnGroups().Select(group => group.Limit).Append(1024 * Number("/proc/meminfo", "MemTotal:") ?? long.MaxValue).Min()
        : OperatingSystem.IsWindows() ? OnWindows()?.Installed ?? long.MaxValue
        : OperatingSystem.IsMacOS() ? SystemValue<long>("hw.memsize") ?? long.MaxValue : long.MaxValue;

    /// <summary>The control groups that limit a process's memory, its own and those above them.</summary>
    /// <param name="memberships">The lines of /proc/self/cgroup.</param>
    /// <param name="mount">Where the groups' folders are.</param>
    public static IEnumerable<(long Limit, long Used)> Groups(string[] memberships, string mount)
    {
        foreach (string[] entry in memberships.Select(line => line.Split(':', 3)).Where(entry => entry is [_, var kinds, _] && (kinds == "" || kinds.Split(',').Contains("memory"))))
        {
            (string root, string limit, string used) = entry[1] == ""
                ? (mount, "memory.max", "anon ")
                : (mount + "/memory", "memory.limit_in_bytes", "total_rss ");
            for (string? group = entry[2]; !string.IsNullOrEmpty(group); group = Path.GetDirectoryName(group))
            {
                if (Number($"{root}{group}/{limit}", "") is { } bytes)
                {
                    yield return (bytes, Number($"{root}{group}/memory.stat", used) ?? 0);
                }
            }
        }
    }

    /// <summary>A size as people say it: "12.5 GB".</summary>
    public static string Describe(long bytes) =>
        bytes >= 1e9 ? FormattableString.Invariant($"{bytes / 1e9:0.##} GB")
        : bytes >= 1e6 ? FormattableString.Invariant($"{bytes / 1e6:0.#} MB") : $"{bytes} bytes";

    private static long OnLinux()
    {
        long free = 1024 * (Number("/proc/meminfo", "MemAvailable:") + (Number("/proc/meminfo", "SwapFree:") ?? 0)) ?? long.MaxValue;
        return Math.Max(OwnGroups().Select(group => group.Limit - group.Used).Append(free).Min(), 0);
    }

    private static IEnumerable<(long Limit, long Used)> OwnGroups() => Groups(Lines("/proc/self/cgroup"), "/sys/fs/cgroup");

    private static MemoryStatus? OnWindows()
    {
        var status = new MemoryStatus { Length = (uint)sizeof(MemoryStatus) };
        return GlobalMemoryStatusEx(&status) != 0 ? status : null;
    }

    // The level is the percentage of the memory that is available, which the memory_pressure command prints.
    private static long OnMacOS() =>
        SystemValue<long>("hw.memsize") / 100 * SystemValue<int>("kern.memorystatus_level") is long free and > 0
            ? free + (SystemValue<SwapUsage>("vm.swapusage")?.Available ?? 0)
            : long.MaxValue;

    private static T? SystemValue<T>(string name)
        where T : unmanaged
    {
        T value = default;
        nuint size = (nuint)sizeof(T);
        return SystemControl(name, &value, &size, null, 0) == 0 ? value : null;
    }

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

    [LibraryImport("kernel32.dll")]
    private static partial int GlobalMemoryStatusEx(MemoryStatus* status);

    [LibraryImport("/usr/lib/libSystem.B.dylib", EntryPoint = "sysctlbyname", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SystemControl(string name, void* value, nuint* size, void* newValue, nuint newSize);

    /// <summary>Windows's MEMORYSTATUSEX, with dwLength, ullTotalPhys and ullAvailPageFile.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 64)]
    private struct MemoryStatus
    {
        [FieldOffset(0)]
        public uint Length;

        [FieldOffset(8)]
        public long Installed;

        [FieldOffset(32)]
        public long AvailableToCommit;
    }

    /// <summary>macOS's xsw_usage, with xsu_avail.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 32)]
    private struct SwapUsage
    {
        [FieldOffset(8)]
        public long Available;
    }
}
