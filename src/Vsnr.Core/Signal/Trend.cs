namespace Vsnr.Signal;

/// <summary>The slow course of a series, by local linear regression (Cleveland, 1979).</summary>
internal static class Trend
{
    // A point counts a quarter if it is this many usual deviations off the line.
    private const double Outlier = 5;
    private const int Rounds = 4;

    /// <summary>The value at place 0 of points within a reach of it. Those further away count less, and so do those that lie far off.</summary>
    public static double Robust((int Place, double Value)[] points, int reach)
    {
        (double Place, double Value, double Weight)[] near = [.. points.Select(point => ((double)point.Place, point.Value, 1 - Math.Pow(point.Place / (reach + 1.0), 2)))];
        (double Place, double Value, double Weight)[] weighed = near;
        for (int round = 0; round < Rounds; round++)
        {
            (double middle, double next) = (At(weighed), At([.. weighed.Select(point => point with { Place = point.Place - 1 })]));
            double[] misses = [.. near.Select(point => point.Value - middle - point.Place * (next - middle))];
            double limit = Outlier * Statistics.Deviation(misses, 0);
            weighed = limit > 0 ? [.. near.Zip(misses, (point, miss) => point with { Weight = point.Weight / Math.Pow(1 + miss / limit * (miss / limit), 2) })] : weighed;
        }

        return At(weighed);
    }

    /// <summary>The value at place 0 of the straight line that fits the points by weighted least squares.</summary>
    public static double At((double Place, double Value, double Weight)[] points)
    {
        double all = points.Sum(point => point.Weight);
        double middle = points.Sum(point => point.Weight * point.Place) / all, mean = points.Sum(point => point.Weight * point.Value) / all;
        double spread = points.Sum(point => point.Weight * (point.Place - middle) * (point.Place - middle));
        return spread > 1e-9 * all ? mean - middle * points.Sum(point => point.Weight * (point.Place - middle) * (point.Value - mean)) / spread : mean;
    }
}
