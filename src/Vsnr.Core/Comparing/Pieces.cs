using System.Runtime.CompilerServices;
using Vsnr.Signal;

namespace Vsnr.Comparing;

/// <summary>The means of short pieces of some rows of a plane's signal, by which planes are compared. They are NaN where a piece is flat, as padding is, or has a pixel that does not count.</summary>
internal sealed class Pieces
{
    private const int Length = 8, MostRows = 64;

    private readonly double[] means;

    public Pieces(Problem planes, int z)
    {
        (int width, int height, _) = planes.Shape;
        RowReader reader = new(width);
        double[] row = reader.NewRow();
        (int rows, int count) = (Math.Min(height, MostRows), width / Length);
        means = new double[rows * count];
        for (int i = 0; i < rows; i++)
        {
            reader.ReadSignalOrNaN(planes, z, (int)((2L * i + 1) * height / (2 * rows)), row);
            Average(row, Length, means.AsSpan(i * count, count));
        }
    }

    /// <summary>The means of a row's pieces of some length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Average(ReadOnlySpan<double> row, int length, Span<double> means)
    {
        for (int i = 0; i < means.Length; i++)
        {
            ReadOnlySpan<double> piece = row.Slice(i * length, length);
            double sum = 0;
            foreach (double value in piece)
            {
                sum += value;
            }

            means[i] = length > 1 && piece[0] == piece[^1] && !piece.ContainsAnyExcept(piece[0]) ? double.NaN : sum / length;
        }
    }

    /// <summary>The moments of these pieces and another plane's, where both have them.</summary>
    public Moments Against(Pieces other) => Moments.Of(means, other.means);

    /// <summary>The correlation of the two planes' detail, which is the steps from piece to piece. It is 0 if they have none.</summary>
    public double Likeness(Pieces other) => Moments.Of(Steps(), other.Steps()).Correlation;

    private double[] Steps() => [.. means.Zip(means.Skip(1), (a, b) => b - a)];
}

/// <summary>The means, variances and covariance of two series, where neither is NaN.</summary>
internal readonly record struct Moments(double MeanA, double MeanB, double VarianceA, double VarianceB, double Covariance)
{
    public double Correlation => Covariance / Math.Sqrt(VarianceA) / Math.Sqrt(VarianceB) is var value && double.IsFinite(value) ? value : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Moments Of(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double count = 0, meanA = 0, meanB = 0, aa = 0, bb = 0, ab = 0;
        for (int i = 0; i < a.Length; i++)
        {
            (count, meanA, meanB) = double.IsNaN(a[i] + b[i]) ? (count, meanA, meanB) : (count + 1, meanA + a[i], meanB + b[i]);
        }

        (meanA, meanB) = (meanA / count, meanB / count);
        for (int i = 0; i < a.Length; i++)
        {
            (double x, double y) = double.IsNaN(a[i] + b[i]) ? (0, 0) : (a[i] - meanA, b[i] - meanB);
            (aa, bb, ab) = (aa + x * x, bb + y * y, ab + x * y);
        }

        return new(meanA, meanB, aa / count, bb / count, ab / count);
    }
}
