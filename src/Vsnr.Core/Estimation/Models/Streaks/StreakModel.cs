using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>When a <see cref="StreakModel"/> proposes streaks.</summary>
internal enum StreaksSought
{
    /// <summary>Where the spectrum shows no stripes, and the evidence is clear, in a specimen in a dark field.</summary>
    IfClear,

    /// <summary>The instrument makes them. Less evidence will do, and streaks that wander outrank the spectrum's stripes.</summary>
    AsExpected,

    /// <summary>In stacks of large planes whose stripes are too thin to bin, where the other filters take several times as long.</summary>
    ForSpeed,
}

/// <summary>
/// Stripes of every width that are short, or that refraction bends. They make no sharp ridge in the spectrum, but a <see cref="Beam"/>.
/// Long, straight ones are left to the other models, whose filters spare more of the specimen.
/// </summary>
internal sealed class StreakModel(StreaksSought sought) : IModel
{
    // Beams are sought in about a square of this side.
    private const int Side = 707;

    // A plane is large from so many pixels on.
    private const long Large = 3_000_000;

    // Streaks take what lies within this many degrees of their rays.
    private const double Wedge = 10;

    // The level is this low for straight streaks, which have this much wander, and for beams that a few fibres could make.
    // It rises to 1 for streaks that wander.
    private const double Gentle = 0.5, Straight = 0.55;

    private static readonly int[] Axes = [90, 0];

    public Layer Layer => Layer.Straight;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        (bool expected, Shape shape) = (sought != StreaksSought.IfClear, residual.Planes.Shape);
        if (sought == StreaksSought.ForSpeed && !(shape.Depth > 1 && shape.Count / shape.Depth >= Large && residual.Pyramid.StripesAt(1).Count > 0))
        {
            return [];
        }

        if (!expected && residual.Spectrum.Count > 0)
        {
            return residual.Ridges.Take(1).Select(ridge => Of(Standing.Remote, new Streaks { Angle = ridge.Main.Angle, Level = 1 }, residual));
        }

        if (Beams(residual, closely: expected) is not [var beam, var across])
        {
            return [];
        }

        bool wanders = beam.Wander > StreakWander, fills = wanders && beam.Excess > ClearStreaks && beam.Coverage > StreakCoverage;
        bool periodic = !expected && fills && (Math.Log(beam.Excess) < StreaksOverAcross * Math.Log(across.Excess) || IsPeriodic(residual.Pyramid));
        Standing standing = beam.Excess < FaintStreaks ? Standing.Remote
            : sought == StreaksSought.ForSpeed ? (beam.Excess > ClearStreaks ? Standing.Clear : Standing.Remote)
            : expected ? Expected(beam, wanders, residual)
            : !fills || !Lighting.HasDarkField(residual.AsGiven) ? Standing.Remote
            : periodic ? Standing.Plausible : Standing.Likely;
        double level = beam.Coverage < StreakCoverage / 2 ? Gentle : double.Lerp(Gentle, 1, Math.Clamp((beam.Wander - Straight) / (StreakWander - Straight), 0, 1));
        Streaks streaks = new() { Angle = beam.Angle, Fan = beam.Fan, Level = Math.Round(level, 1) };
        return [Of(standing, streaks, residual) with { Evidence = 100 * Math.Log(beam.Excess), Objection = "taken for a periodic specimen" }];
    }

    /// <summary>Alone in a call, streaks bring the noise model that suits them.</summary>
    public Filter? Complete(Filter given, Residual residual) =>
        given is Streaks && residual.Brief.Options.Filters!.All(filter => filter is Streaks) && Lighting.GainOf(residual) is { } model ? model.Stamp(given) : null;

    private static Standing Expected(Beam beam, bool wanders, Residual residual) => wanders && beam.Excess > ClearStreaks ? Standing.Clear
        : residual.Ridges.Any(ridge => ridge.Along.To(new Direction(beam.Angle)) < Wedge + Math.Abs(beam.Fan)) ? Standing.Remote : Standing.Likely;

    private static bool IsPeriodic(Pyramid pyramid) =>
        pyramid.SurveyAt(pyramid.Base) is { Lattice: true } || pyramid.Rejected.Any(each => each.Ridge.Objection == Objection.Periodic);

    private static Candidate Of(Standing standing, Streaks streaks, Residual residual) =>
        new(standing, streaks) { Along = new Direction(streaks.Angle), Spread = Wedge + Math.Abs(streaks.Fan), Model = Lighting.GainOf(residual) };

    /// <summary>The beams near both axes, the clearer first. Binning hides thin streaks, so a close look at the middle may follow.</summary>
    private static Beam[] Beams(Residual residual, bool closely)
    {
        (Pyramid pyramid, Shape shape, int bin) = (residual.AsGiven, residual.Planes.Shape, 1);
        while (shape.Count / shape.Depth > (long)Side * Side * bin * bin && 2 * bin <= pyramid.Coarsest)
        {
            bin *= 2;
        }

        Beam[] In(Problem planes) =>
            [.. Axes.Select(axis => Beam.Near(StraightView.Few(planes, 1), axis, residual.Team)).OfType<Beam>().OrderByDescending(beam => beam.Excess)];

        Beam[] whole = In(pyramid.PlanesAt(bin));
        return closely && bin > 1 && whole is [{ Excess: < ClearStreaks } faint, _] && In(StraightView.Middle(pyramid.PlanesAt(1), Side, Side)) is [var close, var across] && close.Excess > faint.Excess
            ? [close with { Fan = 0 }, across] : whole;
    }
}
