using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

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
    /// <param name="input">What it was removed from, with NaN where pixels do not count.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe Removed Of(RealGrid noise, RealGrid input)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<double> At(float* values) => Vector256.WidenLower(Vector128.Load(values).ToVector256Unsafe());

        (int width, int height, _) = noise.Shape;
        Vector256<double> counts = default, sum = default, squares = default, fourths = default, lagged = default, rises = default, changes = default;
        (double[] inRows, double[] inColumns) = (new double[height], new double[width + Vector256<double>.Count]);
        for (int y = Onset; y < height; y += 2)
        {
            float* row = noise.Row(y), before = noise.Row(y - Onset), pixels = input.Row(y), above = input.Row(y - Onset);
            Vector256<double> inRow = default;
            for (int x = 2; x < width; x += Vector256<double>.Count)
            {
                var counted = Vector256.AndNot(Vector256.LessThan(Vector256<double>.Indices, Vector256.Create((double)(width - x))), Vector256.IsNaN(At(pixels + x) + At(above + x)));
                Vector256<double> value = At(row + x) & counted, left = At(row + x - 1) & counted, step = value - left, was = (At(before + x) - At(before + x - 1)) & counted;
                Vector256<double> square = step * step, change = (step - was) * (step - was);
                (counts, sum, squares) = (counts + (Vector256<double>.One & counted), sum + value, squares + value * value);
                (fourths, lagged) = (fourths + square * square, lagged + step * (left - (At(row + x - 2) & counted)));
                (rises, changes) = (rises + change * (Vector256.Abs(step) - Vector256.Abs(was)), changes + change * Vector256.Abs(step - was));
                inRow += change;
                (Vector256.Create(inColumns, x) + square).CopyTo(inColumns, x);
            }

            inRows[y] = Sums.Across(inRow);
        }

        double steps = inColumns.Sum() + 1e-30, count = Sums.Across(counts) + 1e-9;
        return new Removed(
            Sums.Across(squares) / count - Math.Pow(Sums.Across(sum) / count, 2) + 1e-12, steps / count, Sums.Across(fourths) * count / (steps * steps),
            Sums.Across(lagged) / steps, Sums.Across(rises) / (Sums.Across(changes) + 1e-30),
            inRows.Max() / Statistics.Median(inRows.Where(change => change > 0).DefaultIfEmpty(1)), steps * steps / Statistics.Dot(inColumns, inColumns));
    }
}
