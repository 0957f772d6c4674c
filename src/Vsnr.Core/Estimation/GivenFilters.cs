using Vsnr.Execution;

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

    /// <summary>A weight for every filter, null where its pattern is absent. Those that have one already count as if they had not.</summary>
    public static FilterWeight?[] Weigh(Sample sample, IReadOnlyList<Filter> filters, Options options, Team team)
    {
        (Direction Direction, Scale Scale)?[] shapes = [.. filters.Select(AsStripes)];
        int[] striped = [.. Enumerable.Range(0, filters.Count).Where(i => shapes[i] is not null)], others = [.. Enumerable.Range(0, filters.Count).Except(striped)];
        StripeSearch search = new(sample, options.Model, [.. striped.Select(i => shapes[i]!.Value.Direction).Distinct()], team);
        var weights = new FilterWeight?[filters.Count];
        foreach (IGrouping<Direction, int> group in striped.GroupBy(i => shapes[i]!.Value.Direction))
        {
            int index = Enumerable.Range(0, search.Families.Count).Where(i => !Survey.IsApart(search.Families[i], group.Key)).DefaultIfEmpty(-1).First();
            if (index >= 0)
            {
                (Family family, RidgeRisk risk) = search.Fit(index, group.Key);
                foreach ((int i, double factor) in group.Zip(risk.Factors(group.Select(i => shapes[i]!.Value.Scale))))
                {
                    weights[i] = new FilterWeight(filters[i], family.Variance, factor).InVolume(group.Key, options);
                }
            }
        }

        if (others.Any(i => !filters[i].HasWeight))
        {
            foreach ((int i, FilterWeight? weight) in others.Zip(PatternFit.Weigh(search.Field.Scenes, [.. others.Select(i => filters[i])], options, team)))
            {
                weights[i] = weight;
            }
        }

        return weights;
    }

    private static (Direction Direction, Scale Scale)? AsStripes(Filter filter) => (filter is Kernel kernel ? NearestGabor(kernel) : filter) switch
    {
        Gabor { Frequency: 0 } gabor when gabor.Length >= LeastAspect * Math.Max(1, gabor.Width) && double.IsFinite(gabor.Width) =>
            (new Direction(gabor.Angle), new Scale(gabor.Length, Math.Max(gabor.Width, Scale.OnePixel), 1)),
        Gabor { Frequency: 0 } gabor when gabor.Width >= LeastAspect * Math.Max(1, gabor.Length) && double.IsFinite(gabor.Length) =>
            (new Direction(gabor.Angle + 90), new Scale(gabor.Width, Math.Max(gabor.Length, Scale.OnePixel), 1)),
        _ => null,
    };

    /// <summary>The Gabor with the second moments of a flat kernel's square, if the two are alike.</summary>
    private static Gabor? NearestGabor(Kernel kernel)
    {
        double[] values = kernel.Values.ToArray();
        double energy = Statistics.Dot(values, values);
        double Mean(Func<int, int, double> of) => values.Select((value, i) => value * value * of(i % kernel.Shape.Width, i / kernel.Shape.Width)).Sum() / energy;

        double x0 = Mean((x, _) => x), y0 = Mean((_, y) => y);
        double xx = Mean((x, _) => (x - x0) * (x - x0)), xy = Mean((x, y) => (x - x0) * (y - y0)), yy = Mean((_, y) => (y - y0) * (y - y0));
        double angle = Math.Atan2(2 * xy, xx - yy) / 2, gap = double.Hypot(xx - yy, 2 * xy);
        double length = Math.Sqrt(xx + yy + gap), width = Math.Sqrt(Math.Max(xx + yy - gap, Scale.OnePixel * Scale.OnePixel));
        double[] bell = [.. values.Select((_, i) =>
        {
            double x = i % kernel.Shape.Width - x0, y = i / kernel.Shape.Width - y0;
            return Math.Exp(-(Math.Pow((x * Math.Cos(angle) + y * Math.Sin(angle)) / length, 2) + Math.Pow((y * Math.Cos(angle) - x * Math.Sin(angle)) / width, 2)) / 2);
        })];
        return kernel.Shape.Depth == 1 && Math.Abs(Statistics.Dot(values, bell)) > Likeness * Math.Sqrt(energy * Statistics.Dot(bell, bell))
            ? new Gabor { Length = length, Width = width, Angle = Math.Round(double.RadiansToDegrees(angle), 2) }
            : null;
    }
}
