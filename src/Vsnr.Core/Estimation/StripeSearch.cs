using Vsnr.Execution;

namespace Vsnr.Estimation;

/// <summary>
/// The course of an estimate. A survey of tiles finds the directions. A pilot solve then takes the stripes out of a
/// few windows, where they are measured again against the scene that is now in view.
/// </summary>
internal sealed class StripeSearch
{
    // The pilot's S over the stripes' density, times the scene's typical |∇u|; and how much more the slope of fibres counts.
    private const double PilotFactor = 0.04;
    private const double FibreWeight = 24;
    private const double MostLeeway = 10;
    private const double WholeChords = 8;

    // The pilot is repeated if the stripes turn out to have this many times the power that it was set for.
    private const double Underrated = 4;

    // ε in typical steps: for the second look, and for stripes that dwarf the scene, which levelling would make square.
    private const double QuietSoftness = 1.5;
    private const double DominantSoftness = 4;

    // The gain in log-likelihood from which a ridge is surely there, whatever made it.
    private const double ClearGain = 30;

    private readonly Sample sample;
    private readonly Options options;
    private readonly PatchStore store;
    private readonly Team team;
    private readonly List<Family> families = [];
    private readonly List<Edges[]> edges = [];
    private readonly RidgeModel? first;
    private Periodogram spectrum;
    private Periodogram? bare;
    private bool quiet;

    /// <param name="sample">What to search. It must have tiles.</param>
    /// <param name="options">What the solve will use.</param>
    /// <param name="hints">Directions in which the user expects stripes; null to find all noise unaided, ripple and dead lines too.</param>
    /// <param name="store">Holds the patches, and must outlive the search.</param>
    /// <param name="team">The threads.</param>
    public StripeSearch(Sample sample, Options options, IReadOnlyList<Direction>? hints, PatchStore store, Team team)
    {
        (this.sample, this.options, this.store, this.team) = (sample, options, store, team);
        Region[] tiles = Windows.ForSurvey(sample);
        Patch[] inputs = sample.Read(tiles, store, team);
        spectrum = Measure(inputs, inputs);
        if (hints is [])
        {
            return;
        }

        (Ripples, bool lattice) = hints is null ? Ripple.Find(spectrum, sample, team) : ([], false);
        if (Ripples.Count > 0)
        {
            inputs = WithoutRipples(inputs);
            spectrum = Measure(inputs, inputs);
        }

        Survey survey = new(hints ?? [], sample.Range, lattice, team);
        List<Sighting> ridges = survey.Find(spectrum, []);
        Lines = hints is null && options.Model == Model.TV ? FindLines(inputs, ridges) : [];
        List<Sighting> sightings = ridges.Exists(ridge => ridge.IsStripes) ? ridges.FindAll(ridge => ridge.IsStripes) : LookAgain(survey, ridges);
        if (sightings.Count == 0)
        {
            return;
        }

        Region[] windows = Windows.ForPilot(sample, tiles, sightings);
        inputs = windows.SequenceEqual(tiles) ? inputs : WithoutRipples(sample.Read(windows, store, team));
        Lines.ForEach(lines => lines.Hide(inputs));
        Refine(inputs, sightings);

        // Strong stripes hide weaker ones, so the survey is repeated once they are gone.
        sightings = survey.Find(spectrum, families).FindAll(sighting => sighting.IsStripes);
        if (sightings.Count > 0)
        {
            Refine(inputs, sightings);
        }

        // Levelling makes far too little of stripes that dwarf the scene, and then the pilot was a poor one.
        first = Refit(0, null);
        if (first.ToFamily().StepVariance > Underrated * families[0].StepVariance)
        {
            (families[0], first) = (first.ToFamily(), null);
            Refine(inputs, []);
        }
    }

    public IReadOnlyList<FilterWeight> Ripples { get; } = [];

    public List<DeadLines> Lines { get; } = [];

    /// <summary>The stripes, as far as the survey saw them.</summary>
    public List<Family> Families => families;

    /// <summary>The patches last looked at, with and without their stripes.</summary>
    public SlopeField Field => spectrum.Field;

    /// <summary>Fits one family in full: in its own best direction, or else in the one given.</summary>
    public (Family Family, RidgeRisk Risk) Fit(int index, Direction? direction = null)
    {
        RidgeModel fit = (index == 0 && direction is null ? first : null) ?? Refit(index, direction);
        Scale main = fit.ToFamily().Main;
        fit = fit.Keeping(scale => scale == main || RidgeJudge.IsVisible(scale.Variance, scale.StepVariance, sample.Range, Field));
        bare ??= new Periodogram(
            options.Model == Model.H1 ? Field.WithSoftness(double.PositiveInfinity) : quiet ? Field.WithSoftness(1) : Field, 0, team);
        Layers? layers = options.Volume && sample.Shape.Depth > 1 ? DepthFit.Of(sample, Field.Inputs[0].Region, fit.ToFamily(), team) : null;
        return (fit.ToFamily(), new RidgeRisk(fit, bare, edges[index], layers, sample.Shape, options.Spacing));
    }

