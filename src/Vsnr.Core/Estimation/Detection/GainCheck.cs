namespace Vsnr.Estimation;

/// <summary>Tells a gain from an offset, by how strong the stripes are in the dark and in the bright parts of the scene.</summary>
internal static class GainCheck
{
    private const int Probes = 2000;
    private const int LeastProbes = 40;
    private const int Reach = 8;

    // The power of the brightness at which the stripes grow, and the standard errors by which they must.
    private const double LeastExponent = 0.55;
    private const double MostExponent = 2.2;
    private const double LeastErrors = 3;

    // Near black, a ratio of brightness says more about the offset than about the scene.
    private const double MostContrast = 8;

    /// <summary>Whether the stripes grow with the brightness, from one area to another or along their way.</summary>
    /// <param name="field">The patches, with and without stripes.</param>
    /// <param name="family">The stripes.</param>
    /// <param name="sample">For the values that the patches stand for.</param>
    /// <param name="logarithmic">Whether the patches hold logarithms.</param>
    public static bool LooksMultiplicative(SlopeField field, Family family, Sample sample, bool logarithmic) =>
        GrowsBetweenAreas(field, family, sample, logarithmic) || (!logarithmic && GainAlong.Grows(field, family, sample));

    private static bool GrowsBetweenAreas(SlopeField field, Family family, Sample sample, bool logarithmic)
    {
        List<Probe> probes = [];
        foreach ((Patch input, Patch scene) in field.Inputs.Zip(field.Scenes))
        {
            probes.AddRange(input.Scatter(Probes / field.Inputs.Length).Select(pixel => Measure(input, scene, pixel.X, pixel.Y, family))
                .Where(probe => double.IsFinite(probe.On + probe.Off + probe.Level)));
        }

        double low = Statistics.Quantile(probes.Select(probe => probe.Level), 0.03),
            high = Statistics.Quantile(probes.Select(probe => probe.Level), 0.97);
        Probe[] dark = [.. probes.Where(probe => probe.Level < low + (high - low) / 3)],
            bright = [.. probes.Where(probe => probe.Level > high - (high - low) / 2)];
        if (Math.Min(dark.Length, bright.Length) < LeastProbes)
        {
            return false;
        }

        (Summary dim, Summary lit) = (Summarise(dark, sample), Summarise(bright, sample));
        double brighter = logarithmic ? Math.Exp(lit.Level - dim.Level) : dim.Level > 0 ? lit.Level / dim.Level : double.PositiveInfinity;
        double scale = logarithmic ? brighter * brighter : 1,
            exponent = Math.Log(scale * lit.Variance / Math.Max(dim.Variance, dim.Error)) / 2 / Math.Log(Math.Min(brighter, MostContrast));

        // Stripes that grow far faster than the brightness merely happen to lie in the bright part.
        return exponent is > LeastExponent and < MostExponent && scale * lit.Variance - dim.Variance > LeastErrors * double.Hypot(scale * lit.Error, dim.Error);
    }

    private static Summary Summarise(Probe[] probes, Sample sample)
    {
        // The standard error of the median of a squared normal value is 2.3 / √n of it.
        double on = Statistics.Median(probes.Select(probe => probe.On)), off = Statistics.Median(probes.Select(probe => probe.Off));
        return new Summary(sample.ValueOf(Statistics.Median(probes.Select(probe => probe.Level))),
            on - off, 2.3 * double.Hypot(on, off) / Math.Sqrt(probes.Length));
    }

    /// <summary>The squared slope across the stripes, summed along them and along a line that crosses them, and the scene's level there.</summary>
    private static Probe Measure(Patch input, Patch scene, int x, int y, Family family)
    {
        (double cos, double sin) = (family.Direction.Cos, family.Direction.Sin);
        double gap = Math.Max(1, Math.Round(1.5 * family.Main.Width)), stride = Math.Clamp(family.Main.Length / 30, 1, 2), on = 0, off = 0, level = 0;
        (int dx, int dy) = ((int)Math.Round(-gap * sin), (int)Math.Round(gap * cos));
        for (int i = -Reach; i <= Reach; i++)
        {
            int u = x + (int)Math.Round(i * stride * cos), v = y + (int)Math.Round(i * stride * sin), shift = i / 2;
            on += At(input, u + dx, v + dy) - At(input, u, v);
            off += At(input, u + (shift + 1) * dx, v + (shift + 1) * dy) - At(input, u + shift * dx, v + shift * dy);
            level += At(scene, u + i * dx, v + i * dy) / (2 * Reach + 1);
        }

        return new Probe(on * on, off * off, level);
    }

    private static double At(Patch patch, int x, int y) => x >= 0 && x < patch.Width && y >= 0 && y < patch.Height ? patch[x, y] : double.NaN;

    private readonly record struct Probe(double On, double Off, double Level);

    private readonly record struct Summary(double Level, double Variance, double Error);
}
