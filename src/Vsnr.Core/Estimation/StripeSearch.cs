using Vsnr.Execution;

namespace Vsnr.Estimation;

/// <summary>
/// The course of an estimate. A survey of tiles finds the directions. A pilot solve then takes the stripes out of a
/// few windows, where they are measured again against the scene that is now in view.
/// </summary>
internal sealed class StripeSearch
{
    // The pilot's S over the stripes' density, times the scene's typical |∇u|.
    private const double PilotFactor = 0.2;
    private const double QuietSoftness = 1.5;

    // The gain in log-likelihood of a ridge on an axis from which dead lines are looked for.
    private const double LeastLineGain = 30;

    private readonly Sample sample;
    private readonly PatchStore store;
    private readonly Team team;
    private readonly Options options;
    private readonly List<Family> families = [];
    private readonly List<ParallelEdges> edges = [];
    private readonly bool quiet;
    private Periodogram spectrum;
    private Periodogram? bare;

    /// <param name="sample">What to search. It must have tiles.</param>
    /// <param name="options">What the solve will use.</param>
    /// <param name="hints">Directions in which the user expects stripes; null to find all noise unaided, ripple included.</param>
    /// <param name="store">Holds the patches, and must outlive the search.</param>
    /// <param name="team">The threads.</param>
    public StripeSearch(Sample sample, Options options, IReadOnlyList<Direction>? hints, PatchStore store, Team team)
    {
        (this.sample, this.options, this.store, this.team) = (sample, options, store, team);
        Tune.Log?.Invoke("#probe");
        Region[] tiles = Windows.ForSurvey(sample);
        Patch[] inputs = sample.Read(tiles, store, team);
        Tune.Log?.Invoke("#read");
        spectrum = Measure(inputs, inputs);
        Tune.Log?.Invoke("#pgram");
        Ripples = hints is null ? Ripple.Find(spectrum, sample, team) : [];
        if (Ripples.Count > 0)
        {
            inputs = Pilot.Clean(inputs, Ripples, store, team);
            spectrum = Measure(inputs, inputs);
        }

        Tune.Log?.Invoke("#ripple");
        Survey survey = new(hints ?? [], sample.Range, team);
        List<Sighting> sightings = hints is [] ? [] : survey.Find(spectrum, []);
        Lines = hints is null && options.Model == Model.TV ? FindLines(inputs, sightings) : [];
        List<Sighting> stubby = sightings.FindAll(sighting => sighting.Family.Main.Length < 15 * sighting.Family.Main.Width);
        sightings.RemoveAll(sighting => !sighting.IsStripes);
        if (sightings.Count == 0 && hints is not [])
        {
            quiet = true;
            spectrum = Measure(inputs, inputs);
            sightings = survey.Find(spectrum, []).FindAll(sighting => sighting.IsStripes && !stubby.Any(other => other.Gain > sighting.Gain && !Survey.IsApart(sighting.Family, other.Family.Direction)));
        }

        if (sightings.Count == 0)
        {
            return;
        }

        Tune.Log?.Invoke("#survey");
        Region[] windows = Windows.ForPilot(sample, tiles, sightings);
        if (!windows.SequenceEqual(tiles))
        {
            inputs = Ripples.Count > 0 ? Pilot.Clean(sample.Read(windows, store, team), Ripples, store, team) : sample.Read(windows, store, team);
        }

        Lines.ForEach(lines => lines.Hide(inputs));

        // Strong stripes hide weaker ones, so the survey is repeated once they are gone.
        Refine(inputs, sightings);
        sightings = survey.Find(spectrum, families).FindAll(sighting => sighting.IsStripes);
        if (sightings.Count > 0)
        {
            Refine(inputs, sightings);
        }
    }

    public IReadOnlyList<FilterWeight> Ripples { get; }

    public List<DeadLines> Lines { get; }

    /// <summary>The stripes, as far as the survey saw them.</summary>
    public IReadOnlyList<Family> Families => families;

    /// <summary>The patches last looked at, with and without their stripes.</summary>
    public SlopeField Field => spectrum.Field;

    /// <summary>Fits one family in full: in its own best direction, or else in the one given.</summary>
    public (Family Family, RidgeRisk Risk) Fit(int index, Direction? direction = null)
    {
        Tune.Log?.Invoke("#survey2");
        Family family = families[index];
        double leeway = double.Hypot(0.7 * Math.Max(spectrum.Resolution(family.Direction), 0.01), 0.5 / family.Main.Length) * Math.Max(1, family.Main.Width);
        RidgeModel fit = FamilyFit.Again(
            spectrum, family with { Direction = direction ?? family.Direction }, direction is null ? double.RadiansToDegrees(leeway) : 0, [.. families.Where((_, i) => i != index)], team);
        Tune.Log?.Invoke("#again");
        bare ??= new Periodogram(options.Model == Model.TV && !Field.Quiet ? Field : new SlopeField(Field.Inputs, Field.Scenes, options.Model == Model.TV ? 1 : double.PositiveInfinity), 0, team);
        Tune.Log?.Invoke($" final {fit.Table.Direction.Degrees} " + string.Join(", ", fit.Scales.Select(s => $"{s.Length:F0}/{s.Width:F2}/{Math.Sqrt(s.Variance) * sample.Unit:G3}")) + $" misfit {fit.Misfit:F0} step {Field.TypicalStep * sample.Unit:G3} edges {edges[index].Share * 500:F2} {edges[index].Length:F0} {edges[index].Height * sample.Unit:G3}");
        Layers? layers = options.Volume && sample.Shape.Depth > 1 ? DepthFit.Of(sample, Field.Inputs[0].Region, fit.ToFamily(), team) : null;
        return (fit.ToFamily(), new RidgeRisk(fit, bare, edges[index], layers, options.Spacing));
    }

    private List<DeadLines> FindLines(Patch[] inputs, List<Sighting> sightings) =>
    [
        .. sightings.Where(sighting => sighting.Gain > LeastLineGain && sighting.Family.Direction.To(sighting.Family.Direction.NearestAxis) < 0.5)
            .DistinctBy(sighting => sighting.Family.Direction.IsSteep)
            .Select(sighting => DeadLines.Find(inputs, sighting, sample.Range, team)).OfType<DeadLines>(),
    ];

    private void Refine(Patch[] inputs, List<Sighting> sightings)
    {
        families.AddRange(sightings.Select(sighting => sighting.Family));
        edges.AddRange(sightings.Select(sighting => ParallelEdges.Hide(inputs, sighting.Family.Direction)));

        // The slope along stripes is the scene's alone; for a scene without direction, |∇u| is 1.75 times as large.
        double step = Math.Max(1.75 * families.Min(family => Field.TypicalSlope(family.Direction)), SlopeField.Leftover * Field.TypicalStep);
        FilterWeight[] filters = [.. families.SelectMany(family => family.Scales.Select(scale => FilterWeight.Of(family.Direction, scale, Tune.Get("k0", PilotFactor) / step)))];
        Tune.Log?.Invoke("#edges");
        Patch[] scenes = Pilot.Clean(inputs, filters, store, team);
        Tune.Log?.Invoke("#pilot");
        spectrum = Measure(inputs, scenes);
        Tune.Log?.Invoke("#pgram");
    }

    private Periodogram Measure(Patch[] inputs, Patch[] scenes)
    {
        SlopeField field = new(inputs, scenes, quiet ? QuietSoftness : 1, quiet);
        return new Periodogram(field, families.Count > 0 ? field.Gain(families[0].Direction) : field.MeanGain, team);
    }
}
