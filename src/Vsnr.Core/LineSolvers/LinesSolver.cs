using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.LineSolvers;

/// <summary>Finds the offsets or the gains of whole columns: their <see cref="LineSteps"/>, and then which part of those is no specimen.</summary>
internal static class LinesSolver
{
    // A fit to a few pixels can give any gain. This much keeps it from turning a line's contrast over.
    private const double MostGain = 0.5;

    /// <summary>Replaces a plane, NaN where it does not count, by its noise. Gains act on the <paramref name="pixels"/>, if those are given.</summary>
    public static void Solve(RealGrid values, int z, Lines filter, double level, Team team, RealGrid? pixels = null)
    {
        var fit = LineSteps.Of(values, z, filter.Gain, team);
        Steps steps = filter.Gain ? fit.Gains : fit.Offsets;
        var support = filter is { Drift: > 0, Period: 0, Gain: false } ? FlatSupport.Of(values, z, steps) : null;
        double tilt = support?.Tilt ?? (filter.Drift > 0 ? 2 * Statistics.Median(Rises(values, z, values.Shape.Height / 2)) / values.Shape.Height : 0);
        double[] errors = filter.Period > 0 ? new PeriodicProfile(steps, filter.Period).Errors(level)
            : support is { IsRawDrift: true } ? Array.ConvertAll(support.Heights, height => Math.Min(1, level) * (height - support.Heights[support.Heights.Length / 2]))
            : new LineProfile(support?.Steps ?? steps, levelled: filter.Drift > 0).Errors(filter.Width, filter.Drift, level, tilt);
        team.For(values.Shape.Height, (y, _) =>
        {
            Span<float> row = values.Values(z, y), signal = (pixels ?? values).Values(z, y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = (float)(!filter.Gain ? errors[x] : float.IsNaN(signal[x]) ? 0 : Math.Clamp(errors[x], -MostGain, MostGain) * (signal[x] - fit.Usual));
            }
        });
    }

    /// <summary>A sample of what the values change by over so many rows. That is the specimen alone, since the lines' offsets cancel.</summary>
    public static double[] Rises(RealGrid values, int z, int rows)
    {
        (int width, int height, _) = values.Shape;
        return [.. Probes.Over(width, height - rows)
            .Select(at => (double)(values.Values(z, at.Y + rows)[at.X] - values.Values(z, at.Y)[at.X])).Where(double.IsFinite).DefaultIfEmpty()];
    }
}
