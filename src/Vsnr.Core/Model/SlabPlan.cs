namespace Vsnr;

/// <summary>Part of a volume: the planes [Start, Stop) are solved together, and [KeepStart, KeepStop) of them are kept.</summary>
/// <param name="Start">The first plane that is solved.</param>
/// <param name="Stop">One past the last.</param>
/// <param name="KeepStart">The first plane that is kept.</param>
/// <param name="KeepStop">One past the last.</param>
public readonly record struct Slab(int Start, int Stop, int KeepStart, int KeepStop)
{
    internal bool Keeps(int plane) => plane >= KeepStart && plane < KeepStop;
}

/// <summary>Where the planes that a caller holds lie in their stack.</summary>
/// <param name="Depth">The planes of the whole stack.</param>
/// <param name="Start">The first that is held.</param>
/// <param name="KeepStart">The first whose result is wanted. Those outside are only looked at, and come back unchanged.</param>
/// <param name="KeepStop">One past the last.</param>
public readonly record struct Place(int Depth, int Start, int KeepStart, int KeepStop)
{
    /// <summary>The slab of so many planes that starts here.</summary>
    /// <exception cref="ArgumentException">They do not fit.</exception>
    internal Slab Holding(int planes)
    {
        Require.That(Start >= 0 && Start <= Depth - planes, "the first plane's place", Start, $"such that {planes} planes fit in a stack of {Depth}");
        Require.That(KeepStart >= Start && KeepStart < Start + planes, "keep_start", KeepStart, $"one of the planes that are passed, from {Start} to {Start + planes - 1}");
        Require.That(KeepStop > KeepStart && KeepStop <= Start + planes, "keep_stop", KeepStop, $"from {KeepStart + 1} to {Start + planes}");
        return new Slab(Start, Start + planes, KeepStart, KeepStop);
    }
}

/// <summary>How to solve a volume in parts.</summary>
/// <param name="Options">The options for each slab, with one weight for the whole volume.</param>
/// <param name="Slabs">The slabs, all equally deep, whose kept planes make up the volume.</param>
public sealed record SlabPlan(Options Options, IReadOnlyList<Slab> Slabs);
