using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>The statistics of stripes down the columns that a trial removed. A step is the difference of two neighbouring columns.</summary>
/// <param name="Variance">Of the values.</param>
/// <param name="StepVariance">Of the steps.</param>
/// <param name="Kurtosis">Of the steps; 3 for Gaussian noise.</param>
/// <param name="Correlation">Of neighbouring steps.</param>
/// <param name="Abruptness">1 if the stripes' large changes are all onsets, and -1 if they are all ends.</param>
/// <param name="Seam">The most that the stripes change in any row, over what they do in a usual one.</param>
/// <param name="Columns">The number of columns that share the steps' energy (the participation ratio).</param>
internal readonly record struct Removed(double Variance, double StepVariance, double Kurtosis, double Correlation, double Abruptness, double Seam, double Columns)
{
    // A change is judged over this many rows.
    private const int Onset = 8;

    /// <summary>That of Gaussian stripes whose steps are correlated so.</summary>
    public double Width
    {
        get
        {
            static double Expected(double near) => (2 * near - 1 - Math.Pow(near, 4)) / (2 - 2 * near);

            double correlation = Correlation;
            return Enumerable.Range(1, 30).Select(tenths => tenths / 10.0).MinBy(width => Math.Abs(Expected(Math.Exp(-1 / (4 * width * width))) - correlation));
        }
    }

    /// <summary>The variance over what stripes with such steps have. Edges of the specimen that run along them raise it.</summary>
    public double Breadth => new Scale(1, Width, Variance).StepVariance / StepVariance;

    /// <param name="noise">One plane.</param>
    /// <param name="counts">Whether the pixel in a column and a row counts.</param>
    public static Removed Of(RealGrid noise, Func<int, int, bool> counts)
    {
        (int width, int height, _) = noise.Shape;
        (double count, double sum, double squares, double fourths, double lagged, double rises, double changes) = (1e-9, 0, 0, 0, 0, 0, 1e-30);
        (double[] inRows, double[] inColumns) = (new double[height], new double[width]);
        for (int y = Onset; y < height; y += 2)
        {
            Span<float> row = noise.Values(0, y), before = noise.Values(0, y - Onset);
            for (int x = 2; x < width; x++)
            {
                if (counts(x, y) && counts(x, y - Onset))
                {
                    (double step, double was) = (row[x] - row[x - 1], before[x] - before[x - 1]);
                    double square = step * step, change = (step - was) * (step - was);
                    (count, sum, squares) = (count + 1, sum + row[x], squares + row[x] * row[x]);
                    (fourths, lagged) = (fourths + square * square, lagged + step * (row[x - 1] - row[x - 2]));
                    (rises, changes) = (rises + change * (Math.Abs(step) - Math.Abs(was)), changes + change * Math.Abs(step - was));
                    (inRows[y], inColumns[x]) = (inRows[y] + change, inColumns[x] + square);
                }
            }
        }

        double steps = inColumns.Sum() + 1e-30;
        return new Removed(
            squares / count - Math.Pow(sum / count, 2) + 1e-12, steps / count, fourths * count / (steps * steps), lagged / steps, rises / changes,
            inRows.Max() / Statistics.Median(inRows.Where(change => change > 0).DefaultIfEmpty(1)), steps * steps / Statistics.Dot(inColumns, inColumns));
    }
}
