using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Gives the user's shadows, rings, lines, pick-up and fans what they lack: a weight, and for rings a centre.</summary>
internal static class GivenGeometry
{
    /// <param name="filter">A filter that is not stationary.</param>
    /// <param name="pyramid">The planes; null if they are too small to judge.</param>
    /// <param name="image">Their size.</param>
    /// <param name="brief">The options and the threads.</param>
    public static Filter Complete(Filter filter, Pyramid? pyramid, Shape image, Brief brief)
    {
        if (filter is Rings rings && (rings.CenterX is null || rings.CenterY is null))
        {
            (double x, double y, _) = pyramid is null ? ((image.Width - 1) / 2.0, (image.Height - 1) / 2.0, 0) : Warped.Centre(pyramid, brief);
            filter = rings with { CenterX = rings.CenterX ?? Math.Round(x, 2), CenterY = rings.CenterY ?? Math.Round(y, 2) };
        }

        bool measuresItself = filter.Kind.MeasuresItself;
        if (filter.HasWeight || measuresItself || pyramid is null)
        {
            return filter.HasWeight ? filter : filter with { Level = measuresItself ? 1 : 0 };
        }

        (Warp? warp, Filter straight) = Geometry.Straighten(filter, image with { Depth = 1 }, Mirror.None);
        Problem planes = StraightView.Few(pyramid.PlanesAt(Geometry.BinOf(filter)), 1);
        Problem view = brief.Store.Own(new StraightView(planes, warp!, brief.Team)).ToProblem();
        if (straight is Shadow shadow)
        {
            return filter with { Alpha = ShadowTrial.AlphaOf(view, shadow, brief.Team) };
        }

        Gabor gabor = (Gabor)straight with { Bin = 1, Shared = false };
        Brief plain = brief with { Options = new Options { Model = brief.Options.Model }, Hints = GivenFilters.Directions([gabor]), Plain = true };
        double? alpha = GivenFilters.Weigh(brief.Store.Own(new Pyramid(view, default, plain)), [gabor], plain)[0]?.Alpha;
        return alpha is null ? filter with { Level = 0 } : filter with { Alpha = alpha };
    }
}
