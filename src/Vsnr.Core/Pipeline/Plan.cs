using Vsnr.Filters;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Solvers;

namespace Vsnr.Pipeline;

/// <summary>All that decides the <see cref="Workspace"/> of each pass: the shape of one problem, the filters' patterns and the threads.</summary>
internal sealed class Plan
{
    // Reading the system's memory figures would be a noticeable part of a small solve.
    private const long SmallBytes = 64 << 20;

    private readonly Options options;
    private readonly (Pass Pass, GridLayout? Layout)[] passes;

    public Plan(Shape shape, Options options, bool withComponents, int workers)
    {
        this.options = options;
        Shape = shape;
        WithComponents = withComponents;
        Workers = workers;
        passes = [.. Pass.Of(options, shape).Select(pass =>
            (pass, pass.IsSpectral ? new GridLayout(pass.Warp?.Straight ?? Binned.ShapeOf(shape, pass.Bin), pass.Options.Filters!, pass.Options) : null))];

        // The mask of the blanks takes a byte for each pixel, and so do the marks of lost lines.
        int masks = (NoiseModel.Of(options).Blanks == default ? 0 : 1) + (Filters.Any(filter => filter.Kind.Fills) ? 1 : 0);
        Bytes = (masks + sizeof(double) * Filters.Count(filter => filter.Kind.ComparesPlanes)) * shape.Count + Enumerable.Range(0, passes.Length).Sum(BytesOf);
    }

    public Shape Shape { get; }

    public bool WithComponents { get; }

    public int Workers { get; }

    /// <summary>The memory of one runner.</summary>
    public long Bytes { get; }

    public int Passes => passes.Length;

    public bool IsVolume => options.Volume;

    public IReadOnlyList<Filter> Filters => options.Filters!;

    /// <summary>The pixels that a pass's solver gets.</summary>
    public Shape ShapeOf(int pass) => passes[pass].Pass.Warp?.Straight ?? Binned.ShapeOf(Shape, passes[pass].Pass.Bin);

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

    public Arena Allocate(int pass, out Workspace workspace) => Allocate(arena => LayOut(pass, arena), out workspace);

    public Arena AllocateWarped(int pass, out WarpedRoom room) => Allocate(arena => LayOutWarped(pass, arena), out room);

    private static Filter Unweighted(Filter filter) => filter with { Alpha = null, Level = null, Fraction = filter.Fraction is null ? null : 1 };

    private Workspace LayOut(int pass, Arena arena) => new(passes[pass].Layout!, passes[pass].Pass.Options.Filters!, options.Model, WithComponents, Workers, arena);

    private WarpedRoom LayOutWarped(int pass, Arena arena) => new(passes[pass].Pass, WithComponents, Workers, arena);

    /// <summary>Bins take a double each. A pass that is binned, or not the last, takes one for each pixel of its enlarged rows too.</summary>
    private long BytesOf(int index)
    {
        Pass pass = passes[index].Pass;
        long bins = Binned.ShapeOf(Shape, pass.Bin).Count, parts = WithComponents ? pass.Indices.Length : 1;
        return (pass.IsSpectral ? Arena.Measure(arena => LayOut(index, arena)) : 0) + (pass.Warp is null ? 0 : Arena.Measure(arena => LayOutWarped(index, arena)))
            + sizeof(double) * bins * (pass.Bin > 1 ? 1 + pass.Bin * parts : index + 1 < passes.Length ? parts : 0);
    }

    private Arena Allocate<T>(Func<Arena, T> layout, out T result)
    {
        try
        {
            return Arena.Allocate(layout, out result);
        }
        catch (OutOfMemoryException)
        {
            throw Shortage("the system refused it");
        }
    }

    private InsufficientMemoryException Shortage(string reason)
    {
        string remedy = Shape.Depth > 1 && !IsVolume ? "set memory_limit or slab_depth, so that fewer planes are solved together"
            : Shape.Depth > 1
            ? "set memory_limit to an amount that is there to have it solved in slabs, lower slab_overlap, or turn volume off"
            : "allow more memory, or cut the image into tiles";
        return new($"solving {Shape} pixels needs {FreeMemory.Describe(Bytes)} of memory, but {reason}; {remedy}");
    }
}
