using Vsnr.Execution;
using Vsnr.Memory;

namespace Vsnr.Signal;

/// <summary>A problem whose rows are quick to read, again and again. A view that runs across the memory is copied.</summary>
internal sealed class ByRows : IDisposable
{
    // A tile's cache lines are all used before they are dropped.
    private const int Tile = 64;

    private readonly List<Arena> arenas = [];

    public ByRows(Problem problem, Team team)
    {
        try
        {
            Problem = problem.View(image => image.IsByColumns ? Copy(image, team) : image);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Problem Problem { get; }

    public void Dispose() => arenas.ForEach(arena => arena.Dispose());

    private Image Copy(Image image, Team team)
    {
        (int width, int height, int depth) = image.Shape;
        arenas.Add(Arena.AllocateImage(image.Type, image.Shape, out Image copy));
        int bands = (height + Tile - 1) / Tile;
        team.ForApart(bands * depth, (band, _) =>
        {
            for (int left = 0, top = band % bands * Tile; left < width; left += Tile)
            {
                image.CopyTo(copy, band / bands, left, top, Math.Min(Tile, width - left), Math.Min(Tile, height - top));
            }
        });
        return copy;
    }
}
