using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Signal;

/// <summary>
/// Straightens parallel stripes, or a fan of rays from one point, by shifting and stretching each row or column on its own.
/// Several of those may be averaged into one row of the grid. The noise is then interpolated linearly between the grid's rows.
/// </summary>
internal sealed unsafe record Shear : Warp
{
    // No row is stretched or squeezed by more than this share, which keeps the fan's point outside the image.
    private const double MostStretch = 0.7;

    private readonly bool reversed;
    private readonly double slope;
    private readonly double spread;
    private readonly double left;

    public Shear(Shape image, double angle, double fan, int pool = 1)
    {
        Pool = pool;
        (double sin, double cos) = double.SinCosPi(angle / 180);
        Transposed = Math.Abs(cos) > Math.Abs(sin);
        (double along, double across) = Transposed ? (cos, sin) : (sin, cos);
        Loaded = Transposed ? image with { Width = image.Height, Height = image.Width } : image;
        (reversed, Cosine, slope) = (along < 0, Math.Abs(along), across / Math.Abs(along));
        double halfWidth = (Loaded.Width - 1) / 2.0, halfHeight = (Loaded.Height - 1) / 2.0, most = 2 * MostStretch / Loaded.Height;
        spread = Math.Clamp(double.TanPi(fan / 180) / (Cosine * Side(image, angle)), -most, most);

        double Place(int side, int end) => (side * halfWidth - slope * end * halfHeight) / (1 + spread * end * halfHeight);
        left = -halfWidth - Math.Ceiling(-halfWidth - Math.Min(Place(-1, -1), Place(-1, 1)));
        Straight = Loaded with { Width = (int)Math.Ceiling(Math.Max(Place(1, -1), Place(1, 1)) - left) + 1, Height = (Loaded.Height + pool - 1) / pool };
    }

    /// <summary>The rows in one pixel along the stripes, and the pixels across them in one column.</summary>
    public double Cosine { get; }

    /// <summary>Whether the grid shows the image from behind.</summary>
    public bool Flips => Transposed != reversed;

    public override bool IsIdentity => slope == 0 && spread == 0 && !reversed && Pool == 1;

    /// <summary>The pixels across stripes of an angle from the middle of an image to its side.</summary>
    public static double Side(Shape image, double angle) => (Math.Abs(double.SinPi(angle / 180)) * image.Width + Math.Abs(double.CosPi(angle / 180)) * image.Height) / 2;

    public override void Straighten(RealGrid image, RealGrid straight, Team team) => Bands.ForRows(Straight, team, row =>
    {
        (int z, int top) = ((int)(row / Straight.Height), (int)(row % Straight.Height) * Pool);
        int count = Math.Min(Pool, Loaded.Height - top);
        Span<float> mean = straight.WholeRow(row);
        float[] spare = ArrayPool<float>.Shared.Rent(straight.Pitch);
        for (int i = 0; i < count; i++)
        {
            (int y, double start, double step) = Row(top + i);
            Span<float> target = i == 0 ? mean : spare;
            target.Fill(float.NaN);
            int first = (int)Math.Clamp(Math.Ceiling((-0.5 - start) / step), 0, Straight.Width), end = (int)Math.Min(Straight.Width, Math.Ceiling((Loaded.Width - 0.5 - start) / step));
            Resample(image.Values(z, y), target[first..Math.Max(first, end)], start + first * step, step);
            Blend(mean, i == 0 ? [] : spare, 1f / (i + 1), mean);
        }

        ArrayPool<float>.Shared.Return(spare);
    });

