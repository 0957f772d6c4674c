using System.Numerics;
using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Finds straight bars of any shape that repeat across the whole image and move from plane to plane. Bars that keep still may be the specimen.</summary>
internal static class BarSearch
{
    private const int Window = 512;
    private const long MostPixels = 300_000;
    private const int ShortestPeriod = 4;

    // The share of the width that a period may take.
    private const double LongestPeriod = 0.45;

    public static Lines? Find(Problem planes, IEnumerable<Direction> directions, Team team)
    {
        Problem middle = StraightView.Middle(planes, Window, Window);
        Problem few = StraightView.Few(middle, Math.Max(MostPixels, 3 * middle.Shape.Count / middle.Shape.Depth));
        return few.Shape.Depth < 2 ? null : directions.Select(direction => Along(few, direction, team)).FirstOrDefault(bars => bars is not null);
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
