using Vsnr.Execution;
using Vsnr.Signal;
using static Vsnr.Estimation.TiltTable;

namespace Vsnr.Estimation;

/// <summary>The rays near one axis along which a plane's octaves add up best. Their control is the rays that are about 10° off them.</summary>
/// <param name="Angle">Their direction.</param>
/// <param name="Fan">Their fan.</param>
/// <param name="Excess">Their energy over the stronger control's: the geometric mean over three octaves in a row.</param>
/// <param name="Coverage">The share of the specimen in which they stand out, in the worst of those octaves; 0 if there are fewer, or the search ended at its limit.</param>
/// <param name="Wander">The share of their excess that is left 3° off them, in the octave with least. It is about a half for straight lines.</param>
internal sealed record Beam(double Angle, double Fan, double Excess, double Coverage, double Wander)
{
    // In steps of the table: how far the rays are sought, how far they may fan out, and how far off the controls are.
    private const int MostTilt = 10, MostFan = 6;
    private static readonly int[] Controls = [6, 7, 8, 9];

    private const int OctavesInRow = 3;

    // Bent rays make a plateau of tilts. Smoothing over so many steps to each side finds its middle.
    private const int Plateau = 4;

    // A tile or an octave shows the rays if they have this many times the controls' energy in it.
    private const double StandsOut = 1.3;

    /// <summary>Null if the plane is too small.</summary>
    /// <param name="plane">One plane.</param>
    /// <param name="axis">0 or 90.</param>
    /// <param name="team">The threads.</param>
    public static Beam? Near(Problem plane, int axis, Team team)
    {
        using StraightView view = new(plane, new Shear(plane.Shape, axis, 0, Pool), team);
        if (Of(view.Values, team) is not [_, ..] octaves)
        {
            return null;
        }

        double[][] energies = Smoothed(Relative(octaves));
        double Energy(int tilt, int fan) => Enumerable.Range(0, Strips).Sum(strip => energies[Math.Clamp(TiltIn(strip, tilt, fan), -Tilts, Tilts) + Tilts][strip]);

        // A fan has more freedom, so it must do a little better than parallel rays.
        (int best, int spread) = Enumerable.Range(-MostTilt, 2 * MostTilt + 1).SelectMany(_ => Enumerable.Range(-MostFan, 2 * MostFan + 1), (tilt, fan) => (tilt, fan))
            .MaxBy(rays => Energy(rays.tilt, rays.fan) * (1 - 0.005 * Math.Abs(rays.fan)));
        (double before, double here, double after) = (Energy(best - 1, spread), Energy(best, spread), Energy(best + 1, spread));
        double degrees = Degrees(best + (here > Math.Max(before, after) ? (before - after) / (before - 2 * here + after) / 2 : 0));

        // Rays within a step of the axis are taken to be on it, which spares resampling.
        double angle = Math.Abs(degrees) <= Degrees(1) && spread == 0 ? axis : Math.Round(axis == 0 ? degrees : 90 - degrees, 1);
        bool atLimit = Math.Abs(best) == MostTilt || Math.Abs(spread) == MostFan;
        Reading[] readings = [.. octaves.Select(octave => Read(octave, best, spread))];
        return Enumerable.Range(0, Math.Max(1, readings.Length - OctavesInRow + 1)).Select(first => readings.Skip(first).Take(OctavesInRow).ToArray()).Select(run => new Beam(
            angle,
            Math.Round(Degrees(spread), 1),
            Math.Exp(run.Average(each => Math.Log(each.Excess))),
            run.Length < OctavesInRow || atLimit ? 0 : run.Min(each => each.Coverage),
            run.Where(each => each.Excess > StandsOut).Select(each => each.Wander).DefaultIfEmpty().Min())).MaxBy(beam => beam.Excess);
    }

    private static double Degrees(double steps) => double.RadiansToDegrees(Math.Atan(Step * steps));

    private static int TiltIn(int strip, int tilt, int fan) => (int)Math.Round(tilt + fan * ((2 * strip + 1.0) / Strips - 1));

    /// <summary>For each tilt and strip, the sum of the octaves' energies, each over that of its median tilt.</summary>
    private static double[][] Relative(TiltTable[] octaves)
    {
        int[] tilts = [.. Enumerable.Range(-Tilts, 2 * Tilts + 1)], strips = [.. Enumerable.Range(0, Strips)];
        double[] usual = [.. octaves.Select(octave => Statistics.Median(tilts.Select(tilt => strips.Sum(strip => octave.At(tilt, strip)))))];
        return [.. tilts.Select(tilt => strips.Select(strip => octaves.Select((octave, i) => octave.At(tilt, strip) / usual[i]).Sum()).ToArray())];
    }

    private static double[][] Smoothed(double[][] energies) => [.. energies.Select((strips, tilt) => strips.Select((_, strip) =>
        Enumerable.Range(-Plateau, 2 * Plateau + 1).Sum(off => (Plateau + 1 - Math.Abs(off)) * energies[Math.Clamp(tilt + off, 0, 2 * Tilts)][strip])).ToArray())];

    private static Reading Read(TiltTable octave, int tilt, int fan)
    {
        (double own, double beside, double left, double right, double covered) = (0, 0, 0, 0, 0);
        for (int tile = 0; tile < Strips * octave.Rows; tile++)
        {
            double Off(int steps) => octave.At(TiltIn(tile % Strips, tilt, fan) + steps, tile % Strips, tile / Strips);

            (double toLeft, double toRight) = (Controls.Average(steps => Off(-steps)), Controls.Average(Off));
            (own, beside, left, right) = (own + Off(0), beside + (Off(-2) + Off(2)) / 2, left + toLeft, right + toRight);
            covered += Off(0) > StandsOut * (toLeft + toRight) / 2 ? toLeft + toRight : 0;
        }

        return new Reading(own / Math.Max(left, right), covered / (left + right), (2 * beside - left - right) / (2 * own - left - right));
    }

    private readonly record struct Reading(double Excess, double Coverage, double Wander);
}
