using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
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
        int width = values.Shape.Width, pitch = width + 2 * Margin + Vector<sbyte>.Count;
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
        for (int x = Gap; x < width - Gap; x++)
        {
            if (best[x] < SegmentShare * Length)
            {
                continue;
            }

            int[] tied = [.. Enumerable.Range(0, Slopes).Where(slope => Math.Abs((int)scores[slope * pitch + x]) == best[x])];
            int own = tied[tied.Length / 2], sign = Math.Sign(scores[own * pitch + x]);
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
        for (int x = Gap; x < row.Length; x++)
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
            starts[y] = y * pitch + Margin + (int)Math.Floor((y - (Length - 1) / 2.0) * lean / Length + 0.5);
        }

        for (int x = 0; x < width + Gap; x += Vector<sbyte>.Count)
        {
            Vector<sbyte> sum = default;
            foreach (int start in starts)
            {
                sum += Vector.LoadUnsafe(ref signs[0], (nuint)(start + x));
            }

            sum.CopyTo(scores[x..]);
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
