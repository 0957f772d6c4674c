using System.Numerics;
using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Finds straight bars of any shape that repeat across the whole image and move from plane to plane. Bars that keep still may be the specimen.</summary>
internal sealed class BarModel : IModel
{
    private const int Window = 512;
    private const long MostPixels = 300_000;
    private const int ShortestPeriod = 4;

    // The share of the width that a period may take.
    private const double LongestPeriod = 0.45;

    public Layer Layer => Layer.Waves;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        Problem middle = StraightView.Middle(residual.AsGiven.PlanesAt(1), Window, Window);
        Problem few = StraightView.Few(middle, Math.Max(MostPixels, 3 * middle.Shape.Count / middle.Shape.Depth));
        if (few.Shape.Depth < 2 || residual.Pyramid.SurveyAt(1) is not { } survey)
        {
            return [];
        }

        IEnumerable<Direction> directions = survey.Ripples.Take(1).Select(wave => new Direction(((Gabor)wave.Filter).Angle + 90))
            .Concat(survey.Stripes.Concat(survey.Rejected).OrderByDescending(ridge => ridge.Evidence).Take(1).Select(ridge => ridge.Family.Direction));
        return directions.Select(direction => Along(few, direction, residual.Team)).OfType<Lines>().Take(1)
            .Select(bars => new Candidate(Standing.Clear, bars) { Model = residual.AsGiven.Model });
    }

    private static Lines? Along(Problem planes, Direction direction, Team team)
    {
        double angle = Alignment.Refine(StraightView.Few(planes, MostPixels / 4), direction.Degrees, 0, 1, Window, team).Angle;
        using var view = StraightView.Along(planes, angle, team);
        Steps[] steps = [.. Enumerable.Range(0, planes.Shape.Depth).Select(z => LineSteps.Of(view.Values, z, withGains: false, team).Offsets)];
        if (Repetition(steps) is not { } period)
        {
            return null;
        }

        double Explained(double tried) => steps.Average(plane => new PeriodicProfile(plane, tried).Explained);
        for (double step = 0.4; step * view.Shape.Width / period > 0.2; step /= 2)
        {
            period = new[] { period, period - step, period + step }.MaxBy(Explained);
        }

        PeriodicProfile[] fits = [.. steps.Select(plane => new PeriodicProfile(plane, period))];
        double Power(IEnumerable<Complex> harmonics) => harmonics.Skip(1).Sum(value => Math.Pow(value.Magnitude, 2));
        double moved = fits.Max(fit => Power(fit.Harmonics.Zip(fits[0].Harmonics, (a, b) => a - b))) / fits.Max(fit => Power(fit.Harmonics));
        return Explained(period) > BarsExplain && moved > 0.5 ? new Lines { Angle = angle, Period = Math.Round(period * ((Shear)view.Warp).Cosine, 3), Level = 1 } : null;
    }

    /// <summary>The shortest lag at which the steps are nearly as like themselves as at any.</summary>
    private static double? Repetition(Steps[] planes)
    {
        double[][] steps = [.. planes.Select(plane => plane.Trusts().Zip(plane.Values, (trust, step) => trust * step).ToArray())];
        double[] alike = [.. Enumerable.Range(0, (int)(LongestPeriod * steps[0].Length) + 2).Select(lag => steps.Sum(plane => Statistics.Dot(plane.AsSpan(Math.Min(lag, plane.Length)), plane)))];
        int[] peaks = [.. Enumerable.Range(ShortestPeriod, Math.Max(0, alike.Length - 1 - ShortestPeriod)).Where(lag => alike[lag] > Math.Max(0, alike[lag - 1]) && alike[lag] >= alike[lag + 1])];
        double Height(int lag) => alike[lag] + Math.Max(alike[lag - 1], alike[lag + 1]);
        return peaks.Where(lag => Height(lag) > 0.7 * peaks.Max(Height))
            .Select(lag => (double?)lag + (alike[lag - 1] - alike[lag + 1]) / (alike[lag - 1] - 2 * alike[lag] + alike[lag + 1]) / 2).FirstOrDefault();
    }
}
