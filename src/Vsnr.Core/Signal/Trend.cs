namespace Vsnr.Signal;

/// <summary>The slow course of a series, by local linear regression (Cleveland, 1979).</summary>
internal static class Trend
{
    /// <summary>The value at place 0 of the straight line that fits the points by weighted least squares.</summary>
    public static double At((double Place, double Value, double Weight)[] points)
    {
        double all = points.Sum(point => point.Weight);
        double middle = points.Sum(point => point.Weight * point.Place) / all, mean = points.Sum(point => point.Weight * point.Value) / all;
        double spread = points.Sum(point => point.Weight * (point.Place - middle) * (point.Place - middle));
        return spread > 1e-9 * all ? mean - middle * points.Sum(point => point.Weight * (point.Place - middle) * (point.Value - mean)) / spread : mean;
    }
}
