using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>A patch as lines in one direction, each pixel on one line. Places along a line are rows or columns.</summary>
internal sealed class ShearedPatch
{
    private readonly Patch patch;
    private readonly int across, alongStride, acrossStride, lowest;
    private readonly double slope;

    public ShearedPatch(Patch patch, Direction direction)
    {
        this.patch = patch;
        (Length, across, alongStride, acrossStride, slope) = direction.IsSteep
            ? (patch.Height, patch.Width, patch.Stride, 1, direction.Cos / direction.Sin)
            : (patch.Width, patch.Height, 1, patch.Stride, direction.Sin / direction.Cos);
        int drift = (int)Math.Round(slope * Length);
        (lowest, Count) = (Math.Max(0, drift), across + Math.Abs(drift));
    }

    /// <summary>The number of places along a line.</summary>
    public int Length { get; }

    /// <summary>The number of lines.</summary>
    public int Count { get; }

    /// <summary>Where pieces start that are spread evenly over so many places.</summary>
    public static IEnumerable<int> Starts(int pieces, int length, int places) =>
        Enumerable.Range(0, pieces).Select(i => (int)((long)i * Math.Max(0, places - length) / (pieces - 1)));

    /// <summary>What each line rises above the one before, in most of the pieces whose <see cref="Profiles"/> these are.</summary>
    public static float[] SharedRises(float[][] pieces)
    {
        float[] rises = new float[pieces[0].Length], each = new float[pieces.Length];
        for (int line = 1; line < rises.Length; line++)
        {
            for (int i = 0; i < pieces.Length; i++)
            {
                each[i] = pieces[i][line] - pieces[i][line - 1];
            }

            rises[line] = Statistics.Median(each) is var rise && float.IsNaN(rise) ? 0 : rise;
        }

        return rises;
    }

    /// <summary>Each line's mean over every other place of a piece; NaN where one is missing.</summary>
    public float[] Profile(int start, int length)
    {
        float[] means = new float[Count];
        ReadOnlySpan<float> pixels = patch.Pixels;
        float share = 1f / ((length + 1) / 2);
        for (int t = start; t < start + length; t += 2)
        {
            int first = FirstLine(t);
            Span<float> inside = means.AsSpan(first, across);
            for (int x = 0, i = t * alongStride; x < inside.Length; x++, i += acrossStride)
            {
                inside[x] += pixels[i] * share;
            }

            means.AsSpan(0, first).Fill(float.NaN);
            means.AsSpan(first + across).Fill(float.NaN);
        }

        return means;
    }

    /// <summary>The profiles of pieces that are spread evenly along the lines.</summary>
    public float[][] Profiles(int pieces, int length) =>
        [.. Starts(pieces, length, Length).Select(start => Profile(start, Math.Min(length, Length)))];

    /// <summary>Makes a piece of some lines NaN, as far as it is in the patch.</summary>
    public void Hide(int firstLine, int lastLine, int start, int end)
    {
        for (int t = Math.Max(0, start); t < Math.Min(Length, end); t++)
        {
            for (int x = Math.Max(0, firstLine - FirstLine(t)); x <= Math.Min(across - 1, lastLine - FirstLine(t)); x++)
            {
                patch.Pixels[t * alongStride + x * acrossStride] = float.NaN;
            }
        }
    }

    /// <summary>Raises a line that runs along an axis.</summary>
    public void Add(int line, float value)
    {
        Span<float> pixels = patch.Pixels;
        for (int t = 0; t < Length && value != 0; t++)
        {
            pixels[t * alongStride + line * acrossStride] += value;
        }
    }

    /// <summary>The line through the first pixel at a place.</summary>
    public int FirstLine(int t) => lowest - (int)Math.Round(slope * t);
}
