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
    private readonly (Pass Pass, GridLayout Layout)[] passes;

    public Plan(Shape shape, Options options, bool withComponents, int workers)
    {
        this.options = options;
        Shape = shape;
        WithComponents = withComponents;
        Workers = workers;
        passes = [.. Pass.Of(options, shape.Depth).Select(pass => (pass, new GridLayout(Binned.ShapeOf(shape, pass.Bin), pass.Options.Filters!, pass.Options)))];

        // A mask takes a byte for each pixel. A binned pass takes a double for each bin, and for each pixel of its enlarged rows.
        Bytes = (NoiseModel.Of(options).Blanks == default ? 0 : shape.Count) + passes.Select((each, pass) =>
            Arena.Measure(arena => LayOut(pass, arena)) + (each.Pass.Bin == 1 ? 0
                : sizeof(double) * ShapeOf(pass).Count * (1 + each.Pass.Bin * (withComponents ? each.Pass.Indices.Length : 1)))).Sum();
    }

    public Shape Shape { get; }

    public bool WithComponents { get; }

    public int Workers { get; }

    /// <summary>The memory of one runner.</summary>
    public long Bytes { get; }

    public int Passes => passes.Length;

    public bool IsVolume => options.Volume;

    public IReadOnlyList<Filter> Filters => options.Filters!;

    public Shape ShapeOf(int pass) => Binned.ShapeOf(Shape, passes[pass].Pass.Bin);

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

    public Arena Allocate(int pass, out Workspace workspace)
    {
        try
        {
            return Arena.Allocate(arena => LayOut(pass, arena), out workspace);
        }
        catch (OutOfMemoryException)
        {
            throw Shortage("the system refused it");
        }
    }

    private static Filter Unweighted(Filter filter) => filter with { Alpha = null, Level = null, Fraction = filter.Fraction is null ? null : 1 };

    private Workspace LayOut(int pass, Arena arena) => new(passes[pass].Layout, passes[pass].Pass.Options.Filters!, options.Model, WithComponents, Workers, arena);

    private InsufficientMemoryException Shortage(string reason)
    {
        string remedy = Shape.Depth > 1 && !IsVolume ? "set memory_limit or slab_depth, so that fewer planes are solved together"
            : Shape.Depth > 1
            ? "set memory_limit to an amount that is there to have it solved in slabs, lower slab_overlap, or turn volume off"
            : "allow more memory, or cut the image into tiles";
        return new($"solving {Shape} pixels needs {FreeMemory.Describe(Bytes)} of memory, but {reason}; {remedy}");
    }
}
