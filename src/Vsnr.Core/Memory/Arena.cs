using System.Runtime.InteropServices;
using Vsnr.Images;

namespace Vsnr.Memory;

/// <summary>
/// One block of zeroed native memory, handed out in pieces aligned to cache lines and freed together.
/// A layout is first run on a counting arena, so the amount needed is known before anything is allocated.
/// </summary>
internal sealed unsafe partial class Arena : IDisposable
{
    private const int CacheLine = 64;
    private const int Page = 4096;
    private const int LargePage = 2 << 20;
    private const int AdviseLargePages = 14;

    private readonly byte* start;
    private void* block;
    private long used;

    private Arena()
    {
    }

    private Arena(long bytes)
    {
        int alignment = bytes >= 2 * LargePage ? LargePage : Page;
        block = NativeMemory.AllocZeroed((nuint)(bytes + alignment));
        start = (byte*)(((long)block + alignment - 1) & -alignment);
        if (alignment == LargePage && OperatingSystem.IsLinux())
        {
            // Faulting small pages in costs as much as several iterations. A refusal only costs that time.
            _ = Advise(start, (nuint)bytes, AdviseLargePages);
        }
    }

    ~Arena() => Free();

    /// <summary>The bytes that <paramref name="layout"/> takes. It must not touch the memory that it is given.</summary>
    public static long Measure<T>(Func<Arena, T> layout)
    {
        using var counting = new Arena();
        layout(counting);
        return counting.used;
    }

    /// <summary>Allocates what <paramref name="layout"/> takes, and runs it on that memory.</summary>
    /// <exception cref="OutOfMemoryException">The system refused.</exception>
    public static Arena Allocate<T>(Func<Arena, T> layout, out T result) => Allocate(Measure(layout), layout, out result);

    /// <summary>The same, for a layout that has been measured already.</summary>
    public static Arena Allocate<T>(long bytes, Func<Arena, T> layout, out T result)
    {
        var arena = new Arena(bytes);
        result = layout(arena);
        return arena;
    }

    /// <summary>Allocates an image of tightly packed pixels.</summary>
    public static Arena AllocateImage(PixelType type, Shape shape, out Image image)
    {
        Arena arena = Allocate(memory => memory.TakeImage(type, shape), out Func<Image> wrap);
        image = wrap();
        return arena;
    }

    /// <summary>Takes room for an image of tightly packed pixels. It is wrapped only on demand, because a counting arena has no memory.</summary>
    public Func<Image> TakeImage(PixelType type, Shape shape)
    {
        int size = PixelCodec.Of(type).Size;
        (nint first, long row) = ((nint)Take<byte>(shape.Count * size), (long)shape.Width * size);
        return () => Image.Wrap([.. Enumerable.Range(0, shape.Depth).Select(z => first + (nint)(z * row * shape.Height))], type, shape, size, row);
    }

    public T* Take<T>(long count)
        where T : unmanaged
    {
        T* piece = (T*)(start + used);

        // The spare lines let a vector be read past the end, and keep equal arrays out of the same cache sets.
        used += ((count * sizeof(T) + CacheLine - 1) & -CacheLine) + 5 * CacheLine;
        return piece;
    }

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint length, int advice);

    private void Free()
    {
        NativeMemory.Free(block);
        block = null;
    }
}
