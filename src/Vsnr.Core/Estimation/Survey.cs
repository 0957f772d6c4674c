using Vsnr.Execution;

namespace Vsnr.Estimation;

/// <summary>A ridge of the periodogram, fitted with one scale and judged.</summary>
/// <param name="Family">The stripes that would explain it.</param>
/// <param name="Gain">What they gain in log-likelihood over the scene alone.</param>
/// <param name="Coverage">Where they are; null if they fail a test, and so are not stripes.</param>
/// <param name="Wanted">Whether they can be seen, or were asked for.</param>
internal sealed record Sighting(Family Family, double Gain, Coverage? Coverage, bool Wanted)
{
    public bool IsStripes => Coverage is not null && Wanted;
}

/// <summary>Decides which ridges of a periodogram are stripes. In doubt they are not: a clean image must be left alone.</summary>
/// <param name="hints">Directions in which the user expects stripes, and less evidence will do.</param>
/// <param name="range">The spread of the image's values.</param>
/// <param name="lattice">Whether the specimen is periodic, so that a row of peaks belongs to it and not to the detector.</param>
/// <param name="team">The threads.</param>
internal sealed class Survey(IReadOnlyList<Direction> hints, double range, bool lattice, Team team)
{
    /// <summary>A ridge with a larger aspect is too narrow for a bundle of fibres.</summary>
    public const double FibreAspect = 40;

    /// <summary>Stripes with this contrast fill their area, as no texture does.</summary>
    public const double DenseContrast = 0.8;

    private const int MostFamilies = 3;
    private const double LeastSpread = 0.5;
    private const double LeastEvenness = 0.25;

    // What one unit of doubt adds to the gain that is needed, and the contrast that it needs.
    private const double DoubtGain = 60;
    private const double DoubtContrast = 0.45;

    // A specimen's fibres are wider than this, and a bundle of them gains less than this.
    private const double ThinnestFibre = 0.6;
    private const double MostFibreGain = 200;

    // Stubby stripes need this contrast to count as dense.
    private const double DenseStubbyContrast = 1.1;

    // Beside stripes, a ray with less than this share of their score waits until they are gone.
    private const double Overshadowed = 0.15;

    // Stripes so wide that fewer widths than this fit across the image are shading, or the scene itself. A
    // further direction needs twice as many.
    private const double LeastWidths = 30;

    // Stripes cannot be seen if they are below this share of the image's range and of its typical step.
    private const double FaintValue = 0.0025;
    private const double FaintStep = 0.12;

    private static readonly Evidence OffAxis = new(9, 4.5, 10);
    private static readonly Evidence OnAxis = new(4, 3.5, 10);
    private static readonly Evidence ForHint = new(4, 2.5, 3);

    /// <summary>Whether noise of this variance, and of this variance from pixel to pixel, can be seen.</summary>
    public static bool IsVisible(double variance, double stepVariance, double range, SlopeField field) =>
        Math.Sqrt(variance) > FaintValue * range || Math.Sqrt(stepVariance) > FaintStep * field.TypicalStep;

    /// <summary>Whether a ray leaves a family's ridge while that still has power.</summary>
    public static bool IsApart(Family family, Direction direction) =>
        family.Direction.To(direction) > Math.Clamp(double.RadiansToDegrees(family.Reach * Math.Max(1, family.Main.Width) / 2), 8, 20);

