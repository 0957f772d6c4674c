using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Comparing;

/// <summary>Brings a section's mean and the logarithm of its contrast to the <see cref="Trend"/> of the sections around it.</summary>
internal static class FlickerSolver
{
    /// <summary>Writes the noise of plane <paramref name="z"/> to rows that are 0.</summary>
    public static void Solve(Problem planes, int z, int sections, double level, double[][] noise, Team team)
    {
        if (planes.Neighbour(0, z) is not { } recorded)
        {
            return;
        }

        Pieces own = new(recorded, 0);
        var pairs = new Moments[2 * sections + 1];
        team.For(pairs.Length, (i, _) => pairs[i] = planes.Neighbour(i - sections, z) is { } other ? own.Against(new Pieces(other, 0)) : default);
        int[] usable = [.. Enumerable.Range(0, pairs.Length).Where(i => double.IsNormal(pairs[i].VarianceA) && double.IsNormal(pairs[i].VarianceB))];
        if (!usable.Contains(sections))
        {
            return;
        }

        double Change(Func<Moments, double> difference) => Math.Min(level, 1) * Trend.Robust([.. usable.Select(i => (i - sections, difference(pairs[i])))], sections);
        (double shift, double factor) = (Change(pair => pair.MeanB - pair.MeanA), Math.Exp(Change(pair => Math.Log(pair.VarianceB / pair.VarianceA) / 2)));
        double mean = pairs[sections].MeanA;
        var readers = new RowReader?[team.Size];
        team.For(noise.Length, (y, worker) =>
        {
            double[] row = (readers[worker] ??= new RowReader(planes.Shape.Width)).NewRow();
            readers[worker]!.ReadSignal(planes with { WithProtected = true }, z, y, row);
            for (int x = 0; x < planes.Shape.Width; x++)
            {
                noise[y][x] = (row[x] - mean) * (1 - factor) - shift;
            }
        });
    }
}
