namespace Vsnr;

/// <summary>What happens at the edges of the image.</summary>
public enum Boundary
{
    /// <summary>Opposite edges have nothing to do with each other.</summary>
    Open = 0,

    /// <summary>Image and noise wrap around, as in the paper and in other VSNR tools.</summary>
    Periodic = 1,
}

/// <summary>What is assumed of the clean image.</summary>
public enum Model
{
    /// <summary>Total variation, ‖∇u‖₁, which keeps edges.</summary>
    TV = 0,

    /// <summary>½ ‖∇u‖², the linear model of the older plugins.</summary>
    H1 = 1,
}

/// <summary>The size of a voxel along each axis, in any one unit. Only the ratios matter.</summary>
/// <param name="X">Along a row.</param>
/// <param name="Y">From row to row.</param>
/// <param name="Z">From plane to plane.</param>
public readonly record struct Spacing(double X, double Y, double Z);

/// <summary>Everything that decides a result. The defaults find the stripes and remove them.</summary>
public sealed record Options
{
    private readonly bool? multiplicative;
    private readonly double? offset;

    /// <summary>What took the picture. Detection then looks only for that instrument's noise, and needs less evidence of it.</summary>
    public Instrument Instrument { get; init; }

    /// <summary>The patterns to remove. Null has them detected; an empty list removes nothing.</summary>
    public IReadOnlyList<Filter>? Filters { get; init; }

    /// <summary>Scales every filter's weight: above 1 removes more, and 0 removes nothing.</summary>
    public double Strength { get; init; } = 1;

    /// <summary>Whether the planes are one 3D problem; otherwise each is solved on its own.</summary>
    public bool Volume { get; init; }

    /// <summary>The size of a voxel. Each difference is divided by the spacing on its axis, relative to the smallest.</summary>
    public Spacing Spacing { get; init; } = new(1, 1, 1);

    /// <summary>What happens at the edges.</summary>
    public Boundary Boundary { get; init; }

    /// <summary>
    /// Whether the noise is a gain, to be found on the logarithm. Pixels at or below zero say nothing about a
    /// gain: they are left out of the estimate, then divided by the gain like the others.
    /// Until it is set it reads false, and <see cref="AutoMultiplicative"/> holds.
    /// </summary>
    public bool Multiplicative { get => multiplicative ?? false; init => multiplicative = value; }

    /// <summary>Whether detection decides between a gain and an added noise, as it does until <see cref="Multiplicative"/> is set.</summary>
    public bool AutoMultiplicative { get => multiplicative is null; init => multiplicative = value ? null : Multiplicative; }

    /// <summary>What is assumed of the clean image.</summary>
    public Model Model { get; init; }

    /// <summary>Added to every pixel first, and taken off at the end: minus a camera's dark level, say.</summary>
    public double Offset { get => offset ?? 0; init => offset = value; }

    /// <summary>Whether detection finds a gain's dark level, as it does until <see cref="Offset"/> is set.</summary>
    public bool AutoOffset { get => offset is null; init => offset = value ? null : Offset; }

    /// <summary>Whether the noise is shifted (scaled, if multiplicative) so that the image keeps its mean.</summary>
    public bool KeepMean { get; init; } = true;

    /// <summary>About the relative error of the removed noise at which to stop; 0 runs exactly <see cref="MaxIterations"/>.</summary>
    public double Tolerance { get; init; } = 0.01;

    /// <summary>The most iterations for one plane or volume.</summary>
    public int MaxIterations { get; init; } = 1000;

    /// <summary>The threads to use; 0 means one for each processor. The result does not depend on it.</summary>
    public int Threads { get; init; }

    /// <summary>
    /// The most working memory, in bytes; 0 means what the machine has free. A volume that needs more than
    /// a limit given here is solved in overlapping slabs.
    /// </summary>
    public long MemoryLimit { get; init; }

    /// <summary>The planes that each slab of a volume contributes; 0 leaves it to <see cref="MemoryLimit"/>.</summary>
    public int SlabDepth { get; init; }

    /// <summary>The extra planes that a slab sees on each side; null takes them from the filters.</summary>
    public int? SlabOverlap { get; init; }

    /// <summary>Whether anything is left to detect: the filters, or a weight or centre of one. If not, no call looks at the image to choose.</summary>
    public bool NeedsDetection => AsAsked().Filters?.Any(filter => !filter.IsResolved) ?? true;

    /// <summary>Whether the values of a call's mask are <see cref="Mark"/>s. Otherwise every value but 0 is an ordinary pixel. Settings files do not hold it.</summary>
    public bool Marks { get; init; }

    /// <summary>Whether a plane's result depends on other planes.</summary>
    internal bool JoinsPlanes => SolvesTogether || Reach > 0;

    /// <summary>Whether planes are solved together: as a volume, or because they share their stripes.</summary>
    internal bool SolvesTogether => Volume || (Filters?.Any(filter => filter.Kind.SharesPlanes(filter)) ?? false);

    /// <summary>The planes on each side that the filters look at.</summary>
    internal int Reach => Filters?.Select(filter => filter.Reach).DefaultIfEmpty().Max() ?? 0;

    /// <summary>These options, without the filters' gain if they say that the noise is added.</summary>
    internal Options AsAsked() => this is { AutoMultiplicative: false, Multiplicative: false, Filters: { } filters } && filters.Any(filter => filter.Dark is not null)
        ? this with { Filters = [.. filters.Select(filter => filter.WithoutGain())] }
        : this;

    /// <summary>What the differences along x, y and z are multiplied by: the smallest spacing over their own. 0 for z in a plane.</summary>
    internal double[] DifferenceWeights()
    {
        double[] sizes = [Spacing.X, Spacing.Y, Volume ? Spacing.Z : double.PositiveInfinity];
        return [.. sizes.Select(size => sizes.Min() / size)];
    }

    /// <summary>Throws <see cref="ArgumentException"/> if an option or a filter is out of range.</summary>
    public void Validate()
    {
        Require.That(double.IsFinite(Strength) && Strength >= 0, "strength", Strength, "a finite number, 0 or above (1 is the usual amount)");
        Require.Positive("spacing_x", Spacing.X, "the size of a voxel");
        Require.Positive("spacing_y", Spacing.Y, "the size of a voxel");
        Require.Positive("spacing_z", Spacing.Z, "the size of a voxel");
        Require.Named("instrument", Instrument);
        Require.Named("boundary", Boundary);
        Require.Named("model", Model);
        Require.Finite("offset", Offset, "added to every pixel");
        Require.That(Tolerance is >= 0 and < 1, "tolerance", Tolerance, "0 or above and below 1 (the relative error of the noise)");
        Require.That(MaxIterations >= 1, "max_iterations", MaxIterations, "at least 1");
        Require.That(Threads is >= 0 and <= Limits.Threads, "threads", Threads, $"from 1 to {Limits.Threads}, or 0 for one a processor");
        Require.That(MemoryLimit >= 0, "memory_limit", MemoryLimit, "a number of bytes, or 0 for what is free");
        Require.That(SlabDepth >= 0, "slab_depth", SlabDepth, "a number of planes, or 0 to leave it to memory_limit");
        Require.That((SlabOverlap ?? 0) >= 0, "slab_overlap", SlabOverlap ?? 0, "a number of planes, 0 or above");
        Require.That((Filters?.Count ?? 0) <= Limits.Filters, "the number of filters", Filters?.Count ?? 0, $"at most {Limits.Filters}");
        foreach (Filter? filter in Filters ?? [])
        {
            (filter ?? throw new ArgumentException("a filter is null; leave it out of the list")).Validate();
        }
    }
}
