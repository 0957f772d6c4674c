namespace Vsnr;

/// <summary>The axes along which an image is reversed.</summary>
public enum Mirror
{
    /// <summary>Neither.</summary>
    None = 0,

    /// <summary>Left and right change places.</summary>
    X = 1,

    /// <summary>Top and bottom change places.</summary>
    Y = 2,

    /// <summary>Both.</summary>
    XY = 3,
}

/// <summary>
/// Stripes: the kernel exp(-x'²/2·length² - y'²/2·width² - z'²/2·depth²) · cos(frequency·x'/length + phase),
/// centred on a pixel. With x the column, y the row and z the plane,
/// (x', y', z') = Rx(tilt_x) · Ry(tilt_y) · Rz(-angle) · (x, y, z), in pixels.
/// </summary>
public sealed record Gabor : Filter
{
    /// <summary>The standard deviation along the stripe, in pixels. Infinity means whole scan lines.</summary>
    public double Length { get; init; } = 60;

    /// <summary>The standard deviation across the stripe, in pixels.</summary>
    public double Width { get; init; } = 1;

    /// <summary>The standard deviation along z, in planes; it may be infinite. Only volumes use it.</summary>
    public double Depth { get; init; } = 1;

    /// <summary>The direction of the stripes in degrees: 0 along rows, 90 along columns, clockwise on screen.</summary>
    public double Angle { get; init; } = 90;

    /// <summary>The radians of oscillation in one <see cref="Length"/>.</summary>
    public double Frequency { get; init; }

    /// <summary>The phase of the oscillation at the centre, in degrees.</summary>
    public double Phase { get; init; }

    /// <summary>A turn about the stripe's own axis, in degrees. Only volumes use it.</summary>
    public double TiltX { get; init; }

    /// <summary>A turn of the stripe out of the plane, in degrees. Only volumes use it.</summary>
    public double TiltY { get; init; }

    /// <summary>
    /// Solves on the means of squares of this many pixels a side, which lifts wide stripes above the photon noise, and enlarges only
    /// the noise. Length and width stay in the image's pixels; the weight refers to the binned image. Coarser bins go first.
    /// </summary>
    public int Bin { get; init; } = 1;

    /// <summary>
    /// Whether the stripes are the same in every plane, so that neighbouring planes are solved together, in a stack too. Depth and tilts are
    /// not used then. α is that for a single plane, and is scaled to their number.
    /// </summary>
    public bool Shared { get; init; }

    /// <summary>
    /// Solves on a mirrored view of the image; the angle stays the image's own. Total variation compares a pixel with its neighbours to
    /// the right and below, so the view matters a little. Detection picks it by the image's content, which makes the result the same
    /// whichever way the image was saved. It holds for all filters of a call.
    /// </summary>
    public Mirror Mirror { get; init; }

    /// <summary>The same pattern in a mirrored image.</summary>
    internal Gabor Mirrored(Mirror mirror) => mirror switch
    {
        Mirror.X => this with { Angle = 180 - Angle, TiltX = -TiltX },
        Mirror.Y => this with { Angle = -Angle, TiltX = -TiltX },
        Mirror.XY => this with { Angle = Angle + 180 },
        _ => this,
    };

    /// <inheritdoc/>
    public override void Validate()
    {
        base.Validate();
        Require.That(Length > 0, "length", Length, "above 0 (pixels along the stripe; infinity for whole lines)");
        Require.That(Width > 0, "width", Width, "above 0 (pixels across the stripe)");
        Require.That(Depth > 0, "depth", Depth, "above 0 (planes that a stripe spans)");
        Require.Finite("angle", Angle, "degrees; 0 along rows, 90 along columns");
        Require.Finite("frequency", Frequency, "radians in one length");
        Require.Finite("phase", Phase, "degrees");
        Require.Finite("tilt_x", TiltX, "degrees");
        Require.Finite("tilt_y", TiltY, "degrees");
        Require.That(Bin is >= 1 and <= Limits.Bin, "bin", Bin, $"from 1 to {Limits.Bin} (pixels along each side of a bin)");
        Require.Named("mirror", Mirror);
    }
}