    /// <summary>The ridges of a periodogram other than those of the known families, the clearest first.</summary>
    public List<Sighting> Find(Periodogram spectrum, IReadOnlyList<Family> known)
    {
        List<Family> families = [.. known];
        List<Sighting> sightings = [];
        List<Ray> rays = [.. RayScan.Candidates(spectrum, team), .. hints.Select(hint => new Ray(hint, 0, double.MaxValue))];
        bool IsNew(Direction direction) => families.All(family => IsApart(family, direction));

        // The first ray gets all threads. The others, which are mostly nothing, get one each.
        for (int batch = known.Count == 0 ? 1 : 2; rays.RemoveAll(ray => !IsNew(ray.Direction)) >= 0 && rays.Count > 0; batch = 2)
        {
            Ray[] taken = [.. rays.Take(batch)];
            var judged = new Sighting?[taken.Length];
            rays.RemoveRange(0, taken.Length);
            team.For(taken.Length, (i, _) => judged[i] = Judge(spectrum, taken[i], families, taken.Length == 1 ? team : team.Part(1)));
            foreach ((Ray ray, Sighting? sighting) in taken.Zip(judged))
            {
                if (sighting is not null && IsNew(sighting.Family.Direction) && (families.Count < MostFamilies || IsHinted(ray)))
                {
                    sightings.Add(sighting);
                    if (sighting.IsStripes)
                    {
                        families.Add(sighting.Family);
                        rays.RemoveAll(other => known.Count == 0 && !IsHinted(other) && other.Score < Overshadowed * ray.Score);
                    }
                }
            }
        }

        return sightings;
    }

    private bool IsHinted(Ray ray) => hints.Any(hint => hint.To(ray.Direction) <= ray.Error);

    /// <summary>The stubbier the stripes, the more they resemble oriented tissue, and the more evidence they need.</summary>
    private Sighting? Judge(Periodogram spectrum, Ray ray, List<Family> others, Team threads)
    {
        if (FamilyFit.First(spectrum, ray.Direction, ray.Error, others) is not var (model, gain))
        {
            return null;
        }

        (Scale scale, Direction direction, bool hinted) = (model.Scales[0], model.Table.Direction, IsHinted(ray));
        Evidence needed = hinted ? ForHint : direction.IsAxis ? OnAxis : OffAxis;
        double doubt = Math.Pow(needed.Aspect / scale.Aspect, 2);
        Coverage? coverage = gain > needed.Gain + DoubtGain * doubt && (hinted || HasTheShape(model, alone: others.Count == 0))
            ? new Coverage(spectrum.Field, direction, scale, threads)
            : null;
        bool dense = coverage?.Significance > needed.Significance && coverage.Contrast > DoubtContrast * doubt
            && (hinted || !LooksLikeFibres(model, gain, coverage));
        bool wanted = hinted || IsVisible(scale.Variance, scale.StepVariance, range, spectrum.Field);
        return new Sighting(model.ToFamily(), gain, dense ? coverage : null, wanted);
    }

    private bool HasTheShape(RidgeModel model, bool alone) =>
        model.Scales[0].Aspect >= Scale.LeastAspect
        && model.Scales[0].Width < Math.Max(2, model.Table.Breadth / (alone ? LeastWidths : 2 * LeastWidths))
        && model.Spread() > LeastSpread
        && (!lattice || model.Evenness() > LeastEvenness);

    /// <summary>
    /// Straight fibres that are nearly parallel make a ridge too. But it is a bundle of rays, which leaves much
    /// unexplained, or else so few make it that they hardly move the medians. Stripes that dwarf a smooth scene leave much
    /// unexplained too, but they are dense.
    /// </summary>
    private static bool LooksLikeFibres(RidgeModel model, double gain, Coverage coverage)
    {
        Scale scale = model.Scales[0];
        double strength = Math.Min(DenseContrast, Math.Sqrt(scale.StepVariance) / model.Table.Spectrum.Field.TypicalStep);
        bool dominant = coverage.Contrast > (scale.Aspect > FamilyFit.LeastFibreAspect ? DenseContrast : DenseStubbyContrast);
        return scale.Width > ThinnestFibre && (scale.Aspect < FibreAspect
            ? (!dominant && gain < Math.Min(model.Unexplained(), MostFibreGain)) || coverage.Contrast < strength
            : !model.Table.Direction.IsAxis && gain < Math.Min(model.Unexplained(), MostFibreGain) / 4);
    }

    /// <summary>What slender stripes need, and the ratio of length to width at which the doubt is 1.</summary>
    private readonly record struct Evidence(double Gain, double Significance, double Aspect);
}
