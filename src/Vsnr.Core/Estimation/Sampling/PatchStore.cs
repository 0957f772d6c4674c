using Vsnr.Memory;

namespace Vsnr.Estimation;

/// <summary>Owns the memory of patches.</summary>
internal sealed class PatchStore : IDisposable
{
    private readonly List<Arena> arenas = [];

    /// <summary>Room for regions, whose pixels are still to be written.</summary>
    public Patch[] Allocate(IEnumerable<Region> regions)
    {
        arenas.Add(Arena.Allocate(arena => regions.Select(region => new Patch(region, arena)).ToArray(), out Patch[] patches));
        Array.ForEach(patches, patch => patch.MarkMargin());
        return patches;
    }

    public void Dispose() => arenas.ForEach(arena => arena.Dispose());
}
