namespace Vsnr;

/// <summary>Part of a volume: the planes [Start, Stop) are solved together, and [KeepStart, KeepStop) of them are kept.</summary>
/// <param name="Start">The first plane that is solved.</param>
/// <param name="Stop">One past the last.</param>
/// <param name="KeepStart">The first plane that is kept.</param>
/// <param name="KeepStop">One past the last.</param>
public readonly record struct Slab(int Start, int Stop, int KeepStart, int KeepStop);

/// <summary>How to solve a volume in parts.</summary>
/// <param name="Options">The options for each slab, with one weight for the whole volume.</param>
/// <param name="Slabs">The slabs, all equally deep, whose kept planes make up the volume.</param>
public sealed record SlabPlan(Options Options, IReadOnlyList<Slab> Slabs);
