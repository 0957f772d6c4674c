using Vsnr.Execution;
using static Vsnr.Estimation.Calibration;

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
    /// <summary>Whether noise of this variance, and of this variance from pixel to pixel, can be seen.</summary>
    public static bool IsVisible(double variance, double stepVariance, double range, SlopeField field) =>
        Math.Sqrt(variance) > Math.Max(FaintValue * range, Drowned * field.TypicalStep) || Math.Sqrt(stepVariance) > FaintStep * field.TypicalStep;

    /// <summary>The verdict; null if there is no ridge to speak of.</summary>
    public Sighting? Judge(Periodogram spectrum) =>
        FamilyFit.First(spectrum, ray.Direction, ray.Error, others) is var (model, evidence) ? Judge(model, evidence) : null;

    /// <summary>
    /// A few edges evidence far more than the medians show. If a slender ridge gains in proportion to them and leaves nothing
    /// unexplained, the two tests bear each other out, and less significance will do.
    /// </summary>
    private static bool IsInProportion(RidgeModel model, double evidence, Coverage coverage) =>
        model.Scales[0].Aspect > ProportionateAspect && evidence > ProportionateEvidence && coverage.Significance > ProportionateSignificance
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
        bool dominant = coverage.Contrast > (scale.Aspect > LeastFibreAspect ? DenseContrast : DenseShortContrast);
        return scale.Width > ThinnestFibre && scale.Aspect < FibreAspect
            && ((!dominant && evidence < Math.Min(model.Unexplained(), MostFibreEvidence)) || coverage.Contrast < FibreContrast * strength);
    }

    /// <summary>The lower their aspect ratio, the more they resemble oriented tissue, and the more evidence they need.</summary>
    private Sighting Judge(RidgeModel model, double evidence)
    {
        (Scale scale, Direction direction, SlopeField field) = (model.Scales[0], model.Table.Direction, model.Table.Spectrum.Field);
        (double Evidence, double Significance, double Aspect) needed = hinted ? (AxisEvidence, HintSignificance, HintAspect)
            : direction.IsAxis ? (AxisEvidence, AxisSignificance, DoubtAspect) : (ObliqueEvidence, ObliqueSignificance, DoubtAspect);
        double doubt = Math.Pow(needed.Aspect / scale.Aspect, 2);
        Coverage? coverage = evidence > needed.Evidence + DoubtEvidence * doubt && (hinted || scale.Aspect >= Scale.LeastAspect)
            ? new Coverage(field, direction, scale, team) : null;
        Objection objection = coverage is null ? Objection.Texture
            : !hinted && scale.Width >= Math.Max(2, model.Table.Breadth / (others.Count == 0 ? LeastWidths : 4 * LeastWidths)) ? Objection.TooBroad
            : !hinted && (!(model.Spread() > LeastSpread) || lattice && !(model.Evenness() > LeastEvenness)) ? Objection.Periodic
            : !(coverage.Significance > needed.Significance || IsInProportion(model, evidence, coverage)) ? Objection.Edges
            : !(coverage.Contrast > DoubtContrast * doubt) ? Objection.Texture
            : hinted ? Objection.None
            : LooksLikeFibres(model, evidence, coverage) ? Objection.Fibres
            : LooksLikeManyEdges(evidence, coverage) ? Objection.Edges
            : IsVisible(scale.Variance, scale.StepVariance, range, field) ? Objection.None : Objection.Invisible;
        return new Sighting(model.ToFamily(), evidence, coverage, objection,
            coverage?.Significance > HintSignificance && coverage.Contrast > DoubtContrast * Math.Pow(HintAspect / scale.Aspect, 2));
    }

    /// <summary>Parallel edges of all lengths, as of buildings, make a clear ray that the background's wedges explain almost as well.</summary>
    private bool LooksLikeManyEdges(double evidence, Coverage coverage) => coverage.Contrast < FaintContrast && evidence < LeastShareOfScore * ray.Score;
}