    private RidgeModel Refit(int index, Direction? direction)
    {
        (Family family, Family[] others) = (families[index], [.. families.Where((_, i) => i != index)]);
        return direction is { } given
            ? FamilyFit.Again(spectrum, family with { Direction = given }, 0, others, team)
            : FamilyFit.Again(spectrum, family, Leeway(family), others, team);
    }

    /// <summary>The degrees by which the survey's angle may be off: the width of the ridge, seen from where it has its power.</summary>
    private double Leeway(Family family)
    {
        double ridge = double.Hypot(0.7 * Math.Max(spectrum.Resolution(family.Direction), Sample.TileResolution), 0.5 / family.Main.Length);
        return Math.Min(MostLeeway, double.RadiansToDegrees(ridge * Math.Max(1, family.Main.Width)));
    }

    private Patch[] WithoutRipples(Patch[] inputs) => Ripples.Count > 0 ? Pilot.Clean(inputs, Ripples, store, team) : inputs;

    /// <summary>Listens to the calm parts alone, where faint stripes show best. What was clearly stubby before is texture, unless it is dense.</summary>
    private List<Sighting> LookAgain(Survey survey, List<Sighting> before)
    {
        quiet = true;
        spectrum = Measure(Field.Inputs, Field.Inputs);
        List<Sighting> textures = before.FindAll(ridge => ridge.Gain > ClearGain && ridge.Family.Main.Aspect < RidgeJudge.FibreAspect);
        return survey.Find(spectrum, []).FindAll(ridge => ridge.IsStripes
            && (ridge.Coverage!.Contrast > RidgeJudge.DenseContrast
                || textures.TrueForAll(texture => Survey.IsApart(ridge.Family, texture.Family.Direction))));
    }

    private List<DeadLines> FindLines(Patch[] inputs, List<Sighting> sightings) =>
    [
        .. sightings.Where(sighting => sighting.Gain > ClearGain && sighting.Family.Direction.To(sighting.Family.Direction.NearestAxis) < DeadLines.MostTurn)
            .DistinctBy(sighting => sighting.Family.Direction.IsSteep)
            .Select(sighting => DeadLines.Find(inputs, sighting, sample.Range, team)).OfType<DeadLines>(),
    ];

    private void Refine(Patch[] inputs, List<Sighting> sightings)
    {
        families.AddRange(sightings.Select(sighting => sighting.Family));
        edges.AddRange(sightings.Select(sighting => TakeEdges(inputs, sighting.Family)));

        // The slope along stripes is the scene's alone; for a scene without direction, |∇u| is 1.75 times as large.
        Slopes[] slopes = [.. families.Select(family => Field.Slopes(family.Direction))];
        double step = Math.Max(1.75 * slopes.Min(each => each.TypicalAlong()), SlopeField.Leftover * Field.TypicalStep);

        // What a pilot takes from the specimen passes for stripes afterwards, so fibres along them call for a far gentler one.
        step = Math.Max(step, FibreWeight * slopes.Max(each => each.OfFibres()));
        Shape window = new(inputs[0].Width, inputs[0].Height);
        FilterWeight[] filters = [.. families.SelectMany(family =>
            family.Scales.Select(scale => FilterWeight.Of(family.Direction, ForPilot(family.Direction, scale), window, PilotFactor / step)))];
        spectrum = Measure(inputs, Pilot.Clean(inputs, filters, store, team));
    }

    /// <summary>Takes the edges along a family out of the patches. To H1 a whole step is scene like any other.</summary>
    private Edges[] TakeEdges(Patch[] inputs, Family family)
    {
        (Direction direction, Region window) = (family.Direction, inputs[0].Region);
        Edges steps = default;
        if (direction.IsAxis && options.Model == Model.TV)
        {
            steps = WholeSteps.Level(inputs, direction);
            bool partial = direction.IsSteep ? window.Width < sample.Shape.Width : window.Height < sample.Shape.Height;
            steps = partial && WholeSteps.Around(sample, window, direction, team) is { Share: > 0 } all ? all : steps;
        }

        return [.. new[] { steps, ParallelEdges.Hide(inputs, family) }.Where(each => each.Share > 0)];
    }

    /// <summary>Whole lines along an axis are much the cheapest to solve for, so they stand in for stripes that the patches cannot tell from them.</summary>
    private Scale ForPilot(Direction direction, Scale scale) =>
        direction.IsAxis && scale.Length > WholeChords * direction.Chord(spectrum.Width, spectrum.Height)
            ? scale with { Length = double.PositiveInfinity }
            : scale;

    private Periodogram Measure(Patch[] inputs, Patch[] scenes)
    {
        SlopeField field = new(inputs, scenes, quiet ? QuietSoftness : 1, quiet);
        field = families.Count == 0 && !quiet && field.Slopes(field.Grain).AreMostlyAcross() ? field.WithSoftness(DominantSoftness) : field;
        return new Periodogram(field, families.Count > 0 ? field.Gain(families[0].Direction) : field.MeanGain, team);
    }
}
