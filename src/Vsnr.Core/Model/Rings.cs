namespace Vsnr;

/// <summary>
/// Rings and arcs around one centre, as in a reconstructed slice. They are found in polar coordinates, to which the weight refers, and only
/// the noise is resampled back. The l2 prior suits many faint rings, and l1 a few arcs that start and stop.
/// </summary>
public sealed record Rings : Filter
{
    /// <summary>The column of the centre, with 0 in the middle of the first pixel. Null has it found, once for all planes.</summary>
    public double? CenterX { get; init; }

    /// <summary>The row of the centre.</summary>
    public double? CenterY { get; init; }

    /// <summary>The degrees along a ring over which its strength changes. Infinity means whole rings, or under l1 arcs of even strength.</summary>
    public double Length { get; init; } = double.PositiveInfinity;

    /// <summary>The standard deviation across a ring, in pixels.</summary>
    public double Width { get; init; } = 0.7;

    internal override bool IsStationary => false;

    internal override bool IsResolved => HasWeight && CenterX is not null && CenterY is not null;
}
