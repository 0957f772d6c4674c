using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>
/// Weighs the user's own filters. The noise is estimated freely, and each filter gets the weight at which it does best
/// against that noise, so a filter of the wrong length or width still gets a sensible one.
/// </summary>
internal static class GivenFilters
{
    private const double LeastAspect = 3;

    // A kernel whose cosine with a Gabor is above this is weighed as that Gabor.
    private const double Likeness = 0.9;

    /// <summary>The directions of the filters that are stripes.</summary>
    public static Direction[] Directions(IEnumerable<Filter> filters) =>
        [.. filters.Select(filter => filter is Shadow or Lines or Streaks ? (StripeFilter)filter : AsStripes(filter)).OfType<StripeFilter>().Select(shape => new Direction(shape.Angle)).Distinct()];

    /// <summary>Each filter with an α and the bin that suits its width; null where its pattern is absent.</summary>
    public static Filter?[] Weigh(Pyramid pyramid, IReadOnlyList<Filter> filters, Brief brief)
    {
        int Suitable(double width) => pyramid.Noisy(Enumerable.Range(0, int.Log2(Limits.Bin) + 1).Select(power => 1 << power).LastOrDefault(bin => Pyramid.Resolves(width / bin), 1)) is var bin && bin > pyramid.Base ? bin : 1;
        int[] bins = [.. filters.Select(filter => filter is not Gabor gabor ? 1
            : gabor.Bin > 1 || gabor.HasWeight || gabor.Prior != Prior.L2 || AsStripes(gabor) is not { } shape ? gabor.Bin : Suitable(shape.Width))];
        var weighed = new Filter?[filters.Count];
        foreach (int bin in bins.Distinct().OrderDescending())
        {
            int[] indices = [.. Enumerable.Range(0, filters.Count).Where(i => bins[i] == bin)];
            Filter[] binned = [.. indices.Select(i => filters[i] is Gabor gabor ? gabor with { Length = gabor.Length / bin, Width = gabor.Width / bin } : filters[i])];
            Brief here = pyramid.BriefAt(bin);
            foreach ((int i, FilterWeight? weight) in indices.Zip(pyramid.SurveyAt(bin) is { } survey ? Weigh(survey, binned, here) : []).Where(pair => pair.Second is not null))
            {
                Filter filter = filters[i] is Gabor gabor ? gabor with { Bin = bin } : filters[i];
                weighed[i] = filter.HasWeight ? filter : filter with { Alpha = weight!.ToFilter(pyramid.SampleAt(bin), here.Options).Alpha };
            }

            Filter[] coarse = [.. indices.Select(i => weighed[i]).OfType<Filter>()];
            pyramid = bin > bins.Min() && coarse.Length > 0 ? brief.Store.Own(pyramid.Without(coarse)) : pyramid;
        }

        return weighed;
    }

    /// <summary>A weight for every filter, null where its pattern is absent. Those that have one already count as if they had not.</summary>
    private static FilterWeight?[] Weigh(Survey survey, Filter[] filters, Brief brief)
    {
        Gabor?[] shapes = [.. filters.Select(AsStripes)];
        ILookup<Direction, int> striped = Enumerable.Range(0, filters.Length).Where(i => shapes[i] is not null)
            .ToLookup(i => new Direction(shapes[i]!.Angle));
        int[] others = [.. Enumerable.Range(0, filters.Length).Where(i => shapes[i] is null)];
        SceneView? view = survey.Stripes.Count > 0 ? SceneView.Of(survey, brief) : null;
        var weights = new FilterWeight?[filters.Length];
        foreach (IGrouping<Direction, int> group in striped.Where(group => group.Any(i => !filters[i].HasWeight)))
        {
            int index = Array.FindIndex(view?.Families ?? [], family => !RidgeSearch.IsApart(family, group.Key));
            if (index >= 0)
            {
                Assign(group, RidgeRisk.Of(view!, index, group.Key, brief).Weights([.. group.Select(i => (filters[i], shapes[i]!))]));
            }
        }

        if (others.Any(i => !filters[i].HasWeight))
        {
            Assign(others, PatternFit.Weigh((view?.Spectrum ?? survey.Spectrum).Field.Scenes, [.. others.Select(i => filters[i])], brief.Options, brief.Team));
        }

        return weights;

        void Assign(IEnumerable<int> indices, IEnumerable<FilterWeight?> found)
        {
            foreach ((int i, FilterWeight? weight) in indices.Zip(found))
            {
                weights[i] = weight;
            }
        }
    }

    /// <summary>A Gabor that is longer than wide and stands for the filter; null if the filter is not a stripe.</summary>
    private static Gabor? AsStripes(Filter filter)
    {
        if ((filter is Kernel kernel ? NearestGabor(kernel) : filter) is not Gabor { Frequency: 0 } gabor)
        {
            return null;
        }

        (double length, double width) = (Math.Max(gabor.Length, gabor.Width), Math.Max(Math.Min(gabor.Length, gabor.Width), Scale.OnePixel));
        double angle = gabor.Angle % 180 + (gabor.Width > gabor.Length ? 90 : 0);
        return double.IsFinite(width) && length >= LeastAspect * Math.Max(1, width)
            ? new Gabor { Length = length, Width = width, Depth = Math.Max(gabor.Depth, Scale.OnePixel), Angle = angle }
            : null;
    }

    /// <summary>The Gabor with the second moments of a flat kernel's square, if the two are alike.</summary>
    private static Gabor? NearestGabor(Kernel kernel)
    {
        double[] values = kernel.Values.ToArray();
        double energy = Statistics.Dot(values, values);
        double Mean(Func<int, int, double> of) =>
            values.Select((value, i) => value * value * of(i % kernel.Shape.Width, i / kernel.Shape.Width)).Sum() / energy;

        double x0 = Mean((x, _) => x), y0 = Mean((_, y) => y);
        double xx = Mean((x, _) => (x - x0) * (x - x0)), xy = Mean((x, y) => (x - x0) * (y - y0)), yy = Mean((_, y) => (y - y0) * (y - y0));
        double angle = Math.Atan2(2 * xy, xx - yy) / 2, gap = double.Hypot(xx - yy, 2 * xy);
        double length = Math.Sqrt(xx + yy + gap), width = Math.Sqrt(Math.Max(xx + yy - gap, Scale.OnePixel * Scale.OnePixel));
        double[] bell = [.. values.Select((_, i) =>
        {
            double x = i % kernel.Shape.Width - x0, y = i / kernel.Shape.Width - y0;
            return Math.Exp(-(Math.Pow((x * Math.Cos(angle) + y * Math.Sin(angle)) / length, 2)
                + Math.Pow((y * Math.Cos(angle) - x * Math.Sin(angle)) / width, 2)) / 2);
        })];
        return kernel.Shape.Depth == 1 && Math.Abs(Statistics.Dot(values, bell)) > Likeness * Math.Sqrt(energy * Statistics.Dot(bell, bell))
            ? new Gabor { Length = length, Width = width, Depth = Scale.OnePixel, Angle = Math.Round(double.RadiansToDegrees(angle), 2) }
            : null;
    }
}
