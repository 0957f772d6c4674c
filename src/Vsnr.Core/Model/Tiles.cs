namespace Vsnr;

/// <summary>
/// A mosaic: the shading that all its tiles share, and the steps in gain from one tile or strip to the next. Seams run at the angle, and
/// may be crossed by others. Their places and sizes are measured in each plane. Level 1 is the usual weight.
/// </summary>
public sealed record Tiles : StripeFilter
{
    /// <summary>The pixels from one seam to the next, or 0 if they are irregular and no shading repeats. If it is not set, it is found.</summary>
    public double? Period { get; init; }

    /// <summary>The same for the seams that cross those; infinity for strips, which have none. If it is not set, it is found.</summary>
    public double? PeriodAlong { get; init; }

    /// <summary>The pixels over which neighbouring tiles were blended; 0 if they meet in a sharp step. If it is not set, it is found.</summary>
    public double? Overlap { get; init; }

    internal override bool IsResolved => Level == 0 || (HasWeight && Period is not null && PeriodAlong is not null && Overlap is not null);

    internal override StripeFilter Resized(double along, double across) =>
        this with { Period = across * Period, PeriodAlong = along * PeriodAlong, Overlap = across * Overlap };
}
