namespace Vsnr.Estimation;

/// <summary>The last stage for one sample: a weighted filter for each scale of the stripes, each ripple and each set of dead lines.</summary>
internal static class FoundFilters
{
    public static Gabor[] Of(Survey survey, Brief brief)
    {
        (Sample sample, Options options) = (survey.Sample, brief.Options);
        List<Filter> found = [];
        double?[] forces = new double?[survey.Lines.Count];
        SceneView? view = survey.Stripes.Count > 0 ? SceneView.Of(survey, brief) : null;
        for (int i = 0; i < view?.Families.Length; i++)
        {
            var risk = RidgeRisk.Of(view, i, null, brief);
            FilterWeight[] weights = risk.Filters();
            found.AddRange(weights.Select(weight => weight.ToFilter(sample, options)));
            for (int among = 0; among < forces.Length; among++)
            {
                forces[among] ??= survey.Lines[among].RunAlong(risk.Direction) ? risk.ForceOnLines(weights) : null;
            }
        }

        found.AddRange(survey.Ripples.Select(wave =>
            (options.Volume ? wave with { Filter = (Gabor)wave.Filter with { Depth = Scale.OnePixel } } : wave).ToFilter(sample, options)));
        found.AddRange(survey.Lines.Zip(forces, (lines, force) => lines.ToFilter(sample.Shape, options.Volume, force)));
        return [.. found.Cast<Gabor>()];
    }
}
