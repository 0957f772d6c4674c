namespace Vsnr.Estimation;

/// <summary>Tells a gain from an offset, by how strong the stripes are in the dark and in the bright parts of the scene.</summary>
internal static class GainCheck
{
    private const int Probes = 3000;
    private const int LeastProbes = 40;
    private const int Reach = 8;

    // Less of a difference than this factor tells nothing, in brightness or in the stripes.
    private const double LeastRatio = 1.4;

    /// <summary>Whether the stripes grow at least like the square root of the brightness.</summary>
    /// <param name="field">The patches, with and without stripes.</param>
    /// <param name="family">The stripes.</param>
    /// <param name="sample">For the values that the patches stand for.</param>
    /// <param name="logarithmic">Whether the patches hold logarithms.</param>
    public static bool LooksMultiplicative(SlopeField field, Family family, Sample sample, bool logarithmic)
    {
        List<Probe> probes = [];
        foreach ((Patch input, Patch scene) in field.Inputs.Zip(field.Scenes))
        {
            probes.AddRange(input.Scatter(Probes / field.Inputs.Length).Select(pixel => Measure(input, scene, pixel.X, pixel.Y, family)).Where(probe => double.IsFinite(probe.On + probe.Off + probe.Level)));
        }

        double low = Statistics.Quantile(probes.Select(probe => probe.Level), 0.03), high = Statistics.Quantile(probes.Select(probe => probe.Level), 0.97);
        Probe[] dark = [.. probes.Where(probe => probe.Level < low + (high - low) / 3)], bright = [.. probes.Where(probe => probe.Level > high - (high - low) / 2)];
        if (Math.Min(dark.Length, bright.Length) < LeastProbes)
        {
            return false;
        }

        // The dark stripes are taken at the most, and the bright ones at the least, that the probes allow.
        (double darkLevel, double darkSize) = Summarise(dark, 1);
        (double brightLevel, double brightSize) = Summarise(bright, -1);
        (darkLevel, brightLevel) = (sample.Centre + sample.Unit * darkLevel, sample.Centre + sample.Unit * brightLevel);
        double brighter = logarithmic ? Math.Exp(brightLevel - darkLevel) : darkLevel > 0 ? brightLevel / darkLevel : double.PositiveInfinity;
        double stronger = brightSize / darkSize * (logarithmic ? brighter : 1);
        Tune.Log?.Invoke($" gain brighter {brighter:F2} stronger {stronger:F2} n {dark.Length} {bright.Length}");
        return stronger > Math.Clamp(Math.Sqrt(brighter), LeastRatio, 2 * LeastRatio);
    }

    /// <summary>The median level, and the stripes' size moved by one standard error in the direction of <paramref name="sign"/>.</summary>
    private static (double Level, double Size) Summarise(Probe[] probes, int sign)
    {
        double on = Statistics.Median(probes.Select(probe => probe.On)), off = Statistics.Median(probes.Select(probe => probe.Off));
        double error = 2.3 * double.Hypot(on, off) / Math.Sqrt(probes.Length);
        return (Statistics.Median(probes.Select(probe => probe.Level)), Math.Sqrt(Math.Max(0, Math.Max(0, on - off) + sign * error)));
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
}
