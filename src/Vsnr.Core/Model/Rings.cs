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

    /// <inheritdoc/>
    public override void Validate()
    {
        base.Validate();
        Require.That(Math.Abs(CenterX ?? 0) <= Limits.Side, "center_x", CenterX ?? 0, $"within {Limits.Side} of 0 (the column of the rings' centre)");
        Require.That(Math.Abs(CenterY ?? 0) <= Limits.Side, "center_y", CenterY ?? 0, $"within {Limits.Side} of 0 (the row of the rings' centre)");
        Require.That(Length > 0, "length", Length, "above 0 (degrees along a ring; infinity for whole rings)");
        Require.That(Width is > 0 and <= Limits.Side, "width", Width, $"above 0 and at most {Limits.Side} (pixels across a ring)");
        RequirePrior("rings", Prior.L2, Prior.L1);
    }
}
