namespace Vsnr;

/// <summary>
/// Stripes that start somewhere and fade: the kernel exp(-s / length) for s ≥ 0 along the stripe, times a Gaussian across it, under the
/// sparse prior. They run from where they start towards the angle, so 0 comes from the left and 180 from the right.
/// Level 1 is the usual weight, in any unit. Each plane is solved on its own.
/// </summary>
public sealed record Shadow : StripeFilter
{
    /// <summary>A shadow that runs down the columns.</summary>
    public Shadow() => Prior = Prior.L1;

    /// <summary>The pixels over which a stripe fades to 1/e. With infinity it lasts until something ends it.</summary>
    public double Length { get; init; } = 120;

    /// <summary>The standard deviation across the stripe, in pixels.</summary>
    public double Width { get; init; } = 0.7;

    /// <summary>
    /// Whether the stripes are scars: parts of one to three lines, with sharp sides. Each is then traced and taken off alone, whatever its
    /// length, width and sense, and no other pixel changes. A higher level finds fainter ones.
    /// </summary>
    public bool Sharp { get; init; }

    internal override StripeFilter Resized(double along, double across) => this with { Length = along * Length, Width = across * Width };
}
