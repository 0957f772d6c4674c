using System.Numerics;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Signal;

/// <summary>
/// A problem whose signal is averaged over squares of pixels in each plane, which lifts wide stripes above the photon noise.
/// A bin counts if half of its pixels do.
/// </summary>
internal sealed class Binned : IDisposable
{
    private readonly Arena? arena;

    public Binned(Problem problem, int bin, Team team)
    {
        Problem = problem;
        if (bin == 1)
        {
            return;
        }

        Shape shape = ShapeOf(problem.Shape, bin);
        arena = Arena.AllocateImage(PixelType.Float64, shape, out Image pixels);

        // The bins hold pixels again, so that a level or a fraction means what it does without bins.
        Problem = new Problem(pixels, null, new Domain(problem.Domain.IsGain, 0));
        try
        {
            Bands.For(shape, team, (band, _) => Average(problem, bin, band, pixels));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Problem Problem { get; }

    public static Shape ShapeOf(Shape shape, int bin) => shape with { Width = (shape.Width + bin - 1) / bin, Height = (shape.Height + bin - 1) / bin };

    public void Dispose() => arena?.Dispose();

    private static void Average(Problem problem, int bin, Band band, Image pixels)
    {
        (int width, int height, _) = problem.Shape;
        RowReader reader = new(width);
        double[] signal = reader.NewRow(), sums = reader.NewRow(), counts = reader.NewRow(), means = new double[Lanes.RoundUp(pixels.Shape.Width, Lanes.Widest)];
        for (int row = band.First; row < band.First + band.Count; row++)
        {
            int rows = Math.Min(bin, height - row * bin);
            Array.Clear(sums);
            Array.Clear(counts);
            for (int y = row * bin; y < row * bin + rows; y++)
            {
                reader.ReadSignal(problem, band.Z, y, signal);
                Add(signal, sums);
                Add(reader.Counts, counts);
            }

            Means(sums.AsSpan(0, width), counts, bin, rows, means);
            foreach (ref Vector<double> mean in problem.Domain.IsGain ? RowReader.Vectors(means) : [])
            {
                mean = Elementary.Exp(mean);
            }

            pixels.WriteRow(band.Z, row, means);
        }
    }

    private static void Add(double[] row, double[] sums)
    {
        Span<Vector<double>> source = RowReader.Vectors(row), target = RowReader.Vectors(sums);
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += source[i];
        }
    }

    private static void Means(ReadOnlySpan<double> sums, double[] counts, int bin, int rows, double[] means)
    {
        // Pyramids halve, and most bins have all their pixels.
        for (int start = 0, i = 0; start < sums.Length; start += bin, i++)
        {
            if (bin == 2 && start + 1 < sums.Length && counts[start] + counts[start + 1] == 4)
            {
                means[i] = (sums[start] + sums[start + 1]) * 0.25;
                continue;
            }

            (double sum, double count, int end) = (0, 0, Math.Min(sums.Length, start + bin));
            for (int x = start; x < end; x++)
            {
                (sum, count) = (sum + sums[x], count + counts[x]);
            }

            means[i] = 2 * count < rows * (end - start) ? double.NaN : sum / count;
        }
    }
}
