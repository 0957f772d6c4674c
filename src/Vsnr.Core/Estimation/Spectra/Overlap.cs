using MathNet.Numerics.Interpolation;

namespace Vsnr.Estimation;

/// <summary>The autocorrelation of window and mask together. Without it, whole lines would look as short as the window.</summary>
internal static class Overlap
{
    private const int Probes = 2048;
    private static readonly double[] Shares = [0, 0.01, 0.025, 0.05, 0.1, 0.17, 0.25, 0.35, 0.5, 0.7];

    /// <summary>The overlap at each whole lag along a direction, from 1 at no lag.</summary>
    public static double[] Along(Periodogram spectrum, Direction direction, int lags)
    {
        double[] overlap = new double[lags];
        LinearSpline? mask = OfMask(spectrum.Field.Inputs, direction, lags);
        for (int lag = 0; lag < lags; lag++)
        {
            overlap[lag] = Taper.Overlap(lag * direction.Cos / spectrum.Width) * Taper.Overlap(lag * direction.Sin / spectrum.Height)
                * (mask?.Interpolate(Math.Min(lag, Shares[^1] * lags)) ?? 1);
        }

        return overlap;
    }

    /// <summary>How likely a pixel counts, given that one a lag away does; null if all count.</summary>
    private static LinearSpline? OfMask(Patch[] patches, Direction direction, int lags)
    {
        if (!patches.Any(patch => patch.HasHoles))
        {
            return null;
        }

        double[] both = new double[Shares.Length], first = new double[Shares.Length];
        float[] columnWeights = Taper.Weights(patches[0].Width, patches[0].Width), rowWeights = Taper.Weights(patches[0].Height, patches[0].Height);

        // Scattered single holes add white noise and shorten nothing, so "no lag" is taken at two pixels.
        (int X, int Y)[] shifts = [.. Shares.Select(share => Math.Max(2, share * lags)).SelectMany(lag => new[] { -lag, lag })
            .Select(lag => ((int)Math.Round(lag * direction.Cos), (int)Math.Round(lag * direction.Sin)))];
        foreach (Patch patch in patches)
        {
            foreach ((int x, int y) in patch.Scatter(Probes / patches.Length).Where(pixel => !float.IsNaN(patch[pixel.X, pixel.Y])))
            {
                for (int i = 0; i < shifts.Length; i++)
                {
                    int u = x + shifts[i].X, v = y + shifts[i].Y;
                    if ((uint)u < columnWeights.Length && (uint)v < rowWeights.Length)
                    {
                        double weight = columnWeights[x] * rowWeights[y] * columnWeights[u] * rowWeights[v];
                        first[i / 2] += weight;
                        both[i / 2] += float.IsNaN(patch[u, v]) ? 0 : weight;
                    }
                }
            }
        }

        return both[0] > 0
            ? LinearSpline.InterpolateSorted([.. Shares.Select(share => share * lags)],
                [.. both.Zip(first, (b, f) => f > 0 ? b / f * first[0] / both[0] : 0)])
            : null;
    }
}
