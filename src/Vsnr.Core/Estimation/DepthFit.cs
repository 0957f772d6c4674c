using System.Numerics;
using MathNet.Numerics.RootFinding;
using Vsnr.Execution;

namespace Vsnr.Estimation;

/// <summary>
/// Measures how far stripes reach through a volume. The difference of two planes holds stripes of variance
/// 2·v·(1 - ρ), where ρ is their correlation at that lag.
/// </summary>
internal static class DepthFit
{
    private const int Pairs = 4;

    // Hardly any levelling, so that planes and their differences are measured alike.
    private const double Softness = 3;

    // Lags double until the correlation is below Faded. Below Independent it is taken for none, and above Constant for 1.
    private const double Faded = 0.7;
    private const double Independent = 0.15;
    private const double Constant = 0.97;

    /// <summary>The family's depth as a Gabor's, in round numbers.</summary>
    /// <param name="sample">A run of neighbouring planes.</param>
    /// <param name="place">Where in a plane to look.</param>
    /// <param name="family">The stripes.</param>
    /// <param name="deepest">The most that may be returned.</param>
    /// <param name="team">The threads.</param>
    public static double Of(Sample sample, Region place, Family family, double deepest, Team team)
    {
        int planes = sample.Shape.Depth;
        for (int lag = 1; lag < planes; lag *= 2)
        {
            int[] starts = [.. Enumerable.Range(0, Pairs).Select(i => (2 * i + 1) * (planes - lag) / (2 * Pairs)).Distinct()];
            Patch[] patches = sample.Read([.. starts.Concat(starts.Select(z => z + lag)).Select(z => place with { Z = z })], team);
            double whole = Strength(patches, family, team), difference = Strength([.. starts.Select((_, i) => Subtract(patches[i], patches[starts.Length + i]))], family, team);
            double correlation = whole > 0 ? 1 - difference / (2 * whole) : 0;
            Tune.Log?.Invoke($" lag {lag} rho {correlation:F3}");
            if (correlation < Faded || 2 * lag >= planes)
            {
                return correlation > Constant ? deepest
                    : lag == 1 && correlation < Independent ? Scale.OnePixel
                    : Math.Min(deepest, Statistics.Round(Brent.FindRoot(depth => Correlation(depth, lag) - Math.Max(correlation, Independent), Scale.OnePixel, 10.0 * lag, 1e-6), 2));
            }
        }

        return Scale.OnePixel;
    }

    /// <summary>The autocorrelation of a sampled Gaussian.</summary>
    private static double Correlation(double depth, int lag)
    {
        double Sum(int shift) => Enumerable.Range(-(int)(5 * depth) - 1 - lag, 2 * ((int)(5 * depth) + 1 + lag) + 1).Sum(z => Math.Exp(-(z * z + (z + shift) * (z + shift)) / (2 * depth * depth)));
        return Sum(lag) / Sum(0);
    }

    /// <summary>The variance of the family's main scale in some patches.</summary>
    private static double Strength(Patch[] patches, Family family, Team team)
    {
        SlopeField field = new(patches, patches, Softness);
        RidgeTable table = new(new Periodogram(field, field.Gain(family.Direction), team), family.Direction, []);
        RidgeModel bare = new RidgeModel(table, []).Fit();
        return bare.BestAddition([(family.Main.Length, family.Main.Width)]) is { } scale ? bare.With([scale]).Fit(shapes: false).Scales[0].Variance * field.LiveShare : 0;
    }

    private static Patch Subtract(Patch first, Patch second)
    {
        for (int i = 0; i < first.Pixels.Length; i += Vector<float>.Count)
        {
            (new Vector<float>(first.Pixels, i) - new Vector<float>(second.Pixels, i)).CopyTo(first.Pixels, i);
        }

        return first;
    }
}
