using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Simd;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>A short, straight, thin piece of a line.</summary>
/// <param name="X">Its middle, from that of the plane.</param>
/// <param name="Y">Likewise.</param>
/// <param name="Angle">Its direction in degrees.</param>
/// <param name="Plane">The plane that it is in.</param>
internal readonly record struct Segment(double X, double Y, double Angle, int Plane);

/// <summary>
/// Finds the pieces of lines that are brighter or darker than both their sides, within 45° of a plane's columns. It is a Radon transform,
/// band by band, of the signs of differences. So a faint line counts as much as a strong one, and an edge does not count.
/// </summary>
internal static class SegmentScan
{
    /// <summary>The rows in a band.</summary>
    public const int Length = 48;

    // The sides are this many pixels from the line.
    private const int Gap = 2;

    // A line must be less clear when it is turned by this many pixels from end to end.
    private const int Turn = 6;

    private const int MostBands = 24;
    private const int Slopes = 2 * (Length + Turn) + 1;
    private const int Margin = Length;

    public static IEnumerable<Segment> Of(RealGrid values, int z, Team team)
    {
        int room = values.Shape.Height - Length, count = room < 0 ? 0 : Math.Min(MostBands, room / (Length / 2) + 1);
        var bands = new List<Segment>[count];
        team.For(count, (band, _) => bands[band] = InBand(values, z, (int)((long)band * room / Math.Max(1, count - 1))));
        return bands.SelectMany(band => band);
    }

    private static List<Segment> InBand(RealGrid values, int z, int top)
    {
        int width = values.Shape.Width, pitch = width + 2 * Margin + 4 * Vector<sbyte>.Count;
        sbyte[] signs = new sbyte[Length * pitch], scores = new sbyte[Slopes * pitch], best = new sbyte[pitch];
        for (int y = 0; y < Length; y++)
        {
            Signs(values.Values(z, top + y), signs.AsSpan(y * pitch + Margin));
        }

        for (int slope = 0; slope < Slopes; slope++)
        {
            Score(signs, pitch, slope - Slopes / 2, scores.AsSpan(slope * pitch, pitch), best, width);
        }

        List<Segment> found = [];
        List<int> tied = [];
        for (int x = Gap; x < width - Gap; x++)
        {
            if (best[x] < SegmentShare * Length)
            {
                continue;
            }

            tied.Clear();
            for (int slope = 0, highest = best[x]; slope < Slopes; slope++)
            {
                if (Math.Abs((int)scores[slope * pitch + x]) == highest)
                {
                    tied.Add(slope);
                }
            }

            int own = tied[tied.Count / 2], sign = Math.Sign(scores[own * pitch + x]);
            int At(int slope, int column) => sign * scores[slope * pitch + column];
            int Around(int slope) => Math.Max(At(slope, x), Math.Max(At(slope, x - 1), At(slope, x + 1)));
            if (Math.Abs(own - Slopes / 2) <= Length && !(At(own, x - 1) > 0 && best[x - 1] > best[x]) && !(At(own, x + 1) > 0 && best[x + 1] >= best[x])
                && best[x] - Math.Max(Around(own - Turn), Around(own + Turn)) >= SegmentSharpness * Length)
            {
                double lean = tied.Where(slope => Math.Abs(slope - own) < Turn).Average() - Slopes / 2;
                found.Add(new Segment(x - (width - 1) / 2.0, top + (Length - values.Shape.Height) / 2.0, double.RadiansToDegrees(Math.Atan2(Length, lean)), z));
            }
        }

        return found;
    }

    /// <summary>Whether each pixel is above or below the one to its left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Signs(ReadOnlySpan<float> row, Span<sbyte> signs)
    {
        static Vector<int> Sign(ReadOnlySpan<float> from) => Vector.LessThan(new Vector<float>(from[Gap..]), new(from)) - Vector.GreaterThan(new Vector<float>(from[Gap..]), new(from));

        int x = 0;
        for (; x + Gap + Vector<sbyte>.Count <= row.Length; x += Vector<sbyte>.Count)
        {
            Vector.Narrow(Vector.Narrow(Sign(row[x..]), Sign(row[(x + Lanes.Count)..])), Vector.Narrow(Sign(row[(x + 2 * Lanes.Count)..]), Sign(row[(x + 3 * Lanes.Count)..])))
                .CopyTo(signs[(x + Gap)..]);
        }

        for (x += Gap; x < row.Length; x++)
        {
            signs[x] = (sbyte)((row[x] > row[x - Gap] ? 1 : 0) - (row[x] < row[x - Gap] ? 1 : 0));
        }
    }

    /// <summary>How many rows of the band bear out the weaker side of a line at each column: above 0 for a bright one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Score(sbyte[] signs, int pitch, int lean, Span<sbyte> scores, sbyte[] best, int width)
    {
        Span<int> starts = stackalloc int[Length];
        for (int y = 0; y < Length; y++)
        {
            starts[y] = y * pitch + (int)((uint)((2 * y + 1 - Length) * lean + (2 * Margin + 1) * Length) / (2 * Length));
        }

        for (int x = 0, size = Vector<sbyte>.Count; x < width + Gap; x += 4 * size)
        {
            Vector<sbyte> a = default, b = default, c = default, d = default;
            ref sbyte column = ref signs[x];
            foreach (int start in starts)
            {
                ref sbyte first = ref Unsafe.Add(ref column, start);
                (a, b) = (a + Vector.LoadUnsafe(ref first), b + Vector.LoadUnsafe(ref first, (nuint)size));
                (c, d) = (c + Vector.LoadUnsafe(ref first, (nuint)(2 * size)), d + Vector.LoadUnsafe(ref first, (nuint)(3 * size)));
            }

            a.CopyTo(scores[x..]);
            b.CopyTo(scores[(x + size)..]);
            c.CopyTo(scores[(x + 2 * size)..]);
            d.CopyTo(scores[(x + 3 * size)..]);
        }

        for (int x = 0; x < width; x += Vector<sbyte>.Count)
        {
            Vector<sbyte> left = new(scores[x..]), right = -new Vector<sbyte>(scores[(x + Gap)..]);
            Vector<sbyte> both = Vector.Max(Vector.Min(left, right), default) + Vector.Min(Vector.Max(left, right), default);
            both.CopyTo(scores[x..]);
            Vector.Max(new(best, x), Vector.Abs(both)).CopyTo(best, x);
        }
    }
}
