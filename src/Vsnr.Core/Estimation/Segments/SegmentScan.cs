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
        var scratch = new Scratch?[team.Size];
        team.For(count, (band, worker) => bands[band] = InBand(values, z, (int)((long)band * room / Math.Max(1, count - 1)), scratch[worker] ??= new Scratch(values.Shape.Width)));
        return bands.SelectMany(band => band);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Segment> InBand(RealGrid values, int z, int top, Scratch room)
    {
        (int width, int pitch, sbyte[] signs, sbyte[] scores, sbyte[] best) = (values.Shape.Width, room.Pitch, room.Signs, room.Scores, room.Best);
        Array.Clear(best);
        for (int y = 0; y < Length; y++)
        {
            Signs(values.Values(z, top + y), signs.AsSpan(y * pitch + Margin));
        }

        for (int slope = 0; slope < Slopes; slope++)
        {
            Score(room, slope, width);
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
            for (int slope = room.First[x], highest = best[x]; slope <= room.Last[x]; slope++)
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
                double lean = MeanNear(tied, own) - Slopes / 2;
                found.Add(new Segment(x - (width - 1) / 2.0, top + (Length - values.Shape.Height) / 2.0, double.RadiansToDegrees(Math.Atan2(Length, lean)), z));
            }
        }

        return found;
    }

    private static double MeanNear(List<int> slopes, int own)
    {
        (double sum, int count) = (0, 0);
        foreach (int slope in slopes)
        {
            (sum, count) = Math.Abs(slope - own) < Turn ? (sum + slope, count + 1) : (sum, count);
        }

        return sum / count;
    }

    /// <summary>Whether each pixel is above or below the one to its left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Signs(ReadOnlySpan<float> row, Span<sbyte> signs)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
    private static void Score(Scratch room, int slope, int width)
    {
        (sbyte[] signs, int pitch, int lean) = (room.Signs, room.Pitch, slope - Slopes / 2);
        Span<sbyte> scores = room.Scores.AsSpan(slope * pitch, pitch);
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
            Vector<sbyte> size = Vector.Abs(both), best = new(room.Best, x), here = new((sbyte)slope);
            Vector.ConditionalSelect(Vector.GreaterThan(size, best), here, new(room.First, x)).CopyTo(room.First, x);
            Vector.ConditionalSelect(Vector.GreaterThan(best, size), new(room.Last, x), here).CopyTo(room.Last, x);
            Vector.Max(best, size).CopyTo(room.Best, x);
        }
    }

    /// <summary>One thread's memory for a band.</summary>
    private sealed class Scratch
    {
        public Scratch(int width)
        {
            Pitch = width + 2 * Margin + 4 * Vector<sbyte>.Count;
            (Signs, Scores, Best, First, Last) = (new sbyte[Length * Pitch], new sbyte[Slopes * Pitch], new sbyte[Pitch], new sbyte[Pitch], new sbyte[Pitch]);
        }

        public int Pitch { get; }

        public sbyte[] Signs { get; }

        public sbyte[] Scores { get; }

        /// <summary>The size of each column's best score.</summary>
        public sbyte[] Best { get; }

        /// <summary>The first slope that has it.</summary>
        public sbyte[] First { get; }

        /// <summary>The last one.</summary>
        public sbyte[] Last { get; }
    }
}
