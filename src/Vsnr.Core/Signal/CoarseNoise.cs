using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vsnr.Simd;

namespace Vsnr.Signal;

/// <summary>
/// Noise that an earlier pass found, mostly on a binned image, enlarged by Keys's cubic convolution. It is held enlarged along x, and each
/// row is blended from four of those when it is read.
/// </summary>
/// <param name="Filter">The index of the filter that it belongs to, or of the first of them.</param>
/// <param name="Bin">The pixels along each side of a bin.</param>
/// <param name="Planes">For each plane, the binned rows at the image's width, in the signal's unit.</param>
internal sealed record CoarseNoise(int Filter, int Bin, double[][][] Planes)
{
    private int Left { get; init; }

    private int Top { get; init; }

    /// <summary>No noise yet, with a row for each of the image's.</summary>
    public static CoarseNoise Zero(int filter, Shape shape) =>
        new(filter, 1, [.. Enumerable.Range(0, shape.Depth).Select(_ => Enumerable.Range(0, shape.Height).Select(_ => new double[shape.Width + Lanes.Widest]).ToArray())]);

    /// <summary>A binned row at the image's width, with room for whole vectors from any pixel on.</summary>
    public static double[] Widen(ReadOnlySpan<double> binned, int bin, int width)
    {
        double[] row = new double[width + Lanes.Widest];
        if (bin == 1)
        {
            binned.CopyTo(row);
            return row;
        }

        if (bin % 8 == 0)
        {
            WidenByFours(binned, bin, width, row);
            return row;
        }

        for (int phase = 0, last = binned.Length - 1; phase < bin; phase++)
        {
            (int first, double a, double b, double c, double d) = Taps(phase, bin);
            for (int x = phase, i = first; x < width; x += bin, i++)
            {
                row[x] = i >= 0 && i + 3 <= last ? a * binned[i] + b * binned[i + 1] + c * binned[i + 2] + d * binned[i + 3]
                    : a * binned[Math.Max(i, 0)] + b * binned[Math.Clamp(i + 1, 0, last)] + c * binned[Math.Min(i + 2, last)] + d * binned[Math.Min(i + 3, last)];
            }
        }

        return row;
    }

    public CoarseNoise Pick(IEnumerable<int> planes) => this with { Planes = [.. planes.Select(z => Planes[z])] };

    /// <summary>The noise from a pixel on.</summary>
    public CoarseNoise From(int x, int y) => this with { Left = Left + x, Top = Top + y };

    /// <summary>Adds a row of the noise, times a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void AddRow(int z, int y, double factor, double[] row)
    {
        (int first, double a, double b, double c, double d) = Taps(y + Top, Bin);
        if (Bin == 1)
        {
            double[] own = Planes[z][Math.Min(y + Top, Planes[z].Length - 1)];
            for (int x = 0; x < row.Length; x += Vector<double>.Count)
            {
                (new Vector<double>(row, x) + new Vector<double>(own, x + Left) * factor).CopyTo(row, x);
            }

            return;
        }

        double[] At(int tap) => Planes[z][Math.Clamp(first + tap, 0, Planes[z].Length - 1)];
        int end = Left + row.Length;
        fixed (double* p = At(0).AsSpan(Left..end), q = At(1).AsSpan(Left..end), r = At(2).AsSpan(Left..end), s = At(3).AsSpan(Left..end), target = row)
        {
            (Vector<double> wp, Vector<double> wq, Vector<double> wr, Vector<double> ws, Vector<double> share) = (new(a), new(b), new(c), new(d), new(factor));
            for (nint x = 0, length = row.Length; x < length; x += Vector<double>.Count)
            {
                Vector<double> value = Vector.Load(p + x) * wp + Vector.Load(q + x) * wq + Vector.Load(r + x) * wr + Vector.Load(s + x) * ws;
                (Vector.Load(target + x) + value * share).Store(target + x);
            }
        }
    }

    /// <summary>Four pixels in a row lie between the same bins, if half a bin is a multiple of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WidenByFours(ReadOnlySpan<double> binned, int bin, int width, double[] row)
    {
        for (int phase = 0, last = binned.Length - 1; phase < bin; phase += 4)
        {
            var (p, q, r, s) = (Taps(phase, bin), Taps(phase + 1, bin), Taps(phase + 2, bin), Taps(phase + 3, bin));
            Vector256<double> a = Vector256.Create(p.A, q.A, r.A, s.A), b = Vector256.Create(p.B, q.B, r.B, s.B), c = Vector256.Create(p.C, q.C, r.C, s.C), d = Vector256.Create(p.D, q.D, r.D, s.D);
            for (int x = phase, i = p.First; x < width; x += bin, i++)
            {
                (a * binned[Math.Max(i, 0)] + b * binned[Math.Clamp(i + 1, 0, last)] + c * binned[Math.Min(i + 2, last)] + d * binned[Math.Min(i + 3, last)]).CopyTo(row, x);
            }
        }

        row.AsSpan(width).Clear();
    }

    /// <summary>The first of the four bins around a pixel, and their weights.</summary>
    private static (int First, double A, double B, double C, double D) Taps(int pixel, int bin)
    {
        double place = (pixel + 0.5) / bin - 0.5, t = place - Math.Floor(place), u = 1 - t;
        return ((int)Math.Floor(place) - 1, -t * u * u / 2, 1 + t * t * (1.5 * t - 2.5), 1 + u * u * (1.5 * u - 2.5), -u * t * t / 2);
    }
}
