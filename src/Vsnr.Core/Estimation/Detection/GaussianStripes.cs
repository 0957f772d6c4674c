namespace Vsnr.Estimation;

/// <summary>
/// Finds the paper's noise: stripes that are parallel and alike everywhere. For each bin from coarse to fine, the stages are a
/// <see cref="Survey"/>, a <see cref="SceneView"/> and the <see cref="FoundFilters"/>.
/// </summary>
internal static class GaussianStripes
{
    public static Gabor[] Find(Pyramid whole, Brief brief)
    {
        List<Gabor> found = [];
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
        return [.. found];
    }
}
