using System.Runtime.InteropServices;
using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>
/// Maps the signal to the solver's floats, (signal - <see cref="Centre"/>) / <see cref="Unit"/>, so that neither the
/// unit nor the offset of the pixels costs precision, and a step size of about 1 suits any image.
/// </summary>
/// <param name="Centre">A median of the signal.</param>
/// <param name="Unit">A typical size of its nonzero gradients.</param>
internal readonly record struct PixelScale(double Centre, double Unit)
{
    private const int EnoughRows = 24;
    private const int EnoughGradients = 512;
    private const int SamplesPerRow = 64;

    /// <summary>Takes the scale from rows spread over the problem. Null if no two neighbours that count differ.</summary>
    public static PixelScale? Probe(Problem problem, bool volume, RowReader reader, Action poll)
    {
        (int width, int height, int depth) = problem.Shape;
        double[] here = reader.NewRow(), below = reader.NewRow(), behind = reader.NewRow();
        List<double> values = [], gradients = [];
        long rows = problem.Shape.Rows, stride = GoldenStride(rows);
        long row = rows / 2;
        for (long visited = 0; visited < rows && (visited < EnoughRows || gradients.Count < EnoughGradients); visited++, row = (row + stride) % rows)
        {
            poll();
            int z = (int)(row / height), y = (int)(row % height), skip = 0, sampleEvery = (width - 1) / SamplesPerRow + 1;
            Read(reader, problem, z, y, here);
            double[] nextRow = y + 1 < height ? Read(reader, problem, z, y + 1, below) : here;
            double[] nextPlane = volume && z + 1 < depth ? Read(reader, problem, z + 1, y, behind) : here;
            for (int x = 0; x < width; x++)
            {
                double right = here[Math.Min(x + 1, width - 1)];
                if (Step(here[x], right) + Step(here[x], nextRow[x]) + Step(here[x], nextPlane[x]) is var gradient and > 0 && skip-- == 0)
                {
                    values.Add(here[x]);
                    gradients.Add(gradient);
                    skip = sampleEvery - 1;
                }
            }
        }

        if (gradients.Count == 0)
        {
            return null;
        }

        Order.Sort(CollectionsMarshal.AsSpan(gradients));
        double ceiling = gradients[gradients.Count * 9 / 10];
        return new PixelScale(Order.Select(CollectionsMarshal.AsSpan(values), values.Count / 2).Value, gradients.Sum(gradient => Math.Min(gradient, ceiling) / gradients.Count));
    }

    /// <summary>Three quarters of a difference, which makes the sum over the axes about the gradient's length.</summary>
    private static double Step(double from, double to) =>
        Math.Abs(to / 4 - from / 4) is var quarter && quarter > 0 ? 3 * double.MinNative(quarter, 1e307) : 0;

    private static double[] Read(RowReader reader, Problem problem, int z, int y, double[] row)
    {
        reader.ReadSignalOrNaN(problem, z, y, row);
        return row;
    }

    /// <summary>A step that visits every row once, and spreads any first few of them evenly.</summary>
    private static long GoldenStride(long rows)
    {
        long stride = (long)(0.618 * rows) + 1;
        while (!System.Numerics.BigInteger.GreatestCommonDivisor(stride, rows).IsOne)
        {
            stride++;
        }

        return stride;
    }
}
