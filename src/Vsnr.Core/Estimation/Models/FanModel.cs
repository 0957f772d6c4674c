using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Stripes that spread or converge. If thin lines vote for a fan, the planes are straightened, and the loop runs on them.</summary>
/// <param name="straightened">What is sought there.</param>
internal sealed class FanModel(Expectation straightened) : IModel
{
    private static readonly Direction Down = new(90);

    public Layer Layer => Layer.Straight;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        Bundle rays = residual.Votes.Select(vote => vote.Fan()).MaxBy(bundle => bundle.Evidence)!;
        double parallel = residual.Votes.SelectMany(vote => vote.Parallel()).Where(bundle => bundle.Bin == rays.Bin).Max(bundle => bundle.Evidence);
        if (!rays.StandsOut || Math.Abs(rays.Fan) < LeastFan || !(rays.Evidence > FanBundle + FanOverParallel * parallel))
        {
            return [];
        }

        (double angle, double fan) = Alignment.Refine(StraightView.Few(residual.Pyramid.PlanesAt(rays.Bin), 1), rays.Angle, rays.Fan, 0.6, 2 * SegmentScan.Length, residual.Team);

        // Padding and clipping cannot be told after resampling, so they are left out before it.
        (Brief brief, NoiseModel outer) = (residual.Brief, residual.Pyramid.Model);
        bool free = residual.Earlier is null;
        Problem planes = free ? residual.AsGiven.PlanesAt(1) with { Domain = default } : residual.Pyramid.PlanesAt(1);
        StraightView view = brief.Store.Own(StraightView.Along(planes, angle, brief.Team, fan));
        Residual straight = new(view.ToProblem(), free ? brief : brief with { Options = new Options { Model = brief.Options.Model } }, free);
        StripeFilter[] filters = [.. DetectionLoop.Run(straight, straightened).Accepted
            .Where(each => each.Candidate.Along?.To(Down) < Candidate.SameDirection && !each.Candidate.IsWave).SelectMany(each => each.Candidate.Filters).Cast<StripeFilter>()];
        double cosine = ((Shear)view.Warp).Cosine;
        Filter InFan(StripeFilter filter) =>
            filter.Resized(Math.Round(1 / cosine, 1), Math.Round(cosine, 1)) with { Angle = angle + filter.Angle - 90, Fan = filter.Angle > 180 ? -fan : fan };

        NoiseModel model = free ? straight.Pyramid.Model with { Blanks = outer.Blanks with { Empty = straight.Pyramid.Model.Blanks.Empty } } : outer;
        return filters.Length == 0 ? [] : [new Candidate(Standing.Clear, [.. filters.Select(InFan)]) { Along = new Direction(angle), Spread = Math.Abs(fan) + 3 * Candidate.SameDirection, Model = model }];
    }
}
