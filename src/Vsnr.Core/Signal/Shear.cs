using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;

namespace Vsnr.Signal;

/// <summary>Straightens parallel stripes, or a fan of rays from one point, by shifting and stretching each row or column on its own.</summary>
internal sealed record Shear : Warp
{
    // No row is stretched or squeezed by more than this share, which keeps the fan's point outside the image.
    private const double MostStretch = 0.7;

    private readonly bool reversed;
    private readonly double slope;
    private readonly double spread;
    private readonly double left;

    public Shear(Shape image, double angle, double fan)
    {
        (double sin, double cos) = double.SinCosPi(angle / 180);
        Transposed = Math.Abs(cos) > Math.Abs(sin);
        (double along, double across) = Transposed ? (cos, sin) : (sin, cos);
        Loaded = Transposed ? image with { Width = image.Height, Height = image.Width } : image;
        (reversed, Cosine, slope) = (along < 0, Math.Abs(along), across / Math.Abs(along));
        double halfWidth = (Loaded.Width - 1) / 2.0, halfHeight = (Loaded.Height - 1) / 2.0, most = 2 * MostStretch / Loaded.Height;
        spread = Math.Clamp(double.TanPi(fan / 180) / (Cosine * Side(image, angle)), -most, most);

        double Place(int side, int end) => (side * halfWidth - slope * end * halfHeight) / (1 + spread * end * halfHeight);
        left = -halfWidth - Math.Ceiling(-halfWidth - Math.Min(Place(-1, -1), Place(-1, 1)));
        Straight = Loaded with { Width = (int)Math.Ceiling(Math.Max(Place(1, -1), Place(1, 1)) - left) + 1 };
    }

    /// <summary>The rows in one pixel along the stripes, and the pixels across them in one column.</summary>
    public double Cosine { get; }

    /// <summary>Whether the grid shows the image from behind.</summary>
    public bool Flips => Transposed != reversed;

    /// <summary>The pixels across stripes of an angle from the middle of an image to its side.</summary>
    public static double Side(Shape image, double angle) => (Math.Abs(double.SinPi(angle / 180)) * image.Width + Math.Abs(double.CosPi(angle / 180)) * image.Height) / 2;

    public override void Straighten(RealGrid image, RealGrid straight, Team team) => Bands.ForRows(Straight, team, row =>
    {
        (int z, int s, int y, double start, double step) = Row(row);
        straight.WholeRow(row).Fill(float.NaN);
        int first = (int)Math.Max(0, Math.Ceiling((-0.5 - start) / step)), end = (int)Math.Min(Straight.Width, Math.Ceiling((Loaded.Width - 0.5 - start) / step));
        Resample(image.Values(z, y), straight.Values(z, s)[first..Math.Max(first, end)], start + first * step, step);
    });

    public override void Restore(RealGrid straight, RealGrid image, Team team) => Bands.ForRows(Straight, team, row =>
    {
        (int z, int s, int y, double start, double step) = Row(row);
        Resample(straight.Values(z, s), image.Values(z, y), -start / step, 1 / step);
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Resample(ReadOnlySpan<float> source, Span<float> target, double start, double step)
    {
        if (start == 0 && step == 1 && target.Length <= source.Length)
        {
            source[..target.Length].CopyTo(target);
            return;
        }

        for (int i = 0; i < target.Length; i++)
        {
            target[i] = At(source, start + i * step);
        }
    }

    /// <summary>A row of the grid, the image's row that it comes from, and where in that its columns lie.</summary>
    private (int Z, int S, int Y, double Start, double Step) Row(long row)
    {
        int s = (int)(row % Loaded.Height);
        double along = s - (Loaded.Height - 1) / 2.0, step = 1 + spread * along;
        return ((int)(row / Loaded.Height), s, reversed ? Loaded.Height - 1 - s : s, (Loaded.Width - 1) / 2.0 + left * step + slope * along, step);
    }
}
