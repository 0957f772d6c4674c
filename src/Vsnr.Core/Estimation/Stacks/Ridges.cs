using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.Estimation;

/// <summary>
/// The cheap look at one plane. It takes the periodogram of a few small tiles, with gradients limited so that edges count little, and
/// gives for each ray through its origin the logarithm of the ray's power over that of the rays around it. That is about 0 without stripes.
/// </summary>
internal sealed class Ridges : IDisposable
{
    /// <summary>The rays in half a turn.</summary>
    public const int Count = 90;

    private const int LargestTile = 128, SmallestTile = 16;
    private const int InnerRadius = 3;

    // The rays to each side that a ray is compared with.
    private const int Flank = 12;

    private static readonly (double Y, double X)[] Rays = [.. Enumerable.Range(0, Count).Select(ray => double.SinCosPi((double)ray / Count - 0.5))];

    private readonly Arena arena;
    private readonly PlaneTransform transform;
    private readonly Team team;
    private readonly Shape tile;
    private readonly (int X, int Y)[] corners;
    private readonly RowReader reader;
    private readonly double[][] pixels;
    private readonly float[] slopeX, slopeY, sizes, sizesDown, power, columnWeights, rowWeights;

    // Where each ring crosses each ray, as an index of the power.
    private readonly int[][] rings;
    private readonly int stride, powerStride;

