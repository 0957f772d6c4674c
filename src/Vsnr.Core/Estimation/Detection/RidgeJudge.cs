using Vsnr.Execution;

namespace Vsnr.Estimation;

/// <summary>Why a ridge is not taken for stripes.</summary>
internal enum Objection
{
    None,
    Texture,
    TooBroad,
    Periodic,
    Edges,
    Fibres,
    Invisible,
}

/// <summary>A ridge of the periodogram, fitted with one scale and judged.</summary>
/// <param name="Family">The stripes that would explain it.</param>
/// <param name="Evidence">Their log-likelihood ratio over the scene alone.</param>
/// <param name="Coverage">Where they are; null if an earlier test failed.</param>
/// <param name="Objection">The first test that failed.</param>
/// <param name="PassesIfAsked">Whether it is clear enough to be removed if the user gave its angle.</param>
internal sealed record Sighting(Family Family, double Evidence, Coverage? Coverage, Objection Objection, bool PassesIfAsked)
{
    public bool IsStripes => Objection == Objection.None;
}

/// <summary>Decides whether the ridge on one ray is stripes. In doubt it is not: a clean image must be left alone.</summary>
/// <param name="ray">Where the ridge is.</param>
/// <param name="hinted">Whether the user expects stripes there, so that less evidence will do.</param>
/// <param name="others">The stripes that are known.</param>
/// <param name="range">The spread of the image's values.</param>
/// <param name="lattice">Whether the specimen is periodic, so that a row of peaks belongs to it and not to the detector.</param>
/// <param name="team">The threads.</param>
internal sealed class RidgeJudge(Ray ray, bool hinted, IReadOnlyList<Family> others, double range, bool lattice, Team team)
{
    /// <summary>A ridge with a larger aspect is too narrow for a bundle of fibres.</summary>
    public const double FibreAspect = 40;

    /// <summary>Stripes with this contrast fill their area, as no texture does.</summary>
    public const double DenseContrast = 0.8;

    private const double LeastSpread = 0.5;
    private const double LeastEvenness = 0.25;

    // What one unit of doubt adds to the evidence that is needed, and the contrast that it needs.
    private const double DoubtEvidence = 60;
    private const double DoubtContrast = 0.45;

    // A specimen's fibres are wider than this, and a bundle of them gains less than this.
    private const double ThinnestFibre = 0.6;
    private const double MostFibreEvidence = 200;

    // Stripes of a low aspect ratio need this contrast to count as dense.
    private const double DenseShortContrast = 1.1;

    // Stripes so wide that fewer widths than this fit across the image are shading, or the scene itself. A
    // further direction needs twice as many.
    private const double LeastWidths = 30;

    // Stripes cannot be seen if they are below this share of the image's range and of its typical step.
    private const double FaintValue = 0.0025;
    private const double FaintStep = 0.12;

    // Faint stripes gain at most this many times the square of their significance.
    private const double MostEvidenceOverSignificance = 8;

    // Below this contrast, stripes gain at least this share of their ray's score.
    private const double FaintContrast = 0.25;
    private const double LeastShareOfScore = 0.1;

    // What is left of an edge passes for broad stripes too, so these must be plain to see behind another ridge.
    private const double HiddenContrast = 0.35;
    private const double HiddenSignificance = 6;

    private static readonly Bar OffAxis = new(9, 4.5, 10);
    private static readonly Bar OnAxis = new(4, 3.5, 10);
    private static readonly Bar ForHint = new(4, 2.5, 3);
    private static readonly Bar InProportion = new(12, 2.8, 60);

    /// <summary>Whether noise of this variance, and of this variance from pixel to pixel, can be seen.</summary>
    public static bool IsVisible(double variance, double stepVariance, double range, SlopeField field) =>
        Math.Sqrt(variance) > FaintValue * range || Math.Sqrt(stepVariance) > FaintStep * field.TypicalStep;

    /// <summary>The verdict; null if there is no ridge to speak of.</summary>
    public Sighting? Judge(Periodogram spectrum)
    {
        if (FamilyFit.First(spectrum, ray.Direction, ray.Error, others) is not var (model, evidence))
        {
            return null;
        }

        // What fits best may be edges, or a pattern too faint to see, while broader stripes lie on the same ray.
        Sighting first = Judge(model, evidence);
        return !first.IsStripes && others.Count == 0 && FamilyFit.Broader(model) is var (broader, more)
            && Judge(broader, more) is { IsStripes: true, Coverage: { Contrast: > HiddenContrast, Significance: > HiddenSignificance } } hidden
            ? hidden : first;
    }

