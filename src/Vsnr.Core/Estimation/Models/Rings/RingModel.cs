using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Rings and arcs. If some centre stands out, the planes are resampled to polar coordinates, where rings are straight and are judged as stripes.</summary>
internal sealed class RingModel : IModel
{
    private const int Window = 768;
    private const int CoarsestBin = 2;
    private const double ClearCentre = 1.5;
    private const double InnerSpacing = 0.2;

    // An octave of white rings can fall to this share of its power by chance.
    private const double OctaveByChance = 0.6;

    private static readonly Direction Down = new(90);

    public Layer Layer => Layer.Rings;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        (Pyramid pyramid, Brief brief) = (residual.AsGiven, residual.Brief);
        (double x, double y, double sharpness) = Centre(pyramid, brief);
        Rings rings = new() { CenterX = x, CenterY = y };
        Candidate missed = new(Standing.Plausible, rings) { Model = pyramid.Model, Evidence = sharpness };
        if (!(sharpness > RingSharpness))
        {
            return sharpness > RingSharpness / ClearCentre || InstrumentTable.Of(brief.Options.Instrument).IsNamed ? [missed] : [];
        }

        // In an enlarged image every grain is a thin line, and arcs stand out only in the base.
        Unrolled[] views = [.. new[] { 1, pyramid.Base }.Distinct().Select(bin => Unrolled.Of(pyramid, bin, x, y, brief))];
        Unrolled[] ringed = [.. views.Where(view => view.Arcs.Count >= FewestRings)];
        if (ringed.Length == 0)
        {
            return [missed];
        }

        IReadOnlyList<Gabor> found = new Residual(views[0].Plane, brief with { Options = new Options { Model = brief.Options.Model }, Plain = true, Hints = null }, free: false).Spectrum;

        // Evenly spaced circles are a specimen, such as a zone plate.
        bool periodic = found.Any(wave => wave.Frequency != 0 && new Direction(wave.Angle + 90).To(Down) < Candidate.SameDirection);
        Gabor[] dense = [.. found.Where(gabor => gabor is { Frequency: 0, Prior: Prior.L2 } && new Direction(gabor.Angle).To(Down) < Candidate.SameDirection)];

        // A Gaussian filter for many faint rings would leave the few strong arcs among them.
        bool sparse = !periodic && ringed.Any(view => view.Arcs.Count > ArcsOverChance * view.Arcs.Chance && (dense.Length == 0
            || ShadowTrial.KurtosisOf(view.Plane, new Shadow { Length = ArcLength * view.RowsPerDegree, Width = Scale.OnePixel }, brief.Team) > ArcKurtosis));

        // Strong arcs are themselves what clips, so clipped pixels count for them.
        NoiseModel unclipped = pyramid.Model with { Blanks = pyramid.Model.Blanks with { ClipLow = null, ClipHigh = null } };
        if (sparse || dense.Length == 0)
        {
            return [sparse ? new Candidate(Standing.Clear, rings with { Prior = Prior.L1, Length = ArcLength, Width = Scale.OnePixel, Alpha = ArcAlpha }) { Model = unclipped } : missed];
        }

        double strength = BroadShare(views[0].Plane, dense[0].Width / Narrowing, brief.Team);
        Filter Round(Gabor gabor) => rings with { Length = Statistics.Round(gabor.Length / views[0].RowsPerDegree, 2), Width = gabor.Width, Alpha = gabor.Alpha };
        return [new Candidate(Standing.Clear, [.. dense.Select(gabor => Round(gabor).Scaled(strength))]) { Model = pyramid.Model }];
    }

    public Filter? Complete(Filter given, Residual residual)
    {
        if (given is not Rings rings || (rings.CenterX is not null && rings.CenterY is not null))
        {
            return null;
        }

        (double x, double y, _) = Centre(residual.AsGiven, residual.Brief);
        return rings with { CenterX = rings.CenterX ?? Math.Round(x, 2), CenterY = rings.CenterY ?? Math.Round(y, 2) };
    }

    /// <summary>
    /// Reconstruction filters the projections with a ramp, which can leave rings without the broad part that a Gabor expects. A filter would
    /// take the specimen in its place. This is the strength that the radial profile's weakest octave allows.
    /// </summary>
    private static double BroadShare(Problem polar, double width, Team team)
    {
        using var view = StraightView.Along(polar, 90, team);
        LineProfile profile = new(LineSteps.Of(view.Values, 0, withGains: false, team).Offsets, levelled: true);
        double least = profile.Octaves.Zip(profile.Powers(width, 0), (octave, expected) => Math.Pow(LineProfile.Deviation(octave), 2) / expected)
            .Skip(1).Take(Math.Min(4, profile.Octaves.Length - 4)).Where(double.IsFinite).Append(1).Min();
        return Math.Clamp(Math.Pow(least / OctaveByChance, 2), 0.05, 1);
    }

    /// <summary>The centre about which the planes are most like rings, and how sharply it stands out. Coarser bins are tried only while it does not.</summary>
    private static (double X, double Y, double Sharpness) Centre(Pyramid pyramid, Brief brief)
    {
        (double X, double Y, double Sharpness) best = (0, 0, double.NegativeInfinity);
        foreach (int bin in pyramid.Bins(CoarsestBin * pyramid.Base).TakeWhile(_ => best.Sharpness < ClearCentre * RingSharpness))
        {
            Problem whole = pyramid.PlanesAt(bin), window = StraightView.Few(StraightView.Middle(whole, Window, Window), 1);
            (double x, double y, double sharpness) = RingCentre.Find(window, brief.Options is not { Instrument: Instrument.Auto, Filters: null }, brief.Team);
            best = sharpness <= best.Sharpness ? best
                : ((x + (whole.Shape.Width - window.Shape.Width) / 2 + 0.5) * bin - 0.5, (y + (whole.Shape.Height - window.Shape.Height) / 2 + 0.5) * bin - 0.5, sharpness);
        }

        return best;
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
