using MathNet.Numerics.Interpolation;

namespace Vsnr.Estimation;

/// <summary>The window of the periodograms: flat in the middle, so that stripes near a border still count.</summary>
internal static class Taper
{
    /// <summary>How many neighbouring frequencies the window, on both axes, merges into one observation.</summary>
    public const double Redundancy = 1.35;

    private const int Knots = 256;

    // FftSharp closes the window smoothly only where the share that falls is 1 over a whole number.
    private static readonly FftSharp.Windows.Tukey Shape = new(0.25);
    private static readonly (double Value, double Slope)[] Correlation = Correlate();

    /// <summary>The weights of <paramref name="count"/> samples, followed by zeros up to <paramref name="length"/>.</summary>
    public static float[] Weights(int count, int length)
    {
        double[] window = Shape.Create(count + 1);
        float[] weights = new float[length];
        for (int i = 0; i < count; i++)
        {
            weights[i] = (float)window[i + 1];
        }

        return weights;
    }

    /// <summary>The window's autocorrelation, from 1 at no lag to 0 at a lag of its whole length, 1.</summary>
    public static double Overlap(double lag)
    {
        double place = Math.Abs(lag) * Knots;
        if (place >= Knots)
        {
            return 0;
        }

        // Hermite's cubic between two knots.
        ((double from, double start), (double to, double end), double t) = (Correlation[(int)place], Correlation[(int)place + 1], place - (int)place);
        return from + t * (start + t * (3 * (to - from) - 2 * start - end + t * (start + end - 2 * (to - from))));
    }

    /// <summary>The autocorrelation at each knot, and the slope of its spline from knot to knot.</summary>
    private static (double Value, double Slope)[] Correlate()
    {
        double[] window = Shape.Create(Knots), sums = new double[Knots + 1];
        for (int lag = 0; lag < Knots; lag++)
        {
            for (int i = lag; i < Knots; i++)
            {
                sums[lag] += window[i] * window[i - lag];
            }
        }

        var spline = CubicSpline.InterpolateBoundariesSorted(
            [.. Enumerable.Range(0, Knots + 1).Select(i => (double)i / Knots)], [.. sums.Select(sum => sum / sums[0])],
            SplineBoundaryCondition.FirstDerivative, 0, SplineBoundaryCondition.FirstDerivative, 0);
        return [.. sums.Select((sum, i) => (sum / sums[0], spline.Differentiate((double)i / Knots) / Knots))];
    }
}
