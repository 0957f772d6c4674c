using Vsnr.Execution;
using Vsnr.Memory;

namespace Vsnr.LineSolvers;

/// <summary>Finds the offsets or the gains of whole columns: their <see cref="LineSteps"/>, and then which part of those is no specimen.</summary>
internal static class LinesSolver
{
    /// <summary>Replaces a plane, NaN where it does not count, by its noise.</summary>
    public static void Solve(RealGrid values, int z, Lines filter, double level, Team team)
    {
        var fit = LineSteps.Of(values, z, filter.Gain, team);
        Steps steps = filter.Gain ? fit.Gains : fit.Offsets;
        double[] errors = filter.Period > 0 ? new PeriodicProfile(steps, filter.Period).Errors(level)
            : new LineProfile(steps, levelled: filter.Drift > 0).Errors(filter.Width, filter.Drift, level);
        team.For(values.Shape.Height, (y, _) =>
        {
            Span<float> row = values.Values(z, y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = (float)(!filter.Gain ? errors[x] : float.IsNaN(row[x]) ? 0 : errors[x] * (row[x] - fit.Usual));
            }
        });
    }
}
