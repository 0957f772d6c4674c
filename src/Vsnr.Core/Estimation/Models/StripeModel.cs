using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>The paper's noise: what the spectrum shows, taken as stationary. The ridges that were turned down are its rejected candidates.</summary>
internal sealed class StripeModel : IModel
{
    // A filter for rejected lines is at most this many widths long, since the fit may have followed a few of them.
    private const double LongestRejected = 50;
    private const double SlenderTissue = 30;

    public Layer Layer => Layer.Straight;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        // Pick-up's harmonics make a lattice of peaks, and the last faint one is no ripple of its own.
        bool IsOwn(Gabor gabor) => gabor.Frequency == 0 || residual.Earlier?.Pyramid.SurveyAt(1) is not { Lattice: true };

        IEnumerable<Candidate> found = residual.Spectrum.Where(IsOwn).GroupBy(gabor => (gabor.Angle, IsWave: gabor.Frequency != 0, Width: gabor.Bin > 1 ? gabor.Width : 0))
            .Select(group => new Candidate(group.Key.IsWave || group.Any(IsUnlikeTissue) ? Standing.Clear : Standing.Likely, [.. group])
            {
                Along = new Direction(group.Key.Angle + (group.Key.IsWave ? 90 : 0)),
                Width = group.Key.Width,
                IsWave = group.Key.IsWave,
                Reach = 0,
            });
        return found.Concat(residual.Pyramid.Rejected.Select(each => Rejected(each.Ridge, each.Bin))
            .Where(each => !residual.Ridges.Any(ridge => each.Explains(ridge.Along, 0))));
    }

    /// <summary>Instruments favour the axes, and a specimen's oriented detail is seldom this slender.</summary>
    private static bool IsUnlikeTissue(Gabor stripes) =>
        new Direction(stripes.Angle) is var along && (along.To(along.NearestAxis) < Candidate.SameDirection || stripes.Length > SlenderTissue * Math.Max(1, stripes.Width));

    private static Candidate Rejected(Sighting ridge, int bin)
    {
        (Direction along, Scale scale) = (ridge.Family.Direction, ridge.Family.Main);
        double width = Statistics.Round(Math.Max(bin * scale.Width, along.IsAxis ? Scale.OnePixel : Scale.ThinnestOblique), 2);
        double length = Statistics.Round(Math.Clamp(bin * scale.Length, Scale.LeastAspect * Math.Max(1, width), LongestRejected * Math.Max(4, width)), 2);
        return new Candidate(ridge.PassesIfAsked ? Standing.Plausible : Standing.Remote, new Gabor { Angle = Math.Round(along.Degrees, 1), Length = length, Width = width })
        {
            Along = along,
            Evidence = ridge.Evidence,
            Objection = ridge.Objection switch
            {
                Objection.Fibres => "taken for fibres",
                Objection.Edges => "taken for edges",
                Objection.Periodic => "taken for a periodic specimen",
                Objection.TooBroad => "taken for layers of the specimen",
                Objection.Invisible => "too faint to matter",
                _ => "taken for the specimen's texture",
            },
        };
    }
}
