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

/// <summary>A filter for noise that runs along straight lines.</summary>
public abstract record StripeFilter : Filter
{
    private protected StripeFilter()
    {
    }

    /// <summary>The direction of the stripes in degrees: 0 along rows, 90 along columns, clockwise on screen.</summary>
    public double Angle { get; init; } = 90;

    /// <summary>
    /// The degrees by which the stripes turn from the middle of the image to its side. Above 0 they spread as they run towards
    /// <see cref="Angle"/>, and below 0 they converge. The noise is found on a straightened copy, to which the weight refers.
    /// </summary>
    public double Fan { get; init; }

    /// <summary>
    /// Solves on the means of squares of this many pixels a side, which lifts wide stripes above the photon noise, and enlarges only
    /// the noise. Sizes stay in the image's pixels; the weight refers to the binned image. Coarser bins go first.
    /// </summary>
    public int Bin { get; init; } = 1;

    /// <summary>
    /// Solves on a mirrored view of the image; the angle stays the image's own. Total variation compares a pixel with its neighbours to
    /// the right and below, so the view matters a little. Detection picks it by the image's content, which makes the result the same
    /// whichever way the image was saved. It holds for all filters of a call.
    /// </summary>
    public Mirror Mirror { get; init; }

    internal override bool IsStationary => false;

    /// <summary>A direction in a mirrored image.</summary>
    internal static double Mirrored(double angle, Mirror mirror) =>
        mirror switch { Mirror.X => 180 - angle, Mirror.Y => -angle, Mirror.XY => angle + 180, _ => angle };

    /// <summary>The same pattern with its sizes along and across the stripes multiplied.</summary>
    internal abstract StripeFilter Resized(double along, double across);

    /// <summary>The same filter, solved on single lines.</summary>
    internal virtual StripeFilter Unpooled() => this;
}
