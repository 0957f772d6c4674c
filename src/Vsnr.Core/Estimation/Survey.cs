using Vsnr.Execution;

namespace Vsnr.Estimation;

/// <summary>A family that passed every test, as first seen.</summary>
/// <param name="Model">Its fit, with one scale.</param>
/// <param name="Coverage">Where it is.</param>
internal sealed record Sighting(RidgeModel Model, Coverage Coverage)
{
    public Family Family { get; } = Model.ToFamily();
}

/// <summary>Decides which ridges of a periodogram are stripes. In doubt they are not: a clean image must be left alone.</summary>
internal static class Survey
{
    private const int MostFamilies = 3;
    private const double LeastAspect = 5;

    // Fewer stripes than about this many widths fit across the image are shading, or the scene itself.
    private const double LeastWidths = 30;

    // Stripes cannot be seen if they are below this share of the image's range and of its typical step.
    private const double FaintValue = 0.0025;
    private const double FaintStep = 0.2;

    /// <summary>The families in a periodogram, other than those known.</summary>
    /// <param name="spectrum">What to search.</param>
    /// <param name="known">The families found before.</param>
    /// <param name="hints">Directions in which the user expects stripes, and less evidence will do.</param>
    /// <param name="range">The spread of the image's values.</param>
    /// <param name="team">The threads.</param>
    public static List<Sighting> Find(Periodogram spectrum, IReadOnlyList<Family> known, IReadOnlyList<Direction> hints, double range, Team team)
    {
        List<Family> families = [.. known];
        List<Sighting> sightings = [];
        foreach ((Direction direction, double error) in RayScan.Candidates(spectrum, team).Concat(hints.Select(hint => (hint, 0.0))))
        {
            team.Poll();
            bool hinted = hints.Any(hint => hint.To(direction) <= error);
            if ((hinted || families.Count < MostFamilies) && families.All(family => IsApart(family, direction))
                && FamilyFit.First(spectrum, direction, error, families) is var (model, gain)
                && families.All(family => IsApart(family, model.Table.Direction))
                && Judge(model, gain, hinted, range, team) is { } sighting)
            {
                sightings.Add(sighting);
                families.Add(sighting.Family);
            }
        }

        return sightings;
    }

    /// <summary>Whether noise of this variance, and of this variance from pixel to pixel, can be seen.</summary>
    public static bool IsVisible(double variance, double stepVariance, double range, SlopeField field) =>
        Math.Sqrt(variance) > FaintValue * range || Math.Sqrt(stepVariance) > FaintStep * field.TypicalStep;

    /// <summary>Whether a ray leaves a family's ridge while that still has power.</summary>
    public static bool IsApart(Family family, Direction direction) =>
        family.Direction.To(direction) > Math.Clamp(double.RadiansToDegrees(family.Reach * Math.Max(1, family.Main.Width) / 2), 3, 20);

    /// <summary>The stubbier the stripes, the more they resemble oriented tissue, and the more evidence they need.</summary>
    private static Sighting? Judge(RidgeModel model, double gain, bool hinted, double range, Team team)
    {
        (Scale scale, Direction direction, Periodogram spectrum) = (model.Scales[0], model.Table.Direction, model.Table.Spectrum);
        double aspect = scale.Length / Math.Max(1, scale.Width), doubt = Math.Pow((hinted ? 3 : 10) / aspect, 2);
        Tune.Log?.Invoke($"  no? {direction.Degrees:F2} gain {gain:F0} misfit {model.Misfit:F0} l {scale.Length:F0} w {scale.Width:F2} sd {Math.Sqrt(scale.Variance) / range:G3} step {Math.Sqrt(scale.StepVariance) / spectrum.Field.TypicalStep:F3}");
        if (gain < (hinted || direction.IsAxis ? 4 : 9) + 60 * doubt || !(hinted || IsPlausible(scale, aspect, model, range)))
        {
            return null;
        }

        Coverage coverage = new(spectrum.Field, direction, scale, team);
        Tune.Log?.Invoke($"  no?   cov {coverage.Contrast:F2} z {coverage.Significance:F1}");
        return coverage.Significance > (hinted ? 2 : 3.5) && coverage.Contrast > 0.45 * doubt ? new Sighting(model, coverage) : null;
    }

    private static bool IsPlausible(Scale scale, double aspect, RidgeModel model, double range) =>
        aspect >= LeastAspect && LeastWidths * scale.Width < Math.Max(model.Table.Breadth, 2 * LeastWidths) && IsVisible(scale.Variance, scale.StepVariance, range, model.Table.Spectrum.Field);
}
