using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>What has been found in some planes.</summary>
/// <param name="Filters">The filters, with their weights.</param>
/// <param name="Pyramid">The planes under the chosen noise model.</param>
/// <param name="LooksLikeGain">Whether the stripes grow with the brightness.</param>
internal sealed record Found(IReadOnlyList<Filter> Filters, Pyramid Pyramid, bool LooksLikeGain)
{
    /// <summary>Whether something that runs along the stripes was left, since it may be the specimen.</summary>
    public bool IsGentle { get; init; }

    /// <summary>Whether there are filters, and all are for whole rows or columns.</summary>
    public bool IsWholeLines => Filters.Count > 0 && Filters.All(filter => filter is StripeFilter { Angle: 0 or 90 } and (Lines or Gabor { Length: double.PositiveInfinity }));
}

/// <summary>
/// Finds the paper's noise: stripes that are parallel and alike everywhere. The stages are a <see cref="ModelChoice"/>, and then
/// for each bin from coarse to fine a <see cref="Survey"/>, a <see cref="SceneView"/> and the <see cref="FoundFilters"/>.
/// </summary>
internal static class GaussianStripes
{
    public static Found Find(Problem planes, Brief brief)
    {
        (Pyramid whole, bool gain) = ModelChoice.Of(planes, brief, free: !brief.Plain);
        List<Filter> found = [];
        Pyramid left = whole;
        for (int limit = Limits.Bin; left.Next(limit) is int bin && bin > whole.Base; limit = bin / 2)
        {
            Gabor[] coarse = [.. FoundFilters.Of(left.SurveyAt(bin)! with { Stripes = left.StripesAt(bin), Ripples = [], Lines = [] }, left.BriefAt(bin))
                .Select(filter => filter with { Length = bin * filter.Length, Width = bin * filter.Width, Bin = bin })];
            found.AddRange(coarse);
            left = brief.Store.Own(left.Without(coarse));
        }

        int last = whole.Base;
        found.AddRange(left.SurveyAt(last) is { } survey ? FoundFilters.Of(survey with { Stripes = left.StripesAt(last) }, left.BriefAt(last))
            .Select(filter => Unbinned.Of(filter, last, brief.Options)) : []);
        return new Found(found, whole, gain);
    }
}
