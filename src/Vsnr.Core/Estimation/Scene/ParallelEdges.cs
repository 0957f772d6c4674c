using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// Finds the long edges that stand out among the stripes: a frame, a trench, a caption. Unlike a stripe, an edge does
/// not return to its level. They are hidden from the estimate of the stripes.
/// </summary>
internal static class ParallelEdges
{
    // An edge is sought in pieces of this many pixels along it, and must be found in several in a row.
    private const int Piece = 24;
    private const int LeastPieces = 3;

    // Across, it rises within Half pixels of its middle, and is held against the Side pixels around it.
    private const int Half = 2;
    private const int Side = 28;

    /// <summary>Finds the edges, and makes their pixels NaN.</summary>
    public static Edges Hide(Patch[] patches, Family family)
    {
        List<(int Pieces, double Height)> edges = [];
        foreach (Patch patch in patches)
        {
            ShearedPatch lines = new(patch, family.Direction);
            float[][] jumps = [.. Enumerable.Range(0, lines.Length / Piece).Select(piece => Jumps(lines.Profile(piece * Piece, Piece)))];
            for (int piece = 0; piece < jumps.Length; piece++)
            {
                for (int line = 0; line < lines.Count; line++)
                {
                    if (jumps[piece][line] != 0 && Follow(jumps, piece, line) is { Pieces: >= LeastPieces } edge
                        && edge.Height > EdgeOverStripes * Math.Sqrt(family.Variance))
                    {
                        edges.Add(edge);
                        lines.Hide(line - Half, line + Half, piece * Piece - Piece / 2, (piece + edge.Pieces) * Piece + Piece / 2);
                    }
                }
            }
        }

        double pieces = edges.Sum(edge => edge.Pieces);
        return pieces == 0 ? default : new Edges(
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
            rises[x] = Math.Abs(profile[x + Half] - profile[x - Half]);
        }

        float usual = Statistics.Median(rises, stride: 5);
        for (int x = 2 * Half; x < profile.Length - 2 * Half; x++)
        {
            if (rises[x] > EdgeProminence * usual && rises[x] > rises[x - 1] && rises[x] >= rises[x + 1])
            {
                (int start, int end) = (Math.Max(0, x - Side), Math.Min(profile.Length, x + Side + 1));
                float jump = profile[x + Half] - profile[x - Half],
                    shift = Statistics.Median(profile.AsSpan((x + Half)..end)) - Statistics.Median(profile.AsSpan(start..(x - Half + 1)));
                jumps[x] = shift / jump > 0.6 && rises[x] > EdgeProminence * Statistics.Median(rises.AsSpan(start..end)) ? shift : 0;
            }
        }

        return jumps;
    }
}
