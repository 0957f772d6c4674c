using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Comparing;

/// <summary>The steps in brightness from plane to plane. Total variation along z would take them for broad stripes.</summary>
internal static class PlaneSteps
{
    private const int Rows = 64, Columns = 256;

    /// <summary>The signal less a constant in each plane, so that the median difference of any two neighbours is 0.</summary>
    public static Problem Without(Problem planes, Team team)
    {
        (int width, int height, int depth) = planes.Shape;
        double[] levels = new double[depth];
        team.For(depth - 1, (z, _) =>
        {
            RowReader reader = new(width);
            (double[] here, double[] behind, int rows) = (reader.NewRow(), reader.NewRow(), Math.Min(height, Rows));
            List<double> steps = [];
            for (int i = 0; i < rows; i++)
            {
                int y = (int)((2L * i + 1) * height / (2 * rows));
                reader.ReadSignalOrNaN(planes, z, y, here);
                reader.ReadSignalOrNaN(planes, z + 1, y, behind);
                for (int stride = width / Columns + 1, x = i % stride; x < width; x += stride)
                {
                    steps.Add(behind[x] - here[x]);
                }
            }

            steps.RemoveAll(step => !double.IsFinite(step));
            levels[z + 1] = steps.Count == 0 ? 0 : Statistics.Median(steps);
        });
        for (int z = 1; z < depth; z++)
        {
            levels[z] += levels[z - 1];
        }

        return planes with { Removed = [.. planes.Removed, new CoarseNoise(0, 1, [.. levels.Select(level => new[] { CoarseNoise.Widen([level], width, width) })])] };
    }
}
