using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Estimation;

/// <summary>A rectangle in one plane.</summary>
internal readonly record struct Region(int X, int Y, int Z, int Width, int Height)
{
    public long Area => (long)Width * Height;
}

/// <summary>
/// A copy of a region, in the sample's unit. Pixels that do not count are NaN, and so is a margin to the right
/// and below: a difference that touches either is NaN, and every row is a whole number of vectors.
/// </summary>
internal sealed unsafe class Patch(Region region, Arena arena)
{
    private readonly float* pixels = arena.Take<float>((long)StrideOf(region) * RowsOf(region));

    public Region Region => region;

    public int Width => Region.Width;

    public int Height => Region.Height;

    public int Stride { get; } = StrideOf(region);

    /// <summary>All rows, with the margin.</summary>
    public Span<float> Pixels => new(pixels, Stride * RowsOf(region));

    /// <summary>Whether a noticeable share of the pixels does not count.</summary>
    public bool HasHoles => Scatter(256).Any(pixel => float.IsNaN(this[pixel.X, pixel.Y]));

    public float this[int x, int y] => pixels[y * Stride + x];

    public Image AsImage() => Image.Wrap([(nint)pixels], PixelType.Float32, new Shape(Width, Height), sizeof(float), Stride * sizeof(float));

    public void MarkMargin()
    {
        Pixels[(Height * Stride)..].Fill(float.NaN);
        for (int y = 0; y < Height; y++)
        {
            Pixels.Slice(y * Stride + Width, Stride - Width).Fill(float.NaN);
        }
    }

    /// <summary>The forward differences at one pixel.</summary>
    public (float X, float Y) Gradient(int x, int y)
    {
        int i = y * Stride + x;
        return (pixels[i + 1] - pixels[i], pixels[i + Stride] - pixels[i]);
    }

    /// <summary>The forward differences from pixel (x, y) on. Both are NaN where either would be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector<float> X, Vector<float> Y) Gradients(int x, int y)
    {
        float* start = pixels + y * Stride + x;
        Vector<float> here = Vector.Load(start), gx = Vector.Load(start + 1) - here, gy = Vector.Load(start + Stride) - here;
        return (gx | Vector.IsNaN(gy), gy | Vector.IsNaN(gx));
    }

    /// <summary>Whether the pixels within four steps along the row, the column and the diagonals all equal this one.</summary>
    public bool IsFlatAround(int x, int y)
    {
        float value = this[x, y];
        for (int step = 1; step <= 4; step++)
        {
            for (int way = 0; way < 9; way++)
            {
                if (Math.Abs(this[Math.Clamp(x + step * (way % 3 - 1), 0, Width), Math.Clamp(y + step * (way / 3 - 1), 0, Height)] - value) > 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Copies this patch to one of the transposed size, and returns that.</summary>
    public Patch TransposeTo(Patch turned)
    {
        for (int y = 0; y < Height; y += Lanes.Count)
        {
            for (int x = 0; x < Width; x += Lanes.Count)
            {
                Lanes.Transpose(pixels + y * Stride + x, Stride, turned.pixels + x * turned.Stride + y, turned.Stride);
            }
        }

        return turned;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> ZeroIfNaN(Vector<float> values) => Vector.AndNot(values, Vector.IsNaN(values));

    /// <summary>About <paramref name="count"/> pixels, spread evenly and in step with no period of the image.</summary>
    public IEnumerable<(int X, int Y)> Scatter(int count)
    {
        // The additive recurrence of the plastic number, in 32-bit fixed point.
        const uint stepX = 3242174889, stepY = 2447445413;
        uint x = 0, y = 0;
        for (long i = Math.Min(count, Region.Area); i > 0; i--)
        {
            (x, y) = (x + stepX, y + stepY);
            yield return ((int)(x * (long)Width >> 32), (int)(y * (long)Height >> 32));
        }
    }

    private static int StrideOf(Region region) => Lanes.RoundUp(region.Width + 1, Lanes.Widest);

    private static int RowsOf(Region region) => Lanes.RoundUp(region.Height + 1, Lanes.Widest);
}
