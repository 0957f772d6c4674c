namespace Vsnr.Pipeline;

/// <summary>The planes [Start, Stop) of a stack, and the places of their filters among all.</summary>
internal sealed record Part(int Start, int Stop, int[] Filters);

/// <summary>Which filters clean which planes of a stack, and how strongly.</summary>
internal sealed class Schedule
{
    private readonly IReadOnlyList<Filter> filters;
    private readonly int depth;

    public Schedule(IReadOnlyList<Filter> filters, int depth)
    {
        (this.filters, this.depth) = (filters, depth);

        // Of the filters for another stack, those of its longest run stand in.
        Filter[] placed = [.. filters.Where(IsPlaced)], borrowed = [.. filters.Where(filter => !IsPlaced(filter))];
        int main = borrowed.MaxBy(filter => (filter.LastPlane ?? filter.OfPlanes - 1) - (filter.FirstPlane ?? 0))?.FirstPlane ?? 0;
        int[] cuts = [.. placed.SelectMany(filter => new[] { filter.FirstPlane ?? 0, (filter.LastPlane ?? depth) + 1L }).Append(0).Append(depth)
            .Select(cut => (int)Math.Min(cut, depth)).Distinct().Order()];
        Parts = [.. cuts.Zip(cuts.Skip(1), (start, stop) =>
            new Part(start, stop, [.. Enumerable.Range(0, filters.Count).Where(i => filters[i].IsFor(IsPlaced(filters[i]) ? start : main))]))];
        Blank = placed.Select(filter => filter.BlankPlane).FirstOrDefault(given => given is not null);
        Borrowed = Array.Find(borrowed, filter => (filter.FirstPlane ?? filter.LastPlane) is not null)?.OfPlanes;
    }

    /// <summary>The parts in order, which make up the stack.</summary>
    public Part[] Parts { get; }

    /// <summary>The contrast up to which a plane is left out.</summary>
    public double? Blank { get; }

    /// <summary>If the filters name planes of another stack, the depth of that.</summary>
    public int? Borrowed { get; }

    /// <summary>A filter at its strength in a plane, or between two. In another stack it has that of its middle.</summary>
    public Filter At(int index, double plane)
    {
        Filter filter = filters[index];
        (int first, int last) = (filter.FirstPlane ?? 0, filter.LastPlane ?? depth - 1);
        return filter.ForAllPlanes().Times(Math.Pow(filter.Growth ?? 1, IsPlaced(filter) ? (plane - first) / Math.Max(1, last - first) : 0.5));
    }

    private bool IsPlaced(Filter filter) => (filter.OfPlanes ?? depth) == depth;
}
