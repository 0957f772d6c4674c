namespace Vsnr;

/// <summary>
/// Sections that each have a brightness and a contrast of their own. Both are brought to the slow course of the sections around, which
/// stays. Level 1 removes all of the difference, and a lower level that share of it.
/// </summary>
public sealed record Flicker : Filter
{
    /// <summary>The sections on each side that a section is compared with.</summary>
    public int Sections { get; init; } = 8;

    internal override int Reach => Sections;

    internal override bool IsStationary => false;
}
