namespace Vsnr.Estimation;

/// <summary>Straight edges that run along a family's stripes, and argue for a gentler solve.</summary>
/// <param name="Share">Their total length over the area.</param>
/// <param name="Length">Their typical length, as a Gabor's.</param>
/// <param name="Height">Their typical height.</param>
internal readonly record struct Edges(double Share, double Length, double Height);
