using Vsnr.Memory;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

/// <summary>Moves one plane between an array and the solvers' memory.</summary>
internal static class Grids
{
    public static double[] Read(RealGrid grid) => Draw(grid.Shape, (x, y, _) => grid.Values(0, y)[x]);

    public static void Write(double[] values, RealGrid grid)
    {
        for (int y = 0; y < grid.Shape.Height; y++)
        {
            grid.WholeRow(y).Fill(float.NaN);
            values.Skip(y * grid.Shape.Width).Take(grid.Shape.Width).Select(value => (float)value).ToArray().CopyTo(grid.Values(0, y));
        }
    }
}
