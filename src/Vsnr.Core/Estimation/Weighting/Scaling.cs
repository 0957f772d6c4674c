using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Puts a strength into a filter's own weight.</summary>
internal static class Scaling
{
    /// <summary>The filter that does what this one does at a strength of <paramref name="factor"/>.</summary>
    public static Filter Scaled(this Filter filter, double factor) => filter.Times(factor) switch
    {
        { Alpha: { } alpha } scaled => scaled with { Alpha = Statistics.Round(alpha, 4) },
        var scaled => scaled,
    };
}
