namespace Vsnr;

/// <summary>
/// Stripes: the kernel exp(-x'²/2·length² - y'²/2·width² - z'²/2·depth²) · cos(frequency·x'/length + phase),
/// centred on a pixel. With x the column, y the row and z the plane,
/// (x', y', z') = Rx(tilt_x) · Ry(tilt_y) · Rz(-angle) · (x, y, z), in pixels.
/// </summary>
public sealed record Gabor : StripeFilter
{
    /// <summary>The standard deviation along the stripe, in pixels. Infinity means whole scan lines.</summary>
    public double Length { get; init; } = 60;

    /// <summary>The standard deviation across the stripe, in pixels.</summary>
    public double Width { get; init; } = 1;

    /// <summary>The standard deviation along z, in planes; it may be infinite. Only volumes use it.</summary>
    public double Depth { get; init; } = 1;

    /// <summary>The radians of oscillation in one <see cref="Length"/>.</summary>
    public double Frequency { get; init; }

    /// <summary>The phase of the oscillation at the centre, in degrees.</summary>
    public double Phase { get; init; }

    /// <summary>A turn about the stripe's own axis, in degrees. Only volumes use it.</summary>
    public double TiltX { get; init; }

    /// <summary>A turn of the stripe out of the plane, in degrees. Only volumes use it.</summary>
    public double TiltY { get; init; }

    /// <summary>
    /// Whether the stripes are the same in every plane, so that neighbouring planes are solved together, in a stack too. Depth and tilts are
    /// not used then. α is that for a single plane, and is scaled to their number.
    /// </summary>
    public bool Shared { get; init; }

    /// <summary>
    /// Solves on a straightened copy in which this many pixels, or bins, are averaged along the stripes. That is many times quicker, and
    /// suits stripes that are far longer. Sizes stay in the image's pixels; the weight refers to the copy. A fraction is of the image itself, and turns this off.
    /// </summary>
    public int BinAlong { get; init; } = 1;

    internal override bool IsStationary => Fan == 0 && (BinAlong == 1 || Fraction is not null);

    internal override StripeFilter Unpooled() => this with { BinAlong = 1 };

    internal override StripeFilter Resized(double along, double across) => this with { Length = along * Length, Width = across * Width };
}
