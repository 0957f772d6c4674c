using MathNet.Numerics.Statistics;

namespace Vsnr.Estimation;

/// <summary>
/// The long straight edges that run along a family's stripes: a frame, a trench, a caption. Unlike a stripe, an edge
/// does not return to its level. They are hidden from the estimate of the stripes, and then argue for a gentler solve.
/// </summary>
/// <param name="Share">Their total length over the area.</param>
/// <param name="Length">Their typical length, as a Gabor's.</param>
/// <param name="Height">Their typical height.</param>
internal readonly record struct ParallelEdges(double Share, double Length, double Height)
{
    // An edge is sought in pieces of this many pixels along it, and must be found in several in a row.
    private const int Piece = 24;
    private const int LeastPieces = 3;

    // Across, it rises within this many pixels of its middle, far more than the stripes around it do.
    private const int Half = 2;
    private const int Side = 28;
    private const double Prominence = 5;

    /// <summary>Finds the edges, and makes their pixels NaN.</summary>
    public static ParallelEdges Hide(Patch[] patches, Direction direction)
    {
        List<(int Pieces, double Height)> edges = [];
        foreach (Patch patch in patches)
        {
            Sheared lines = new(patch, direction);
            float[][] jumps = [.. Enumerable.Range(0, lines.Length / Piece).Select(piece => Jumps(lines.Profile(piece)))];
            for (int piece = 0; piece < jumps.Length; piece++)
            {
                for (int line = 0; line < lines.Count; line++)
                {
                    if (jumps[piece][line] != 0 && Follow(jumps, piece, line) is { Pieces: >= LeastPieces } edge)
                    {
                        edges.Add(edge);
                        lines.Hide(line, piece * Piece - Piece / 2, (piece + edge.Pieces) * Piece + Piece / 2);
                    }
                }
            }
        }

        double pieces = edges.Sum(edge => edge.Pieces);
        return pieces == 0 ? new ParallelEdges(0, Piece, 0) : new ParallelEdges(
            pieces * Piece / patches.Sum(patch => patch.Region.Area),
            Piece * edges.Sum(edge => edge.Pieces * edge.Pieces) / pieces / Math.Sqrt(4 * Math.PI),
            edges.Sum(edge => edge.Pieces * edge.Height) / pieces);
    }

    /// <summary>Takes the jumps of one sign out of the pieces that follow each other on one line, give or take a pixel.</summary>
    private static (int Pieces, double Height) Follow(float[][] jumps, int first, int line)
    {
        (float sign, double sum, int piece) = (Math.Sign(jumps[first][line]), 0, first);
        for (; piece < jumps.Length; piece++)
        {
            Span<float> near = jumps[piece].AsSpan(line - 1, 3);
            float jump = Math.Max(sign * near[0], Math.Max(sign * near[1], sign * near[2]));
            if (jump <= 0)
            {
                break;
            }

            sum += jump;
            near.Clear();
        }

        return (piece - first, sum / (piece - first));
    }

    /// <summary>The height of the edge at each place of a profile, and 0 where there is none.</summary>
    private static float[] Jumps(float[] profile)
    {
        float[] rises = new float[profile.Length], jumps = new float[profile.Length];
        for (int x = Half; x < profile.Length - Half; x++)
        {
            float rise = Math.Abs(profile[x + Half] - profile[x - Half]);
            rises[x] = float.IsNaN(rise) ? 0 : rise;
        }

        float usual = Median(rises.Where((rise, x) => x % 3 == 0 && rise > 0));
        for (int x = 2 * Half; x < profile.Length - 2 * Half; x++)
        {
            if (rises[x] > Prominence * usual && rises[x] > rises[x - 1] && rises[x] >= rises[x + 1])
            {
                (int start, int end) = (Math.Max(0, x - Side), Math.Min(profile.Length, x + Side + 1));
                float jump = profile[x + Half] - profile[x - Half], shift = Median(profile[(x + Half)..end]) - Median(profile[start..(x - Half + 1)]);
                jumps[x] = shift / jump > 0.6 && rises[x] > Prominence * Median(rises[start..end]) ? shift : 0;
            }
        }

        return jumps;
    }

    private static float Median(IEnumerable<float> values) => ArrayStatistics.MedianInplace(values.Where(float.IsFinite).ToArray());

    /// <summary>A patch as lines in one direction, each pixel on one line.</summary>
    private sealed class Sheared
    {
        private readonly Patch patch;
        private readonly int across, alongStride, acrossStride, lowest;
        private readonly double slope;

        public Sheared(Patch patch, Direction direction)
        {
            this.patch = patch;
            (Length, across, alongStride, acrossStride, slope) = direction.IsSteep
                ? (patch.Height, patch.Width, patch.Stride, 1, direction.Cos / direction.Sin)
                : (patch.Width, patch.Height, 1, patch.Stride, direction.Sin / direction.Cos);
            int drift = (int)Math.Round(slope * Length);
            (lowest, Count) = (Math.Max(0, drift), across + Math.Abs(drift));
        }

        public int Length { get; }

        public int Count { get; }

        /// <summary>The mean of every other pixel of each line in one piece; NaN where one is missing.</summary>
        public float[] Profile(int piece)
        {
            float[] means = new float[Count], pixels = patch.Pixels;
            for (int t = piece * Piece; t < (piece + 1) * Piece; t += 2)
            {
                int first = FirstLine(t);
                Span<float> inside = means.AsSpan(first, across);
                for (int x = 0, i = t * alongStride; x < inside.Length; x++, i += acrossStride)
                {
                    inside[x] += pixels[i] * (2f / Piece);
                }

                means.AsSpan(0, first).Fill(float.NaN);
                means.AsSpan(first + across).Fill(float.NaN);
            }

            return means;
        }

        public void Hide(int line, int start, int end)
        {
            for (int t = Math.Max(0, start); t < Math.Min(Length, end); t++)
            {
                for (int middle = line - FirstLine(t), x = Math.Max(0, middle - Half); x <= Math.Min(across - 1, middle + Half); x++)
                {
                    patch.Pixels[t * alongStride + x * acrossStride] = float.NaN;
                }
            }
        }

        private int FirstLine(int t) => lowest - (int)Math.Round(slope * t);
    }
}
