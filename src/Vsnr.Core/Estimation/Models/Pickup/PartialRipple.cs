using System.Numerics;
using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>A <see cref="Ripple"/> that covers only a part of the image. Its Gabor would draw a ghost into the rest, and pick-up's solver does not.</summary>
internal static class PartialRipple
{
    // A ripple is partial if it covers less than this share.
    private const double Whole = 0.9;

    // The frequency is sought so many steps to each side, each of this many cycles a line.
    private const int Steps = 12;
    private const double Step = 0.125;

    public static IEnumerable<Candidate> In(Residual residual)
    {
        if (residual.Pyramid.SurveyAt(1) is not { Ripples: [_, ..] ripples })
        {
            yield break;
        }

        Problem plane = StraightView.Few(residual.AsGiven.PlanesAt(1), 1);
        (Pickup Filter, double Share)[] waves = [.. ripples.Select(ripple => AsPickup((Gabor)ripple.Filter, plane, residual.Team))];
        if (waves[0].Share is > 0 and < Whole)
        {
            yield return new Candidate(Standing.Clear, [.. waves.Select(wave => wave.Filter)]) { Model = residual.AsGiven.Model };
        }
    }

    /// <summary>The wave along the axis that crosses more of its crests, and the share of the plane that has it.</summary>
    private static (Pickup Filter, double Share) AsPickup(Gabor ripple, Problem plane, Team team)
    {
        Direction course = new(ripple.Angle), axis = course.NearestAxis;
        double rough = ripple.Frequency / ripple.Length / Math.Tau * double.CosPi(course.To(axis) / 180);
        using var view = StraightView.Along(plane, axis.Degrees, team);
        double period = Statistics.Round(Math.Max(2, 1 / Refined(view.Values, rough, team)), 6);
        return (new Pickup { Angle = axis.Degrees, Period = period, Level = 1 }, PickupSolver.Solve(view.Values, 0, period, 1, team));
    }

    /// <summary>The frequency near a rough one at which the lines have most power.</summary>
    private static double Refined(RealGrid values, double rough, Team team)
    {
        double Frequency(double index) => rough + (index - Steps) * Step / values.Shape.Height;

        ScanLines.Flatten(values, 0, 1 / rough, team);
        Complex[][] coefficients = ScanLines.Coefficients(values, 0, [.. Enumerable.Range(0, 2 * Steps + 1).Select(index => Frequency(index))], team);
        double[] powers = [.. coefficients.Select(lines => lines.Sum(value => Math.Pow(value.Magnitude, 2)))];
        int best = Enumerable.Range(1, 2 * Steps - 1).MaxBy(index => powers[index]);
        (double before, double here, double after) = (powers[best - 1], powers[best], powers[best + 1]);
        return Frequency(here > Math.Max(before, after) ? best + (before - after) / (before - 2 * here + after) / 2 : best);
    }
}
