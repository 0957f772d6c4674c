using System.Numerics;
using MathNet.Numerics.RootFinding;
using Vsnr.Execution;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// Measures how far stripes reach through a volume. The difference of two planes holds stripes of variance
/// 2·v·(1 - ρ), where ρ is their correlation at that lag.
/// </summary>
internal static class DepthFit
{
    private const int Pairs = 4;
    private const int Side = 512;
    private const int Probes = 16384;

    // The frequency, in radians a pixel, around which the scene is most easily taken for stripes.
    private const double Coarse = 0.15;

    // An influence function that is nearly linear, so that planes and their differences are measured alike.
    private const double Softness = 3;

    /// <summary>Measures a family and the scene along z.</summary>
    /// <param name="sample">A run of neighbouring planes.</param>
    /// <param name="window">Where in a plane to look.</param>
    /// <param name="family">The stripes.</param>
    /// <param name="team">The threads.</param>
    public static Layers Of(Sample sample, Region window, Family family, Team team)
    {
        int planes = sample.Shape.Depth;
        double scene = 0;
        for (int lag = 1; ; lag *= 2)
        {
            var (whole, difference) = Compare(sample, window, Starts(sample, lag), lag, patches => Variances(patches, family.Direction, family.Main, team), team);
            double correlation = whole.Stripes > 0 ? 1 - difference.Stripes / (2 * whole.Stripes) : 0;
            scene = lag == 1 && whole.Scene > 0 ? Math.Clamp(1 - difference.Scene / (2 * whole.Scene), 0, Constant) : scene;
            if (correlation < Faded || 2 * lag >= planes)
            {
                double depth = correlation > Constant ? double.PositiveInfinity
                    : lag == 1 && correlation < Independent ? Scale.OnePixel
                    : Statistics.Round(Brent.FindRoot(guess =>
                        Correlation(guess, lag) - Math.Max(correlation, Independent), Scale.OnePixel, 10.0 * lag, 1e-6), 2);
                return new Layers(depth, scene,
                    [.. Enumerable.Range(0, planes).Select(z => Mean(sample, Place(sample, window, z), team))]);
            }
        }
    }

    /// <summary>
    /// Which scales of a family are the same in all planes of a stack's sample, and how far neighbouring planes repeat their scene.
    /// None are said to be the same if the scene stands still too, since more planes then show no more of the stripes.
    /// </summary>
    public static (Scale[] Scales, double SceneCorrelation) Shared(Sample sample, Region window, Family family, Team team)
    {
        RidgeModel Fit(Patch[] patches) => new RidgeModel(Table(patches, family.Direction, team), family.Scales).Fit(shapes: false);
        static double Change((RidgeModel Whole, RidgeModel Difference) fits) => CoarseScene(fits.Difference) / (2 * CoarseScene(fits.Whole));

        int half = sample.Shape.Depth / 2;
        var far = Compare(sample, window, Starts(sample, half), half, Fit, team);
        Scale[] same = [.. family.Scales.Where((_, i) => Change(far) > Moving && far.Difference.Scales[i].Variance < 2 * Moving * far.Whole.Scales[i].Variance)];
        return (same, same.Length == 0 ? 0 : Math.Clamp(1 - Change(Compare(sample, window, [half - 1], 1, Fit, team)), 0, 1));
    }

    private static int[] Starts(Sample sample, int lag) => [.. Enumerable.Range(0, Pairs).Select(i => (2 * i + 1) * (sample.Shape.Depth - lag) / (2 * Pairs)).Distinct()];

    /// <summary>Measures some planes, and their differences from those a lag further on.</summary>
    private static (T Whole, T Difference) Compare<T>(Sample sample, Region window, int[] starts, int lag, Func<Patch[], T> measure, Team team)
    {
        using PatchStore store = new();
        Patch[] patches = sample.Read(starts.Concat(starts.Select(z => z + lag)).Select(z => Place(sample, window, z)), store, team);
        return (measure(patches), measure([.. starts.Select((_, i) => Subtract(patches[i], patches[starts.Length + i]))]));
    }

    private static Region Place(Sample sample, Region window, int z) => sample.Around(window, Math.Min(window.Width, Side), Math.Min(window.Height, Side)) with { Z = z };

    /// <summary>The variance of the scene's coarse structure.</summary>
    private static double CoarseScene(RidgeModel model) => model.Table.Spectrum.Field.LiveShare / Math.Pow(model.Table.Spectrum.Sensitivity, 2) * model.Table.Cells
        .Select((cell, i) => cell is { Weight: > 0, Radius: < 3 * Coarse } ? cell.Area * model.Scene[i] / (model.Table.Shapes.Laplacian(cell) + Coarse * Coarse) : 0).Sum();

    private static RidgeTable Table(Patch[] patches, Direction direction, Team team)
    {
        SlopeField field = new(patches, patches, new Influence(Softness));
        return new RidgeTable(new Periodogram(field, field.Sensitivity(direction), team), direction, []);
    }

    private static double Mean(Sample sample, Region region, Team team)
    {
        using PatchStore store = new();
        Patch patch = sample.Read([region], store, team)[0];
        double limit = 2 * sample.Range;
        return patch.Scatter(Probes).Select(pixel => Math.Clamp(patch[pixel.X, pixel.Y], -limit, limit))
            .Where(double.IsFinite).DefaultIfEmpty().Average();
    }

    /// <summary>The autocorrelation of a sampled Gaussian.</summary>
    private static double Correlation(double depth, int lag)
    {
        double Sum(int shift) => Enumerable.Range(-(int)(5 * depth) - 1 - lag, 2 * ((int)(5 * depth) + 1 + lag) + 1)
            .Sum(z => Math.Exp(-(z * z + (z + shift) * (z + shift)) / (2 * depth * depth)));
        return Sum(lag) / Sum(0);
    }

    /// <summary>The variance in some patches of the family's main scale, and of the scene's coarse structure.</summary>
    private static (double Stripes, double Scene) Variances(Patch[] patches, Direction direction, Scale main, Team team)
    {
        RidgeModel model = new RidgeModel(Table(patches, direction, team), []).Fit();
        model = model.BestAddition([(main.Length, main.Width)]) is { } scale ? model.With([scale]).Fit(shapes: false) : model;
        return (model.Table.Spectrum.Field.LiveShare * model.Scales.Sum(found => found.Variance), CoarseScene(model));
    }

    private static Patch Subtract(Patch first, Patch second)
    {
        for (int i = 0; i < first.Pixels.Length; i += Vector<float>.Count)
        {
            (new Vector<float>(first.Pixels[i..]) - new Vector<float>(second.Pixels[i..])).CopyTo(first.Pixels[i..]);
        }

        return first;
    }
}
