using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>The second look. A pilot solve takes the stripes out of a few windows, where they are measured again against the scene that is now in view.</summary>
/// <param name="Sample">What was searched.</param>
/// <param name="Spectrum">The periodogram of the windows, about the pilot's result.</param>
/// <param name="Families">The stripes, as far as the survey saw them.</param>
/// <param name="Edges">For each family, the edges that run along it.</param>
internal sealed record SceneView(Sample Sample, Periodogram Spectrum, Family[] Families, Edges[][] Edges)
{
    /// <summary>The windows, with and without their stripes.</summary>
    public SlopeField Field => Spectrum.Field;

    /// <summary>Looks under the stripes of a survey that found some.</summary>
    public static SceneView Of(Survey survey, Brief brief)
    {
        // Dead lines and edges are taken out of a copy of the pixels, which is this stage's own.
        Patch[] inputs = survey.WithoutRipples(
            survey.Sample.Read(Windows.ForPilot(survey.Sample, survey.Tiles, survey.Stripes), brief.Store, brief.Team), brief);
        foreach (DeadLines lines in survey.Lines)
        {
            lines.Hide(inputs);
        }

        SceneView view = new SceneView(survey.Sample, survey.Spectrum, [], []).Piloted(inputs, survey.Stripes, brief);

        // Strong stripes hide weaker ones, so the search is repeated once they are gone.
        List<Sighting> hidden = survey.Ridges(view.Spectrum, view.Families, brief).FindAll(ridge => ridge.IsStripes);
        return hidden.Count > 0 ? view.Piloted(inputs, hidden, brief) : view;
    }

    /// <summary>Fits one family in full: in its own best direction, or else in the one given.</summary>
    public RidgeModel Fit(int index, Direction? direction, Brief brief)
    {
        (Family family, Family[] others) = (Families[index], [.. Families.Where((_, i) => i != index)]);
        return FamilyFit.Again(Spectrum, family with { Direction = direction ?? family.Direction }, direction is null ? Leeway(family) : 0, others, brief.Team);
    }

    /// <summary>The degrees by which the survey's angle may be off: the width of the ridge, seen from where it has its power.</summary>
    private double Leeway(Family family)
    {
        double ridge = double.Hypot(0.7 * Math.Max(Spectrum.Resolution(family.Direction), Sample.TileResolution), 0.5 / family.Main.Length);
        return Math.Min(MostLeeway, double.RadiansToDegrees(ridge * Math.Max(1, family.Main.Width)));
    }

    private SceneView Piloted(Patch[] inputs, IReadOnlyList<Sighting> added, Brief brief)
    {
        Family[] families = [.. Families, .. added.Select(sighting => sighting.Family)];
        Edges[][] edges = [.. Edges, .. added.Select(sighting => TakeEdges(inputs, sighting.Family, brief))];

        // The slope along stripes is the scene's alone; for a scene without direction, |∇u| is 1.75 times as large.
        Slopes[] slopes = [.. families.Select(family => Field.Slopes(family.Direction))];
        double step = Math.Max(1.75 * slopes.Min(each => each.TypicalAlong()), Leftover * Field.TypicalStep);

        // What a pilot takes from the specimen passes for stripes afterwards, so fibres along them call for a far gentler one.
        step = Math.Max(step, FibreWeight * slopes.Max(each => each.OfFibres()));
        Shape window = new(inputs[0].Width, inputs[0].Height);
        FilterWeight[] filters = [.. families.SelectMany(family =>
            family.Scales.Select(scale => FilterWeight.Of(family.Direction, ForPilot(family.Direction, scale), window, PilotFactor / step)))];
        SlopeField field = new(inputs, Pilot.Clean(inputs, filters, brief.Store, brief.Team), Field.Influence.Redescends ? Field.Influence : Influence.Huber);
        return new SceneView(Sample, new Periodogram(field, field.Sensitivity(families[0].Direction), brief.Team), families, edges);
    }

    /// <summary>Takes the edges along a family out of the patches. To H1 a whole step is scene like any other.</summary>
    private Edges[] TakeEdges(Patch[] inputs, Family family, Brief brief)
    {
        (Direction direction, Region window) = (family.Direction, inputs[0].Region);
        Edges steps = default;
        if (direction.IsAxis && brief.Options.Model == Model.TV)
        {
            steps = WholeSteps.Level(inputs, direction);
            bool partial = direction.IsSteep ? window.Width < Sample.Shape.Width : window.Height < Sample.Shape.Height;
            steps = partial && WholeSteps.Around(Sample, window, direction, brief.Team) is { Share: > 0 } all ? all : steps;
        }

        return [.. new[] { steps, ParallelEdges.Hide(inputs, family) }.Where(each => each.Share > 0)];
    }

    /// <summary>Whole lines along an axis are much the cheapest to solve for, so they stand in for stripes that the patches cannot tell from them.</summary>
    private Scale ForPilot(Direction direction, Scale scale) =>
        direction.IsAxis && scale.Length > WholeChords * direction.Chord(Spectrum.Width, Spectrum.Height)
            ? scale with { Length = double.PositiveInfinity }
            : scale;
}
