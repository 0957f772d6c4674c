namespace Vsnr;

/// <summary>
/// Rows or columns that recorded nothing, and so hold one value along most of their length. They are left out of every other filter's
/// estimate, and then filled from the cleaned pixels around them and from the next frames. At level 1 a line is lost if three quarters
/// of it are, and a higher level finds shorter parts. The angle is a multiple of 90.
/// </summary>
public sealed record Dropouts : StripeFilter
{
    /// <summary>Lost rows.</summary>
    public Dropouts() => Angle = 0;

    /// <summary>
    /// Whether to fill, in place of whole lines, the pixels that the stripes pushed to <see cref="Filter.ClipLow"/> or
    /// <see cref="Filter.ClipHigh"/>. Those would be left as specks. Clipped areas that are more than three lines wide stay as they are.
    /// </summary>
    public bool Clipped { get; init; }

    internal override int Reach => Clipped ? 0 : 2;

    internal override StripeFilter Resized(double along, double across) => this;
}
