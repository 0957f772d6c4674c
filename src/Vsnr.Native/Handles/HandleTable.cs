using System.Diagnostics;

namespace Vsnr.Native;

/// <summary>What a C handle can stand for.</summary>
internal interface IHandle
{
    /// <summary>The word for it in messages.</summary>
    static abstract string Kind { get; }
}

/// <summary>
/// The live handles. A handle is a serial number, not an address, so any value can be looked up safely and a
/// freed one never comes back to life.
/// </summary>
internal static class HandleTable
{
    private static readonly Lock Gate = new();
    private static readonly Dictionary<nint, object> Live = [];

    // Counting from the clock, which ticks faster than handles are made, puts the handles of a forked child's engine
    // above all those that it inherited. The high bit keeps them apart from small numbers and real addresses.
    private static long last = Stopwatch.GetTimestamp() | 1L << 62;

    public static nint Add<T>(T target)
        where T : class, IHandle
    {
        lock (Gate)
        {
            nint handle = (nint)(++last);
            Live.Add(handle, target);
            return handle;
        }
    }

    public static T Get<T>(nint handle)
        where T : class, IHandle
    {
        lock (Gate)
        {
            return Live.GetValueOrDefault(handle) as T ?? throw new InvalidHandleException(
                handle == 0 ? $"the {T.Kind} handle is a null pointer"
                : Live.ContainsKey(handle) ? $"the {T.Kind} handle is a handle of another kind"
                : $"the {T.Kind} handle is not valid: it was freed, or made before a fork, or not made by this library");
        }
    }

    /// <summary>Ends a handle; null is allowed.</summary>
    public static void Remove<T>(nint handle)
        where T : class, IHandle
    {
        lock (Gate)
        {
            if (handle != 0)
            {
                Get<T>(handle);
                Live.Remove(handle);
            }
        }
    }
}
