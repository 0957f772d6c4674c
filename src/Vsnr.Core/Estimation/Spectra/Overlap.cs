using System.Runtime.Intrinsics;

namespace Vsnr.Estimation;

/// <summary>The autocorrelation of window and mask together. Without it, whole lines would look as short as the window.</summary>
internal sealed class Overlap
{
    private const int Probes = 2048;
    private static readonly double[] Shares = [0, 0.01, 0.025, 0.05, 0.1, 0.17, 0.25, 0.35, 0.5, 0.7];

    private readonly float[] columnWeights, rowWeights;

    // For each patch, a scatter of the pixels that count, and a bit for each pixel that does not. The bits fit a cache that the pixels would not.
    private readonly ((int X, int Y)[] Pixels, byte[] Holes)[] masks;
    private readonly int stride;

    /// <param name="patches">All of one size.</param>
    public Overlap(Patch[] patches)
    {
        (int width, int height) = (patches[0].Width, patches[0].Height);
        (columnWeights, rowWeights, stride) = (Taper.Weights(width, width), Taper.Weights(height, height), patches[0].Stride);
        (int X, int Y)[] Counted(Patch patch) => [.. patch.Scatter(Probes / patches.Length).Where(pixel => !float.IsNaN(patch[pixel.X, pixel.Y]))];
        masks = patches.Any(patch => patch.HasHoles) ? [.. patches.Select(patch => (Counted(patch), HolesOf(patch)))] : [];
    }

    /// <summary>The overlap at each whole lag along a direction, from 1 at no lag.</summary>
    public double[] Along(Direction direction, int lags)
    {
        double[] overlap = new double[lags];
        double[]? mask = OfMask(direction, lags);
        for (int lag = 0, knot = 0; lag < lags; lag++)
        {
            double share = Math.Min((double)lag / lags, Shares[^1]);
            for (; share > Shares[knot + 1]; knot++)
            {
            }

            overlap[lag] = Taper.Overlap(lag * direction.Cos / columnWeights.Length) * Taper.Overlap(lag * direction.Sin / rowWeights.Length)
                * (mask is null ? 1 : double.Lerp(mask[knot], mask[knot + 1], (share - Shares[knot]) / (Shares[knot + 1] - Shares[knot])));
        }

        return overlap;
    }

    private static byte[] HolesOf(Patch patch)
    {
        ReadOnlySpan<float> pixels = patch.Pixels;
        byte[] holes = new byte[pixels.Length / 8];
        for (int i = 0; i < holes.Length; i++)
        {
            holes[i] = (byte)Vector256.IsNaN(Vector256.Create(pixels[(8 * i)..])).ExtractMostSignificantBits();
        }

        return holes;
    }

    /// <summary>How likely a pixel counts, given that one a lag away does, at each of the <see cref="Shares"/>; null if all count.</summary>
    private double[]? OfMask(Direction direction, int lags)
    {
        // Scattered single holes add white noise and shorten nothing, so "no lag" is taken at two pixels.
        (double Both, double First)[] sums = [.. Shares.Select(share => Math.Max(2, share * lags))
            .Select(lag => Pairs((int)Math.Round(lag * direction.Cos), (int)Math.Round(lag * direction.Sin)))];
        return sums[0].Both > 0 ? [.. sums.Select(sum => sum.First > 0 ? sum.Both / sum.First * sums[0].First / sums[0].Both : 0)] : null;
    }

    /// <summary>The weight of the pairs of pixels that lie a shift apart, to either side: of those in which both count, and of all.</summary>
    private (double Both, double First) Pairs(int right, int down)
    {
        (double both, double first, float[] columns, float[] rows) = (0, 0, columnWeights, rowWeights);
        for (int side = 0; side < 2; side++, (right, down) = (-right, -down))
        {
            foreach (((int X, int Y)[] pixels, byte[] holes) in masks)
            {
                foreach ((int x, int y) in pixels)
                {
                    (int u, int v) = (x + right, y + down);
                    if ((uint)u < columns.Length && (uint)v < rows.Length)
                    {
                        (int place, float weight) = (v * stride + u, columns[x] * rows[y] * columns[u] * rows[v]);
                        (both, first) = (both + weight * (1 & ~(holes[place >> 3] >> (place & 7))), first + weight);
                    }
                }
            }
        }

        return (both, first);
    }
}
