using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Finds fans and rings: it straightens the planes, has the stripes found there, and puts the geometry into their filters.</summary>
internal static class Warped
{
    private const int RingWindow = 768;
    private const int CoarsestRings = 2;
    private const double ClearRings = 1.5;

    private const double InnerSpacing = 0.2;

    // Straightened stripes are within this many degrees of the columns.
    private const double Straight = 2;

    /// <summary>Null if the straightened planes show no stripes.</summary>
    public static Found? Fan(Problem planes, Pyramid pyramid, Bundle rays, Brief brief)
    {
        (double angle, double fan) = Alignment.Refine(StraightView.Few(pyramid.PlanesAt(rays.Bin), 1), rays.Angle, rays.Fan, 0.6, 2 * SegmentScan.Length, brief.Team);

        // Padding and clipping cannot be told after resampling, so they are left out before it.
        Blanks blanks = pyramid.Model.Blanks with { Empty = null };
        StraightView view = brief.Store.Own(StraightView.Along(brief.Store.Own(new Recorded(planes, blanks, brief.Team)).Problem, angle, brief.Team, fan));
        Found found = GaussianStripes.Find(view.ToProblem(), brief);
        found = found with { Filters = [.. found.Filters.Where(filter => filter is Gabor { Frequency: 0, Prior: Prior.L2 } gabor && Math.Abs(gabor.Angle - 90) < Straight)] };
        double cosine = ((Shear)view.Warp).Cosine;
        return found.Filters.Count == 0 ? null : found with
        {
            Filters = [.. Refined.Of(found, [], brief).Filters.Cast<StripeFilter>().Select(filter => filter.Resized(Math.Round(1 / cosine, 1), Math.Round(cosine, 1)) with
            {
                Angle = angle + filter.Angle - 90,
                Fan = filter.Angle > 180 ? -fan : fan,
                Padding = blanks.Padding,
                ClipLow = blanks.ClipLow,
                ClipHigh = blanks.ClipHigh,
            })],
        };
    }

    /// <summary>The centre about which the planes are most like rings, and how sharply it stands out. Coarser bins are tried only while it does not.</summary>
    public static (double X, double Y, double Sharpness) Centre(Pyramid pyramid, Brief brief)
    {
        (double X, double Y, double Sharpness) best = (0, 0, double.NegativeInfinity);
        foreach (int bin in pyramid.Bins(CoarsestRings * pyramid.Base).TakeWhile(_ => best.Sharpness < ClearRings * RingSharpness))
        {
            Problem whole = pyramid.PlanesAt(bin), window = StraightView.Few(StraightView.Middle(whole, RingWindow, RingWindow), 1);
            (double x, double y, double sharpness) = RingCentre.Find(window, brief.Team);
            best = sharpness <= best.Sharpness ? best
                : ((x + (whole.Shape.Width - window.Shape.Width) / 2 + 0.5) * bin - 0.5, (y + (whole.Shape.Height - window.Shape.Height) / 2 + 0.5) * bin - 0.5, sharpness);
        }

        return best;
    }

    public static Filter[] Rings(Pyramid pyramid, Brief brief)
    {
        (double x, double y, double sharpness) = Centre(pyramid, brief);
        if (!(sharpness > RingSharpness))
        {
            return [];
        }

        // In an enlarged image every grain is a thin line, and arcs stand out only in the base.
        Unrolled[] views = [.. new[] { 1, pyramid.Base }.Distinct().Select(bin => Unrolled.Of(pyramid, bin, x, y, brief))];
        Unrolled[] ringed = [.. views.Where(view => view.Arcs.Count >= FewestRings)];
        if (ringed.Length == 0)
        {
            return [];
        }

        Brief plain = brief with { Options = new Options { Model = brief.Options.Model }, Plain = true, Hints = null };
        Found found = GaussianStripes.Find(views[0].Plane, plain);

        // Evenly spaced circles are a specimen, such as a zone plate.
        bool periodic = found.Filters.OfType<Gabor>().Any(wave => wave.Frequency != 0 && new Direction(wave.Angle).To(new Direction(0)) < Straight);
        Gabor[] dense = [.. found.Filters.OfType<Gabor>().Where(gabor => gabor is { Frequency: 0, Prior: Prior.L2 } && Math.Abs(gabor.Angle - 90) < Straight)];

        // A Gaussian filter for many faint rings would leave the few strong arcs among them.
        bool sparse = !periodic && ringed.Any(view => view.Arcs.Count > ArcsOverChance * view.Arcs.Chance && (dense.Length == 0
            || ShadowTrial.KurtosisOf(view.Plane, new Shadow { Length = ArcLength * view.RowsPerDegree, Width = Scale.OnePixel }, brief.Team) > ArcKurtosis));
        Rings rings = new() { CenterX = x, CenterY = y };
        return sparse ? [rings with { Prior = Prior.L1, Length = ArcLength, Width = Scale.OnePixel, Alpha = ArcAlpha }]
            : [.. dense.Select(gabor => rings with { Length = Statistics.Round(gabor.Length / views[0].RowsPerDegree, 2), Width = gabor.Width, Alpha = gabor.Alpha })];
    }

    /// <summary>A plane in polar coordinates, and the thin lines that go round its centre.</summary>
    private sealed record Unrolled(Problem Plane, double RowsPerDegree, Bundle Arcs)
    {
        public static Unrolled Of(Pyramid pyramid, int bin, double x, double y, Brief brief)
        {
            Problem planes = StraightView.Few(pyramid.PlanesAt(bin), 1);
            Polar polar = new(planes.Shape, (x + 0.5) / bin - 0.5, (y + 0.5) / bin - 0.5);
            Problem straight = brief.Store.Own(new StraightView(planes, polar, brief.Team)).ToProblem();

            // Near the centre a pixel fills many rows, and so looks like an arc.
            int inner = Enumerable.Range(0, polar.Straight.Width).Count(column => polar.Spacing(column) < InnerSpacing);
            return new(straight, polar.RowsPerDegree, BundleVote.Of(straight.Crop(inner, 0, polar.Straight.Width - inner, polar.Straight.Height), 1, brief.Team).At(90, 0));
        }
    }
}
