using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Puts a strength into a filter's own weight.</summary>
internal static class Scaling
{
    /// <summary>The filter that does what this one does at a strength of <paramref name="factor"/>.</summary>
    public static Filter Scaled(this Filter filter, double factor) => filter switch
    {
        { Alpha: { } alpha } => filter with { Alpha = Statistics.Round(Math.Clamp(filter.Prior == Prior.LInf ? alpha * factor : alpha / factor, 1e-305, 1e305), 4) },
        _ => filter with { Level = filter.Level * factor },
    };
}
