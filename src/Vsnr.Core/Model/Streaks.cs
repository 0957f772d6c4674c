namespace Vsnr;

/// <summary>
/// Stripes of every width whose strength varies from place to place, such as the shadows that an embryo casts in a light sheet. Their
/// strength is measured in each plane, so a plane without them hardly changes. Level 1 is the usual weight.
/// </summary>
public sealed record Streaks : StripeFilter
{
    /// <summary>The standard deviation across the widest stripes, in pixels. If null, it is a twentieth of the image's shorter side, and at least 24.</summary>
    public double? Width { get; init; }

    internal override StripeFilter Resized(double along, double across) => this with { Width = across * Width };
}
