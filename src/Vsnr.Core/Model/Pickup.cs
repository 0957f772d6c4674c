namespace Vsnr;

/// <summary>
/// Electrical pick-up in a scanned image: a wave along the scan lines, which run at the angle, with a phase that may be new in each.
/// What a plane has at that period beyond what it has at periods near it is removed, so a plane without it hardly changes.
/// Level 1 is the usual weight.
/// </summary>
public sealed record Pickup : StripeFilter
{
    /// <summary>Pick-up along the rows.</summary>
    public Pickup() => Angle = 0;

    /// <summary>The pixels from crest to crest along a line. A wave that is no sine takes a filter for each harmonic.</summary>
    public double Period { get; init; } = 10;

    internal override StripeFilter Resized(double along, double across) => this with { Period = along * Period };
}
