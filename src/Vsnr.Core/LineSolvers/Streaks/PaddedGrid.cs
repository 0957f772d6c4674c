using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>A plane of floats in which each row has a vector of room before it and four after it, for <see cref="RowFilters"/>.</summary>
internal readonly unsafe struct PaddedGrid
{
    private readonly float* data;
    private readonly int pitch;

    public PaddedGrid(int width, int height, Arena arena)
        : this(width, height, arena.Take<float>((long)height * PitchOf(width)) + Lanes.Widest)
    {
    }

    private PaddedGrid(int width, int height, float* data)
    {
        (Width, Height, pitch) = (width, height, PitchOf(width));
        this.data = data;
    }

    public int Width { get; }

    public int Height { get; }

    public Shape Shape => new(Width, Height, 1);

    /// <summary>A row. The first and the last are repeated beyond the grid.</summary>
    public float* this[long y] => data + Math.Clamp(y, 0, Height - 1) * pitch;

    /// <summary>A smaller grid in the same memory.</summary>
    public PaddedGrid Part(int width, int height) => new(width, height, data);

    // An odd number of cache lines, so that the rows of a strip fall into different cache sets.
    private static int PitchOf(int width) => (Lanes.RoundUp(width, Lanes.Widest) + 4 * Lanes.Widest) | Lanes.Widest;
}
