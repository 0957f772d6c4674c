using Vsnr.Memory;

namespace Vsnr.Estimation;

/// <summary>Owns the memory of patches, and whatever else must last as long as they do.</summary>
internal sealed class PatchStore : IDisposable
{
    private readonly List<IDisposable> owned = [];

    /// <summary>Room for regions, whose pixels are still to be written.</summary>
    public Patch[] Allocate(IEnumerable<Region> regions)
    {
        owned.Add(Arena.Allocate(arena => regions.Select(region => new Patch(region, arena)).ToArray(), out Patch[] patches));
        Array.ForEach(patches, patch => patch.MarkMargin());
        return patches;
    }

    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Add(resource);
        return resource;
    }

    public void Dispose() => owned.ForEach(resource => resource.Dispose());
}
