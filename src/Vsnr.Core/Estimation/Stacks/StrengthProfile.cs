using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>
/// Lets the strength of a run's filters follow its stripes. The best weight of a Gaussian prior is the stripes' variance over the specimen's
/// typical step, and the survey shows how both change. The strength is continuous, and its logarithm is straight between a few planes.
/// Sparse priors and filters that measure each plane adapt by themselves.
/// </summary>
internal static class StrengthProfile
{
    // The stripes' variance, over the squared step, goes with this power of their ridge's excess, which shows nothing beyond these limits.
    private const double Power = 1.25, LeastExcess = 0.3, MostExcess = 200;

    private const int MostPieces = 8, ShortestPiece = 6;

    // The logarithm of the most by which a strength is changed.
    private const double Farthest = 5;

    // Strengths within this factor of each other do equally well, and a bend of less than this factor is left out.
    private const double Even = 3, Straight = 1.4;

    /// <summary>The filters of one run, cut into pieces if their strength must change.</summary>
    /// <param name="filters">They name the run's planes.</param>
    /// <param name="survey">The whole stack's.</param>
    /// <param name="judged">The planes that their weights were found for.</param>
    /// <param name="mostPieces">What the limit on filters leaves.</param>
    public static Filter[] Follow(Filter[] filters, StackSurvey survey, int[] judged, int mostPieces)
    {
        static bool Follows(Filter filter) => filter is { Prior: Prior.L2, Alpha: not null } && !filter.Kind.SharesPlanes(filter);

        int[] planes = filters.Any(Follows) ? Array.FindAll(survey.Live, z => filters[0].IsFor(z) && survey.Step(z) > 0) : [];
        int pieces = Math.Min(Math.Min(MostPieces, mostPieces), planes.Length / ShortestPiece);
        if (pieces == 0 || planes.Length < 2 * ShortestPiece)
        {
            return filters;
        }

        int ray = Enumerable.Range(0, Ridges.Count).MaxBy(ray => planes.Sum(z => survey.Heights(z)[ray]));
        double Need(int z) => Power * Math.Log(Math.Clamp(Math.Exp(survey.Heights(z)[ray]) - 1, LeastExcess, MostExcess)) + Math.Log(Step(survey, z, filters[0]));
        (int first, int stop) = (filters[0].FirstPlane!.Value, filters[0].LastPlane!.Value + 1);

        // Detection saw the mean of the planes' variances.
        double most = judged.Max(Need), usual = most + Math.Log(judged.Average(z => Math.Exp(Need(z) - most)));
        (int Plane, double Value)[] needs = [.. planes.Select(z => (z, Need(z) - usual))];
        List<(int Plane, double Value)> knots = [.. Enumerable.Range(0, pieces + 1).Select(i => first + (int)((long)i * (stop - first) / pieces))
            .Select(plane => (plane, Smooth(needs, plane, 1.5 * (stop - first) / pieces)))];

        // A ridge that the survey hardly sees says nothing of the strength.
        bool seen = planes.Average(z => survey.Heights(z)[ray]) > Math.Log(1 + 2 * LeastExcess);
        if (!seen || !knots.All(knot => double.IsFinite(knot.Value)) || knots.Max(knot => knot.Value) - knots.Min(knot => knot.Value) < Math.Log(Even))
        {
            return filters;
        }

        // The pieces of a volume each have one strength, so it needs them all.
        if (filters.All(filter => filter.Coupling is null))
        {
            Straighten(knots);
        }

        return [.. knots.Zip(knots.Skip(1)).SelectMany(piece => filters.Select(filter =>
        {
            ((int start, double from), (int end, double to)) = piece;
            filter = filter with { FirstPlane = start, LastPlane = end - 1 };
            return !Follows(filter) ? filter : filter.Scaled(Math.Exp(from)) with { Growth = Statistics.Round(Math.Exp((to - from) * (end - 1 - start) / (end - start)), 3) };
        }))];
    }

    /// <summary>The specimen's step in the filter's signal, which for a gain is a logarithm.</summary>
    private static double Step(StackSurvey survey, int z, Filter filter) =>
        survey.Step(z) / (filter.Dark is { } dark ? Math.Max(survey.Level(z).Brightness - dark + (filter.Pedestal ?? 0), survey.Step(z)) : 1);

    /// <summary>A straight line's fit to the values around a plane, kept within their range.</summary>
    private static double Smooth((int Plane, double Value)[] values, int plane, double reach)
    {
        (int Plane, double Value)[] near = Array.FindAll(values, each => Math.Abs(each.Plane - plane) < reach);
        double value = Trend.At([.. near.Select(each => ((double)each.Plane - plane, each.Value, 1 - Math.Abs(each.Plane - plane) / reach))]);
        return near.Length == 0 ? double.NaN : Math.Clamp(Math.Clamp(value, near.Min(each => each.Value), near.Max(each => each.Value)), -Farthest, Farthest);
    }

    /// <summary>Drops the knots that lie nearly on the line through their neighbours.</summary>
    private static void Straighten(List<(int Plane, double Value)> knots)
    {
        double Bend(int i) => Math.Abs(knots[i].Value - double.Lerp(
            knots[i - 1].Value, knots[i + 1].Value, (double)(knots[i].Plane - knots[i - 1].Plane) / (knots[i + 1].Plane - knots[i - 1].Plane)));

        while (knots.Count > 2 && Enumerable.Range(1, knots.Count - 2).MinBy(Bend) is var least && Bend(least) < Math.Log(Straight))
        {
            knots.RemoveAt(least);
        }
    }
}
