using Vsnr.Filters;
using Vsnr.Memory;
using Vsnr.Solvers;

namespace Vsnr.Pipeline;

/// <summary>All that decides a <see cref="Workspace"/>: the shape of one problem, the filters' patterns and the threads.</summary>
internal sealed class Plan
{
    // Reading the system's memory figures would be a noticeable part of a small solve.
    private const long SmallBytes = 64 << 20;

    private readonly Options options;
    private readonly GridLayout layout;

    public Plan(Shape shape, Options options, bool withComponents, int workers)
    {
        this.options = options;
        Shape = shape;
        WithComponents = withComponents;
        Workers = workers;
        layout = new GridLayout(shape, Filters, options);
        Bytes = Arena.Measure(LayOut);
    }

    public Shape Shape { get; }

    public bool WithComponents { get; }

    public int Workers { get; }

    /// <summary>The memory of one workspace.</summary>
    public long Bytes { get; }

    private IReadOnlyList<Filter> Filters => options.Filters!;

    /// <summary>Whether this plan's workspace serves these filters too, whatever their weights.</summary>
    public bool Serves(Shape shape, IReadOnlyList<Filter> filters, bool withComponents) =>
        shape == Shape && withComponents == WithComponents && filters.Select(Unweighted).SequenceEqual(Filters.Select(Unweighted));

    /// <summary>The bytes that may be used, by a caller who would like this many workspaces.</summary>
    public long Room(int wanted) =>
        Math.Min(options.MemoryLimit > 0 ? options.MemoryLimit : long.MaxValue, Bytes * wanted > SmallBytes ? FreeMemory.Bytes() : long.MaxValue);

    /// <summary>Throws <see cref="InsufficientMemoryException"/> unless one workspace fits the <see cref="Room"/>.</summary>
    public void Require(long room)
    {
        if (Bytes > room)
        {
            string amount = FreeMemory.Describe(room);
            throw Shortage(room == options.MemoryLimit ? $"memory_limit is {amount}" : $"only {amount} is free");
        }
    }

    public Arena Allocate(out Workspace workspace)
    {
        try
        {
            return Arena.Allocate(Bytes, LayOut, out workspace);
        }
        catch (OutOfMemoryException)
        {
            throw Shortage("the system refused it");
        }
    }

    private static Filter Unweighted(Filter filter) => filter with { Alpha = null, Level = null, Fraction = filter.Fraction is null ? null : 1 };

    private Workspace LayOut(Arena arena) => new(layout, Filters, options.Model, WithComponents, Workers, arena);

    private InsufficientMemoryException Shortage(string reason)
    {
        string remedy = Shape.Depth > 1
            ? "set memory_limit to an amount that is there to have it solved in slabs, lower slab_overlap, or turn volume off"
            : "allow more memory, or cut the image into tiles";
        return new($"solving {Shape} pixels needs {FreeMemory.Describe(Bytes)} of memory, but {reason}; {remedy}");
    }
}
