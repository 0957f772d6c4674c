using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>When a <see cref="StreakModel"/> proposes streaks.</summary>
internal enum StreaksSought
{
    /// <summary>Where the spectrum shows no stripes, and the evidence is clear.</summary>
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

    // Faint light is this share of the range. It is the pedestal, and the field is empty if at least the second share of the image is that faint.
    private const double Faint = 0.03, FieldShare = 0.05;

    // The range is probed in so many rows and columns, by runs of so many pixels.
    private const int Probed = 64, Run = 8;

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
            : !fills ? Standing.Remote
            : periodic ? Standing.Plausible : Standing.Likely;
        double level = beam.Coverage < StreakCoverage / 2 ? Gentle : double.Lerp(Gentle, 1, Math.Clamp((beam.Wander - Straight) / (StreakWander - Straight), 0, 1));
        Streaks streaks = new() { Angle = beam.Angle, Fan = beam.Fan, Level = Math.Round(level, 1) };
        return [Of(standing, streaks, residual) with { Evidence = 100 * Math.Log(beam.Excess), Objection = "taken for a periodic specimen" }];
    }

    /// <summary>Alone in a call, streaks bring the noise model that suits them.</summary>
    public Filter? Complete(Filter given, Residual residual) =>
        given is Streaks && residual.Brief.Options.Filters!.All(filter => filter is Streaks) && GainOf(residual) is { } model ? model.Stamp(given) : null;

    private static Standing Expected(Beam beam, bool wanders, Residual residual) => wanders && beam.Excess > ClearStreaks ? Standing.Clear
        : residual.Ridges.Any(ridge => ridge.Along.To(new Direction(beam.Angle)) < Wedge + Math.Abs(beam.Fan)) ? Standing.Remote : Standing.Likely;

    private static bool IsPeriodic(Pyramid pyramid) =>
        pyramid.SurveyAt(pyramid.Base) is { Lattice: true } || pyramid.Rejected.Any(each => each.Ridge.Objection == Objection.Periodic);

    private static Candidate Of(Standing standing, Streaks streaks, Residual residual) =>
        new(standing, streaks) { Along = new Direction(streaks.Angle), Spread = Wedge + Math.Abs(streaks.Fan), Model = GainOf(residual) };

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

    /// <summary>Shadows are a gain, above the empty field if there is one. Null if the user, or stripes that the spectrum shows, say otherwise.</summary>
    private static NoiseModel? GainOf(Residual residual)
    {
        (Options options, Pyramid chosen) = (residual.Brief.Options, residual.Pyramid);
        bool seen = chosen.Next(Limits.Bin) is not null, mayBeGain = chosen.Model.Domain.IsGain || (options.AutoMultiplicative && !seen);
        if (!residual.Choice.IsFree || !mayBeGain || NoiseModel.Of(options).Domain.HasDarkLevel)
        {
            return null;
        }

        double[] means = LocalMeans(residual.AsGiven.PlanesAt(1));
        (double darkest, double dim, double bright) = (Statistics.Quantile(means, 0.01), Statistics.Quantile(means, FieldShare), Statistics.Quantile(means, 0.99));
        double faint = Faint * (bright - darkest), field = dim - darkest < faint ? Statistics.RoundTo((darkest + dim) / 2, faint / 10) : Math.Min(0, darkest);
        double dark = seen || !options.AutoOffset ? 0 - chosen.Model.Domain.Offset : field, pedestal = Faint * (bright - dark);
        return pedestal > 0 ? residual.AsGiven.Model with { Domain = Domain.GainAbove(dark, Statistics.Round(pedestal, 2)) } : null;
    }

    /// <summary>The means of short runs of pixels from all over the planes.</summary>
    private static double[] LocalMeans(Problem planes)
    {
        (int width, int height, int depth) = planes.Shape;
        RowReader reader = new(width);
        List<double> means = [];
        for (int row = 0; row < Probed; row++)
        {
            reader.Read(planes, row % depth, (int)((long)row * height / Probed));
            means.AddRange(Enumerable.Range(0, Probed).Select(i => (int)((long)i * (width - Run) / Probed))
                .Where(x => !reader.Counts.AsSpan(x, Run).Contains(0)).Select(x => reader.Pixels[x..(x + Run)].Average()));
        }

        return [.. means];
    }
}