    /// <summary>
    /// A few edges evidence far more than the medians show. If a slender ridge gains in proportion to them and leaves nothing
    /// unexplained, the two tests bear each other out, and less significance will do.
    /// </summary>
    private static bool IsInProportion(RidgeModel model, double evidence, Coverage coverage) =>
        model.Scales[0].Aspect > InProportion.Aspect && evidence > InProportion.Evidence && coverage.Significance > InProportion.Significance
        && evidence < MostEvidenceOverSignificance * coverage.Significance * coverage.Significance && model.Unexplained() < 0;

    /// <summary>
    /// Straight fibres that are nearly parallel make a ridge too. But it is a bundle of rays, which leaves much
    /// unexplained, or else so few make it that they hardly move the medians. Stripes that dwarf a smooth scene leave much
    /// unexplained too, but they are dense.
    /// </summary>
    private static bool LooksLikeFibres(RidgeModel model, double evidence, Coverage coverage)
    {
        Scale scale = model.Scales[0];
        double strength = Math.Min(DenseContrast, Math.Sqrt(scale.StepVariance) / model.Table.Spectrum.Field.TypicalStep);
        bool dominant = coverage.Contrast > (scale.Aspect > FamilyFit.LeastFibreAspect ? DenseContrast : DenseShortContrast);
        return scale.Width > ThinnestFibre && (scale.Aspect < FibreAspect
            ? (!dominant && evidence < Math.Min(model.Unexplained(), MostFibreEvidence)) || coverage.Contrast < strength
            : !model.Table.Direction.IsAxis && evidence < Math.Min(model.Unexplained(), MostFibreEvidence) / 4);
    }

    /// <summary>The lower their aspect ratio, the more they resemble oriented tissue, and the more evidence they need.</summary>
    private Sighting Judge(RidgeModel model, double evidence)
    {
        (Scale scale, Direction direction, SlopeField field) = (model.Scales[0], model.Table.Direction, model.Table.Spectrum.Field);
        Bar needed = hinted ? ForHint : direction.IsAxis ? OnAxis : OffAxis;
        double doubt = Math.Pow(needed.Aspect / scale.Aspect, 2);
        Coverage? coverage = evidence > needed.Evidence + DoubtEvidence * doubt && (hinted || scale.Aspect >= Scale.LeastAspect)
            ? new Coverage(field, direction, scale, team) : null;
        Objection objection = coverage is null ? Objection.Texture
            : !hinted && scale.Width >= Math.Max(2, model.Table.Breadth / (others.Count == 0 ? LeastWidths : 2 * LeastWidths)) ? Objection.TooBroad
            : !hinted && !(model.Spread() > LeastSpread && (!lattice || model.Evenness() > LeastEvenness)) ? Objection.Periodic
            : !(coverage.Significance > needed.Significance || IsInProportion(model, evidence, coverage)) ? Objection.Edges
            : !(coverage.Contrast > DoubtContrast * doubt) ? Objection.Texture
            : hinted ? Objection.None
            : LooksLikeFibres(model, evidence, coverage) ? Objection.Fibres
            : LooksLikeManyEdges(evidence, coverage) ? Objection.Edges
            : IsVisible(scale.Variance, scale.StepVariance, range, field) ? Objection.None : Objection.Invisible;
        if (Environment.GetEnvironmentVariable("DBG") == "2") Console.WriteLine($"  J {model.Table.Spectrum.Width} a{direction.Degrees} L{scale.Length:F0} w{scale.Width:F2} ev{evidence:F0} un{model.Unexplained():F0} sig{coverage?.Significance:F1} con{coverage?.Contrast:F2} str{Math.Sqrt(scale.StepVariance) / field.TypicalStep:F2} ray{ray.Score:F0} {objection} {field.Influence.Redescends} {others.Count}");
        return new Sighting(model.ToFamily(), evidence, coverage, objection,
            coverage?.Significance > ForHint.Significance && coverage.Contrast > DoubtContrast * Math.Pow(ForHint.Aspect / scale.Aspect, 2));
    }

    /// <summary>Parallel edges of all lengths, as of buildings, make a clear ray that the background's wedges explain almost as well.</summary>
    private bool LooksLikeManyEdges(double evidence, Coverage coverage) => coverage.Contrast < FaintContrast && evidence < LeastShareOfScore * ray.Score;

    /// <summary>The evidence and the significance that are needed, and the ratio of length to width that goes with them.</summary>
    private readonly record struct Bar(double Evidence, double Significance, double Aspect);
}
