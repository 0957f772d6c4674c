using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>Room for a problem's signal before and after a <see cref="Warp"/>, in the unit of a <see cref="PixelScale"/>.</summary>
internal sealed class Straightened(Warp warp, Arena arena)
{
    /// <summary>The signal as it was loaded, and later the noise.</summary>
    public RealGrid Image { get; } = new(warp.Loaded, arena);

    /// <summary>The straight signal, NaN where it does not count. A solver leaves the noise here.</summary>
    public RealGrid Values { get; } = new(warp.Straight, arena);

    public void Load(Problem problem, PixelScale scale, Team team)
    {
        new Loader(problem.Shape.Width, team).Load(problem, scale, warp.Transposed, Image);
        warp.Straighten(Image, Values, team);
    }

    /// <summary>Writes the straight signal to doubles in its own unit, and returns them as a problem of added noise.</summary>
    public Problem ToProblem(Image pixels, PixelScale scale, Team team) => ToProblem(Values, pixels, scale, team);

    /// <summary>The same for any grid.</summary>
    public static Problem ToProblem(RealGrid grid, Image pixels, PixelScale scale, Team team)
    {
        Bands.ForRows(grid.Shape, team, index =>
        {
            (int z, int y) = ((int)(index / grid.Shape.Height), (int)(index % grid.Shape.Height));
            Span<double> row = pixels.Row<double>(z, y);
            Span<float> values = grid.Values(z, y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = scale.Centre + scale.Unit * values[x];
            }
        });
        return new Problem(pixels, null);
    }
}
