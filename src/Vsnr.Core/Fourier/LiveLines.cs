using Vsnr.Memory;

namespace Vsnr.Fourier;

/// <summary>
/// Values on those lines of a transform that matter. Oblique stripes have no power on most lines of a volume. The
/// live lines are packed together, so the system never has to supply the pages that were set aside for the others.
/// </summary>
internal sealed unsafe class LiveLines<T>(RealFft fft, Arena arena)
    where T : unmanaged
{
    private readonly T* values = arena.Take<T>((long)fft.Lines * fft.LineLength);
    private int[] slots = [];

    /// <summary>A line, or null if it is not live.</summary>
    public T* this[int line] => slots[line] < 0 ? null : values + (long)slots[line] * fft.LineLength;

    public void Keep(Predicate<int> isLive)
    {
        int taken = 0;
        slots = [.. Enumerable.Range(0, fft.Lines).Select(line => isLive(line) ? taken++ : -1)];
    }
}
