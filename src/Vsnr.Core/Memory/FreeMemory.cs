using System.Globalization;
using System.Runtime.InteropServices;

namespace Vsnr.Memory;

/// <summary>
/// How much memory can be used: what is free, and the room in the swap space. Linux and macOS grant more than they have
/// and kill the process later, and on Windows the host's next allocation would fail, so the system is asked first.
/// </summary>
internal static unsafe partial class FreeMemory
{
    private const string Groups = "/sys/fs/cgroup";

    /// <summary>The bytes, or <see cref="long.MaxValue"/> where the system does not say.</summary>
    public static long Bytes() =>
        OperatingSystem.IsLinux() ? OnLinux() : OperatingSystem.IsWindows() ? OnWindows() : OperatingSystem.IsMacOS() ? OnMacOS() : long.MaxValue;

    /// <summary>A size as people say it: "12.5 GB".</summary>
    public static string Describe(long bytes) =>
        bytes >= 1e9 ? FormattableString.Invariant($"{bytes / 1e9:0.##} GB")
        : bytes >= 1e6 ? FormattableString.Invariant($"{bytes / 1e6:0.#} MB") : $"{bytes} bytes";

    private static long OnLinux()
    {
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

    private static long OnWindows()
    {
        var status = new MemoryStatus { Length = (uint)sizeof(MemoryStatus) };
        return GlobalMemoryStatusEx(&status) != 0 ? status.AvailableToCommit : long.MaxValue;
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

    /// <summary>Windows's MEMORYSTATUSEX, with dwLength and ullAvailPageFile.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 64)]
    private struct MemoryStatus
    {
        [FieldOffset(0)]
        public uint Length;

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