    public Ridges(Shape plane, Team team)
    {
        this.team = team.Part(1);
        tile = new Shape(Math.Min(plane.Width, LargestTile), Math.Min(plane.Height, LargestTile));
        int side = Math.Max(SmallestTile, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(tile.Width, tile.Height)));
        (corners, reader, stride, powerStride) = (Corners(plane, tile), new RowReader(tile.Width), side + Lanes.Widest, side / 2 + Lanes.Widest);
        pixels = [.. Enumerable.Range(0, tile.Height).Select(_ => Enumerable.Repeat(double.NaN, stride).ToArray())];
        (slopeX, slopeY) = (new float[(side + 1) * stride], new float[(side + 1) * stride]);
        (sizes, sizesDown, power) = (new float[side * stride], new float[side * stride], new float[side * powerStride]);
        (columnWeights, rowWeights) = (Window(tile.Width - 1), Window(tile.Height - 1));
        rings = [.. Enumerable.Range(InnerRadius, side * 2 / 5 - InnerRadius).Select(radius =>
            Array.ConvertAll(Rays, ray => ((int)Math.Round(radius * ray.Y) + side) % side * powerStride + (int)Math.Round(radius * ray.X)))];
        arena = Arena.Allocate(memory => new PlaneTransform(new Shape(side, side), 1, memory), out transform);
    }

    /// <summary>Measures a plane whose pixels differ by about <paramref name="unit"/>. Returns their mean step along the smoother axis.</summary>
    public double Measure(Problem planes, int z, double unit, Span<double> heights)
    {
        if (Math.Min(tile.Width, tile.Height) < SmallestTile || !(unit > 0))
        {
            return 0;
        }

        Array.Clear(power);
        (Problem plane, double across, double down) = (planes.Pick([z]), 0, 0);
        foreach ((int x, int y) in corners)
        {
            ReadSlopes(plane.Crop(x, y, tile.Width, tile.Height), 1 / unit);
            (double both, double vertical) = (Sums.Of(sizes) / tile.Count, Sums.Of(sizesDown) / tile.Count);
            (across, down) = (across + both - vertical, down + vertical);
            Diverge((float)both);
            transform.Fft.Forward(transform.Values, transform.Spectrum, team);
            Accumulate();
        }

        Compare(AlongRays(), heights);
        return unit * Math.Min(across, down) / corners.Length;
    }

    public void Dispose() => arena.Dispose();

    /// <summary>Tiles that share no rows or columns, as far as the plane allows, since stripes may be confined to some.</summary>
    private static (int X, int Y)[] Corners(Shape plane, Shape tile)
    {
        int count = ((long)plane.Width * plane.Height / tile.Count) switch { < 2 => 1, < 8 => 2, < 128 => 4, _ => 8 };
        int Start(int place, int side, int room) => Math.Clamp((int)((2L * place + 1) * room / (2 * count)) - side / 2, 0, room - side);
        return [.. Enumerable.Range(0, count).Select(i => (Start(i, tile.Width, plane.Width), Start((3 * i + 1) % count, tile.Height, plane.Height)))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compare(double[] rays, Span<double> heights)
    {
        Span<double> around = stackalloc double[2 * Flank + 1];
        for (int ray = 0; ray < Count; ray++)
        {
            for (int i = 0; i < around.Length; i++)
            {
                around[i] = rays[(ray + i - Flank + Count) % Count];
            }

            around.Sort();
            heights[ray] = rays[ray] > 0 ? Math.Log(rays[ray] / Math.Max(around[Flank], 1e-3 * rays[ray])) : 0;
        }
    }

    private float[] Window(int length) => [.. Enumerable.Range(0, stride).Select(i => i < length ? (float)double.SinPi((i + 0.5) / length) : 0)];

    /// <summary>The tile's gradient, 0 where it is not known. It is stored from the second row on, after a row of zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadSlopes(Problem region, double scale)
    {
        for (int y = 0; y < tile.Height; y++)
        {
            reader.Read(region, 0, y);
            reader.Values.CopyTo(pixels[y], 0);
        }

        for (int y = 0, half = Vector<double>.Count; y + 1 < tile.Height; y++)
        {
            (double[] here, double[] below) = (pixels[y], pixels[y + 1]);
            for (int x = 0; x < tile.Width; x += Lanes.Count)
            {
                Vector<double> low = new(here, x), high = new(here, x + half);
                Vector<float> dx = Vector.Narrow((new Vector<double>(here, x + 1) - low) * scale, (new Vector<double>(here, x + half + 1) - high) * scale);
                Vector<float> dy = Vector.Narrow((new Vector<double>(below, x) - low) * scale, (new Vector<double>(below, x + half) - high) * scale);
                Vector<float> size = Vector.Abs(dx) + Vector.Abs(dy), known = Vector.LessThan<float>(size, new(1e15f));
                (dx & known).CopyTo(slopeX, (y + 1) * stride + x);
                (dy & known).CopyTo(slopeY, (y + 1) * stride + x);
                (size & known).CopyTo(sizes, y * stride + x);
                (Vector.Abs(dy) & known).CopyTo(sizesDown, y * stride + x);
            }
        }
    }

    /// <summary>Limits each gradient to about the tile's mean one, and writes the divergence of that field under the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Diverge(float meanSize)
    {
        Vector<float> usual = new(meanSize + 1e-20f);
        for (int y = 0; y + 1 < tile.Height; y++)
        {
            Span<float> row = transform.Values.WholeRow(y);
            Vector<float> before = default;
            for (int x = 0, i = (y + 1) * stride; x < tile.Width; x += Lanes.Count, i += Lanes.Count)
            {
                Vector<float> weight = new Vector<float>(columnWeights, x) * rowWeights[y] / (new Vector<float>(sizes, i - stride) + usual);
                Vector<float> dx = new Vector<float>(slopeX, i) * weight, dy = new Vector<float>(slopeY, i) * weight;
                dy.CopyTo(slopeY, i);
                (dx - Lanes.OneBack(before, dx) + dy - new Vector<float>(slopeY, i - stride)).CopyTo(row[x..]);
                before = dx;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate()
    {
        for (int row = 0; row < transform.Fft.Grid.Height; row++)
        {
            for (int part = 0, i = row * powerStride; part < transform.Fft.Tiles; part++, i += Lanes.Count)
            {
                (new Vector<float>(power, i) + transform.Fft.Tile(transform.Spectrum, part, row).Power).CopyTo(power, i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float ClippedMean(int[] ring, float limit)
    {
        float sum = 0;
        foreach (int index in ring)
        {
            sum += float.MinNative(power[index], 2 * limit);
        }

        return sum / ring.Length;
    }

    /// <summary>The power along each ray. Each ring counts by its usual power, and the inner ones more, where wide stripes have all of theirs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] AlongRays()
    {
        double[] rays = new double[Count];
        for (int ring = 0; ring < rings.Length; ring++)
        {
            double usual = ClippedMean(rings[ring], ClippedMean(rings[ring], ClippedMean(rings[ring], float.MaxValue)));
            double weight = 1 / ((usual + 1e-30) * Math.Sqrt(InnerRadius + ring));
            for (int ray = 0; ray < Count; ray++)
            {
                rays[ray] += weight * power[rings[ring][ray]];
            }
        }

        return rays;
    }
}
