namespace Vsnr;

/// <summary>
/// Whole lines that each have their own offset, or their own gain. The size of these errors is measured in each plane from the finest
/// detail across the lines. Whatever is far broader or stronger than that counts as the specimen, and stays. Level 1 is the usual weight.
/// </summary>
public sealed record Lines : StripeFilter
{
    /// <summary>The standard deviation of the Gaussian that blurs the errors from line to line, in pixels; 0 if they are independent.</summary>
    public double Width { get; init; }

    /// <summary>Whether to remove the lines' gains, and not their offsets. Two filters remove both.</summary>
    public bool Gain { get; init; }

    /// <summary>If the lines also wander as a random walk, the size of its steps over that of the independent errors.</summary>
    public double Drift { get; init; }

    /// <summary>If the errors repeat, as bars of any shape do, the pixels across the lines after which they do; else 0.</summary>
    public double Period { get; init; }

    internal override StripeFilter Resized(double along, double across) => this with { Width = across * Width, Period = across * Period };
}