    public override void Restore(RealGrid straight, RealGrid image, Team team) => Bands.ForRows(Loaded, team, row =>
    {
        (int z, int s) = ((int)(row / Loaded.Height), (int)(row % Loaded.Height));
        (int y, double start, double step) = Row(s);
        double place = Math.Clamp((s + 0.5) / Pool - 0.5, 0, Straight.Height - 1);
        long above = (long)z * Straight.Height + (int)place;
        float[] spare = ArrayPool<float>.Shared.Rent(straight.Pitch);
        Blend(straight.WholeRow(above), place % 1 > 0 ? straight.WholeRow(above + 1) : [], (float)(place % 1), spare);
        Resample((place % 1 > 0 ? spare : straight.WholeRow(above))[..Straight.Width], image.Values(z, y), -start / step, 1 / step);
        ArrayPool<float>.Shared.Return(spare);
    });

    /// <summary>Goes a share of the way from one row to another, if there is another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Blend(ReadOnlySpan<float> from, ReadOnlySpan<float> to, float share, Span<float> blend)
    {
        for (int x = 0; !to.IsEmpty && x < from.Length; x += Lanes.Count)
        {
            Vector<float> start = new(from[x..]);
            (start + share * (new Vector<float>(to[x..]) - start)).CopyTo(blend[x..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Resample(ReadOnlySpan<float> source, Span<float> target, double start, double step)
    {
        if (start == 0 && step == 1 && target.Length <= source.Length)
        {
            source[..target.Length].CopyTo(target);
            return;
        }

        if (step != 1)
        {
            Stretch(source, target, start, step);
            return;
        }

        // All places have the same weights, and away from the ends and from NaN they go a vector at a time.
        int first = Around(start, out float* weights);
        fixed (float* values = source)
        {
            for (int i = 0; i < target.Length; i += Lanes.Count)
            {
                bool plain = first + i >= 0 && first + i + Taps + Lanes.Count <= source.Length && i + Lanes.Count <= target.Length;
                if (plain && Convolve(values + first + i, weights) is var sum && Vector.EqualsAll(sum, sum))
                {
                    sum.CopyTo(target[i..]);
                    continue;
                }

                for (int k = i; k < Math.Min(target.Length, i + Lanes.Count); k++)
                {
                    target[k] = At(source, start + k);
                }
            }
        }
    }

    /// <summary>In a fan each place has its own weights, so four places share only the adding up, in the order of <see cref="Warp.At"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Stretch(ReadOnlySpan<float> source, Span<float> target, double start, double step)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<float> Terms(float* values, double place)
        {
            Vector256<float> products = Vector256.Load(values + Around(place, out float* weights)) * Vector256.Load(weights);
            return products.GetLower() + products.GetUpper();
        }

        fixed (float* values = source)
        {
            for (int i = 0; i < target.Length; i += 4)
            {
                (double first, double last) = (start + i * step, start + (i + 3) * step);
                if (first >= Taps && last < source.Length - Taps && i + 4 <= target.Length
                    && Lanes.Totals(Terms(values, first), Terms(values, start + (i + 1) * step), Terms(values, start + (i + 2) * step), Terms(values, last)) is var sums
                    && Vector128.EqualsAll(sums, sums))
                {
                    sums.CopyTo(target[i..]);
                    continue;
                }

                for (int k = i; k < Math.Min(target.Length, i + 4); k++)
                {
                    target[k] = At(source, start + k * step);
                }
            }
        }
    }

    /// <summary>Adds up in the order of <see cref="Warp.At"/>, so that the width of a vector changes no result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Convolve(float* values, float* weights)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<float> Pair(float* values, float* weights) => Vector.Load(values) * weights[0] + Vector.Load(values + 4) * weights[4];

        return Pair(values, weights) + Pair(values + 1, weights + 1) + (Pair(values + 2, weights + 2) + Pair(values + 3, weights + 3));
    }

    /// <summary>The image's row that lies so far along the stripes, and where in it the grid's columns lie.</summary>
    private (int Y, double Start, double Step) Row(int s)
    {
        double along = s - (Loaded.Height - 1) / 2.0, step = 1 + spread * along;
        return (reversed ? Loaded.Height - 1 - s : s, (Loaded.Width - 1) / 2.0 + left * step + slope * along, step);
    }
}
