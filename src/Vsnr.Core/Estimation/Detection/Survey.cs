using Vsnr.Execution;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>What is sought, and with what.</summary>
/// <param name="Options">What the solve will use.</param>
/// <param name="Hints">Directions in which the user expects stripes; null to find all noise unaided, ripple and dead lines too.</param>
/// <param name="Store">Holds the patches, and must outlive every stage's record.</param>
/// <param name="Team">The threads.</param>
/// <param name="Plain">Whether to keep to the paper's model.</param>
/// <param name="Later">Whether coarser stripes have been taken off already. Then only clear ones are worth a further pass.</param>
internal sealed record Brief(Options Options, IReadOnlyList<Direction>? Hints, PatchStore Store, Team Team, bool Plain = false, bool Later = false);

/// <summary>The first look at a sample: the periodogram of some tiles, and a verdict on each of its ridges.</summary>
/// <param name="Sample">What was searched.</param>
/// <param name="Tiles">Where.</param>
/// <param name="Spectrum">The periodogram that was judged, without the ripples.</param>
internal sealed record Survey(Sample Sample, Region[] Tiles, Periodogram Spectrum)
{
    public IReadOnlyList<FilterWeight> Ripples { get; init; } = [];

    /// <summary>Whether the specimen is periodic.</summary>
    public bool Lattice { get; private init; }

    public IReadOnlyList<DeadLines> Lines { get; init; } = [];

    /// <summary>The ridges that are stripes, the clearest first.</summary>
    public IReadOnlyList<Sighting> Stripes { get; init; } = [];

    /// <summary>The ridges that are not, each with its reason.</summary>
    public IReadOnlyList<Sighting> Rejected { get; private init; } = [];

    /// <summary>Surveys a sample that has tiles.</summary>
    public static Survey Of(Sample sample, Brief brief)
    {
        Region[] tiles = Windows.ForSurvey(sample, 0);
        Survey survey = new(sample, tiles, Measure(sample.Read(tiles, brief.Store, brief.Team), brief.Team));
        if (brief.Hints is [])
        {
            return survey;
        }

        if (brief.Hints is null)
        {
            (List<FilterWeight> ripples, bool lattice) = Ripple.Find(survey.Spectrum, sample, brief.Team);
            survey = survey with { Ripples = ripples, Lattice = lattice };
            survey = ripples.Count == 0 ? survey : survey with { Spectrum = Measure(survey.WithoutRipples(survey.Spectrum.Field.Inputs, brief), brief.Team) };
        }

        List<Sighting> ridges = survey.Ridges(survey.Spectrum, [], brief);
        survey = survey with
        {
            Stripes = ridges.FindAll(ridge => ridge.IsStripes),
            Rejected = ridges.FindAll(ridge => !ridge.IsStripes),
            Lines = brief is { Hints: null, Options.Model: Model.TV } ? survey.FindLines(ridges, brief.Team) : [],
        };
        return survey.Stripes.Count > 0 || brief.Later ? survey : survey.LookAgain(brief);
    }

    /// <summary>The ridges of a periodogram of this sample, other than those of the known families.</summary>
    public List<Sighting> Ridges(Periodogram spectrum, IReadOnlyList<Family> known, Brief brief) =>
        new RidgeSearch(brief.Hints ?? [], Sample.Range, Lattice, brief.Team).Find(spectrum, known);

    public Patch[] WithoutRipples(Patch[] inputs, Brief brief) => Ripples.Count > 0 ? Pilot.Clean(inputs, Ripples, brief.Store, brief.Team) : inputs;

    private static Periodogram Measure(Patch[] inputs, Team team)
    {
        SlopeField field = new(inputs, inputs, Influence.Huber);
        field = field.Slopes(field.Grain).AreMostlyAcross() ? field.WithSoftness(DominantSoftness) : field;
        return new Periodogram(field, field.MeanSensitivity, team);
    }

    /// <summary>Listens to the calm parts alone, where faint stripes show best. What was clearly short and wide before is texture, unless it is dense.</summary>
    private Survey LookAgain(Brief brief)
    {
        Region[] tiles = Windows.ForSurvey(Sample, 1);
        Patch[] inputs = tiles.SequenceEqual(Tiles) ? Spectrum.Field.Inputs : WithoutRipples(Sample.Read(tiles, brief.Store, brief.Team), brief);
        SlopeField field = new(inputs, inputs, Influence.Redescending);
        Periodogram calm = new(field, field.MeanSensitivity, brief.Team);
        Sighting[] textures = [.. Rejected.Where(ridge => ridge.Evidence > ClearEvidence && ridge.Family.Main.Aspect < FibreAspect)];
        return this with
        {
            Tiles = tiles,
            Spectrum = calm,
            Stripes = Ridges(calm, [], brief).FindAll(ridge => ridge.IsStripes && (ridge.Coverage!.Contrast > DenseContrast
                || textures.All(texture => RidgeSearch.IsApart(ridge.Family, texture.Family.Direction)))),
        };
    }

    private DeadLines[] FindLines(List<Sighting> ridges, Team team) =>
    [
        .. ridges.Where(ridge => ridge.Evidence > ClearEvidence && ridge.Family.Direction.To(ridge.Family.Direction.NearestAxis) < DeadLines.MostTurn)
            .DistinctBy(ridge => ridge.Family.Direction.IsSteep)
            .Select(ridge => DeadLines.Find(Spectrum.Field.Inputs, ridge, Sample.Range, team)).OfType<DeadLines>(),
    ];
}
