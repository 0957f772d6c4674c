using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.LineSolvers;

/// <summary>
/// Follows a flat support from column to column, as under a probe microscope. Its height in each is the column's error, whereas in a sum
/// of <see cref="LineSteps"/> their own small errors add up, most of all at the rims of what lies on the support.
/// </summary>
/// <param name="Steps">From the support's height in each column to that in the next.</param>
/// <param name="Tilt">Its slope along the columns.</param>
internal sealed record FlatSupport(Steps Steps, double Tilt)
{
    private const int MostRows = 512;

    // The support is first sought in this many columns, and followed from the one that has most of it.
    private const int Starts = 32;

    // A pixel is on the support within this many deviations of the noise.
    private const double Band = 2.5;

    // Nine columns in ten have this share of their pixels on it.
    private const double LeastShare = 0.25;

    // The two halves of the columns agree on its heights: within this many times what the noise allows, as shading does not, and within
    // this share of the heights' spread, as a faint specimen under noise does not.
    private const double MisfitOverNoise = 6, MisfitOverSpread = 0.1;

    /// <summary>Null if the plane has no such support.</summary>
    /// <param name="values">The planes, NaN where they do not count.</param>
    /// <param name="z">Which of them.</param>
    /// <param name="guess">The steps that lead from one column's support to the next one's.</param>
    public static FlatSupport? Of(RealGrid values, int z, Steps guess)
    {
        (int width, int height, _) = values.Shape;
        int[] rows = [.. Enumerable.Range(0, Math.Min(height, MostRows)).Select(i => (int)((long)i * height / Math.Min(height, MostRows)))];
        double noise = Statistics.Deviation(LinesSolver.Rises(values, z, 1), 0) / Math.Sqrt(2), band = Band * noise;
        double[] rises = LinesSolver.Rises(values, z, height / 2);
        double tilt = Centre(rises, Densest(rises, 2 * band).Value, 2 * band).Value / Math.Max(1, height / 2);
        double[] Column(int x) => Array.ConvertAll(rows, y => values.Values(z, y)[x] - tilt * y);

        (int start, (double level, _)) = Enumerable.Range(0, Starts).Select(i => (int)((long)i * width / Starts))
            .Select(x => (X: x, Peak: Densest(Column(x), band))).MaxBy(each => each.Peak.Count);
        (double[] heights, double[] shares, double[] misfits) = (new double[width], new double[width], new double[width]);
        void Follow(int x, double expected)
        {
            double[] column = Column(x);
            (heights[x], int count) = Centre(column, expected, band);
            shares[x] = (double)count / rows.Length;
            misfits[x] = (Centre(column.AsSpan(..(rows.Length / 2)), heights[x], band).Value - Centre(column.AsSpan((rows.Length / 2)..), heights[x], band).Value) / 2;
        }

        Follow(start, level);
        for (int x = start + 1; x < width; x++)
        {
            Follow(x, heights[x - 1] + guess.Values[x - 1]);
        }

        for (int x = start - 1; x >= 0; x--)
        {
            Follow(x, heights[x + 1] - guess.Values[x]);
        }

        double[] untilted = [.. heights.Select((value, x) => value - (heights[^1] - heights[0]) * x / Math.Max(1, width - 1))];
        double spread = Statistics.Deviation(untilted, Statistics.Median(untilted)), misfit = Math.Sqrt(misfits.Average(each => each * each));
        return Statistics.Quantile(shares, 0.1) > LeastShare && misfit < Math.Min(MisfitOverNoise * noise / Math.Sqrt(rows.Length), MisfitOverSpread * spread)
            ? new(new Steps([.. heights.Skip(1).Zip(heights, (next, here) => next - here)], new double[width - 1]), tilt) : null;
    }

    /// <summary>The value that has most others within a distance, and their number.</summary>
    private static (double Value, int Count) Densest(double[] values, double distance)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        (double Value, int Count) best = default;
        for (int low = 0, high = 0; high < sorted.Length; high++)
        {
            for (; sorted[high] - sorted[low] > 2 * distance; low++)
            {
            }

            best = high - low >= best.Count ? (sorted[(low + high) / 2], high - low + 1) : best;
        }

        return best;
    }

    /// <summary>The mean of the values near a guess, and their number (mean shift). A few stray ones leave the guess as it is.</summary>
    private static (double Value, int Count) Centre(ReadOnlySpan<double> values, double guess, double distance)
    {
        int count = 0;
        for (int step = 0; step < 3; step++)
        {
            (double sum, count) = (0, 0);
            foreach (double value in values)
            {
                (sum, count) = Math.Abs(value - guess) < distance ? (sum + value, count + 1) : (sum, count);
            }

            guess = 20 * count > values.Length ? sum / count : guess;
        }

        return (guess, count);
    }
}
