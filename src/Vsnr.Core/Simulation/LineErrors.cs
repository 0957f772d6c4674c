using Vsnr.Filters;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Simulation;

/// <summary>The offsets or gains of the whole lines of a <see cref="Lines"/> filter.</summary>
internal static class LineErrors
{
    private const int MostHarmonics = 32;

    // Gaussians that are further off than this many deviations add nothing.
    private const int Neighbours = 4;

    /// <summary>One value for each line.</summary>
    public static float[] Draw(Lines filter, WhiteNoise white, int count)
    {
        (WhiteNoise own, WhiteNoise steps, double walk) = (white.Branch(0), white.Branch(1), 0);
        return [.. Enumerable.Range(0, count).Select(x => (float)(Blurred(own, filter.Width, x) + (walk += filter.Drift * steps[x])))];
    }

    /// <summary>Turns a plane of gains into their noise: the gain times the signal's distance from its mean, on any scale.</summary>
    public static void MultiplyByContrast(Problem clean, int z, RealGrid gains)
    {
        RowReader reader = new(clean.Shape.Width);
        double[] signal = reader.NewRow();
        (double mean, double largest, long count) = (0, 0, 0);
        for (int y = 0; y < clean.Shape.Height; y++)
        {
            reader.ReadSignalOrNaN(clean, z, y, signal);
            foreach (double value in signal.Where(double.IsFinite))
            {
                count++;
                (mean, largest) = (mean + (value / count - mean / count), Math.Max(largest, Math.Abs(value)));
            }
        }

        for (int y = 0; y < clean.Shape.Height; y++)
        {
            reader.ReadSignalOrNaN(clean, z, y, signal);
            Span<float> row = gains.Values(z, y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] *= signal[x] / largest - mean / largest is var contrast && double.IsFinite(contrast) ? (float)contrast : 0;
            }
        }
    }

    /// <summary>White errors under a blur whose sum is 1. A wide blur needs only one value in each deviation.</summary>
    private static double Blurred(WhiteNoise white, double width, int x)
    {
        (double gap, double sum, double weights) = (Math.Max(1, width), 0, 0);
        white = white with { Gamma = Math.Min(1, white.Gamma * gap) };
        for (long knot = (long)Math.Ceiling((x - Neighbours * width) / gap); knot * gap <= x + Neighbours * width; knot++)
        {
            double weight = Math.Exp(-Math.Pow((x - knot * gap) / Math.Max(width, GaborPattern.Point), 2) / 2);
            (sum, weights) = (sum + weight * white[knot], weights + weight);
        }

        return sum / weights / Math.Sqrt(gap);
    }

    /// <summary>A random shape that repeats. Its harmonics fall off as those of bars with sharp edges do.</summary>
    public static float[] Bars(double period, WhiteNoise white, int count)
    {
        white = white with { Distribution = NoiseDistribution.Gaussian };
        (double Sin, double Cos)[] harmonics = [.. Enumerable.Range(1, (int)Math.Min(MostHarmonics, period / 2)).Select(h => (white[2 * h] / h, white[2 * h + 1] / h))];
        return [.. Enumerable.Range(0, count).Select(x => (float)harmonics.Select((harmonic, i) =>
        {
            (double sin, double cos) = double.SinCosPi(2.0 * (i + 1) * x / period);
            return harmonic.Sin * sin + harmonic.Cos * cos;
        }).Sum())];
    }
}
