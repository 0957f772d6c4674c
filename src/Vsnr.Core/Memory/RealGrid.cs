using Vsnr.Simd;

namespace Vsnr.Memory;

/// <summary>Floats in aligned rows, with room after each row for a whole last vector and one more value.</summary>
internal readonly unsafe struct RealGrid
{
    private readonly float* data;

    public RealGrid(Shape shape, Arena arena)
    {
        Shape = shape;

        // An odd number of cache lines, so that the rows of a tile fall into different cache sets.
        Pitch = Lanes.RoundUp(shape.Width + 1, Lanes.Widest) | Lanes.Widest;
        data = arena.Take<float>(shape.Rows * Pitch);
    }

    public Shape Shape { get; }

    /// <summary>Floats from one row to the next.</summary>
    public int Pitch { get; }

    /// <summary>A row, counted through all planes.</summary>
    public float* Row(long row) => data + row * Pitch;

    public float* Row(int z, int y) => Row((long)z * Shape.Height + y);

    public Span<float> Values(int z, int y) => new(Row(z, y), Shape.Width);

    /// <summary>A row with the room after it.</summary>
    public Span<float> WholeRow(long row) => new(Row(row), Pitch);
}
