using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Stripes that start somewhere and fade. Each ridge of the spectrum gets a <see cref="ShadowTrial"/>, and so does a bundle of lines that makes none.</summary>
internal sealed class ShadowModel : IModel
{
    public Layer Layer => Layer.Straight;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        static double Worth(Bundle bundle) => bundle.Evidence / (bundle.Angle % 90 == 0 ? 1 : ObliqueDoubt);

        foreach (Ridge ridge in residual.Ridges)
        {
            bool tried = !ridge.All.Any(gabor => gabor.Shared) && ridge.All.Any(gabor => double.IsFinite(gabor.Length));
            Shadow another = new() { Angle = ridge.Main.Angle, Length = ShadowLength, Width = ridge.Main.Width, Bin = ridge.Main.Bin, Level = 1 };

            // Beside whole lines it takes the few strong streaks that those leave.
            yield return (tried ? OnRidge(ridge.Main, residual) : null) is { } shadow ? Earned(shadow)
                : new(Standing.Remote, another) { Along = ridge.Along, Evidence = 2 * ClearEvidence, Reach = ridge.All.All(gabor => double.IsFinite(gabor.Length)) ? double.PositiveInfinity : 0 };
        }

        if (residual.Votes.SelectMany(vote => vote.Parallel()).Where(bundle => bundle.StandsOut && Worth(bundle) > LeastBundle && bundle.Pieces < EndedLines
            && residual.Ridges.All(ridge => ridge.Along.To(new Direction(bundle.Angle)) > 3 * Candidate.SameDirection)).MaxBy(Worth) is { } lines)
        {
            yield return Alone(lines, residual) is { } shadow ? Earned(shadow) with { Standing = lines.Angle % 90 == 0 ? Standing.Clear : Standing.Likely }
                : new(Standing.Plausible, new Shadow { Angle = lines.Angle }) { Along = new Direction(lines.Angle), Evidence = Worth(lines), Objection = "taken for fibres" };
        }
    }

    /// <summary>A shadow leaves bands that are far wider than it is.</summary>
    private static Candidate Earned(Shadow shadow) =>
        new(Standing.Clear, shadow) { Along = new Direction(shadow.Angle), Reach = WiderThanShadow * Math.Max(shadow.Bin, shadow.Width) };

    private static Shadow? OnRidge(Gabor ridge, Residual residual)
    {
        Pyramid pyramid = residual.Pyramid;
        int bin = ridge.Width >= 2 * pyramid.Base ? Math.Max(ridge.Bin, pyramid.Base) : ridge.Bin;
        Bundle lines = residual.Votes.Select(vote => vote.At(ridge.Angle, 0)).MaxBy(bundle => bundle.Evidence)!;
        return Unbin(ShadowTrial.Of(pyramid.PlanesAt(bin), lines.In(bin), (Gabor)ridge.Resized(1.0 / bin, 1.0 / bin), residual.Team), bin);
    }

    /// <summary>The shadow for lines that are too few or too local for the spectrum to show them.</summary>
    private static Shadow? Alone(Bundle lines, Residual residual)
    {
        Pyramid pyramid = residual.Pyramid;
        double angle = lines.Angle % 90 == 0 ? lines.Angle
            : Alignment.Refine(StraightView.Few(StraightView.Middle(pyramid.PlanesAt(lines.Bin), 768, 768), 1), lines.Angle, 0, 0.6, 2 * SegmentScan.Length, residual.Team).Angle;
        lines = lines with { Angle = angle };
        Shadow? shadow = ShadowTrial.Of(pyramid.PlanesAt(lines.Bin), lines, null, residual.Team);

        // Lines can show best in bins that are too coarse to remove them in.
        while (lines.Bin > 1 && shadow?.Width < ThinShadow
            && ShadowTrial.Finer(pyramid.PlanesAt(lines.Bin / 2), lines.In(lines.Bin / 2), reversed: shadow.Angle != angle, residual.Team) is { } finer)
        {
            (shadow, lines) = (finer, lines.In(lines.Bin / 2));
        }

        return Unbin(shadow, lines.Bin);
    }

    private static Shadow? Unbin(Shadow? shadow, int bin) => shadow is null ? null : (Shadow)shadow.Resized(bin, bin) with { Bin = bin };
}
