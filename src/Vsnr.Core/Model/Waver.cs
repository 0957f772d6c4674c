namespace Vsnr;

/// <summary>
/// Rows or columns of a movie whose brightness wavers from frame to frame, too faintly to be seen in one. Each frame is compared with the
/// median of the frames around it, and loses only what runs right across it, so cells that flash keep their time course.
/// The angle is a multiple of 90. Level 1 is the usual weight.
/// </summary>
public sealed record Waver : StripeFilter
{
    /// <summary>Rows that waver.</summary>
    public Waver() => Angle = 0;

    /// <summary>The frames on each side that a frame is compared with.</summary>
    public int Frames { get; init; } = 10;

    /// <summary>If set, the lines' gains waver, on what the pixels hold above this value. Otherwise their offsets do.</summary>
    public double? Black { get; init; }

    internal override int Reach => Frames;

    internal override StripeFilter Resized(double along, double across) => this;
}
