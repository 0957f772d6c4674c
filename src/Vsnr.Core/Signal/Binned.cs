using System.Numerics;
using Vsnr.Execution;
using Vsnr.Memory;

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
        arena = Arena.AllocateImage<double>(PixelType.Float64, shape, out Image pixels);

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
        double[] signal = reader.NewRow(), sums = reader.NewRow(), counts = reader.NewRow(), means = new double[pixels.Shape.Width];
        for (int row = band.First; row < band.First + band.Count; row++)
        {
            int rows = Math.Min(bin, height - row * bin);
            Array.Clear(sums);
            Array.Clear(counts);
            for (int y = row * bin; y < row * bin + rows; y++)
            {
                reader.ReadSignal(problem, band.Z, y, signal);
                for (int x = 0; x < sums.Length; x += Vector<double>.Count)
                {
                    (new Vector<double>(sums, x) + new Vector<double>(signal, x)).CopyTo(sums, x);
                    (new Vector<double>(counts, x) + new Vector<double>(reader.Counts, x)).CopyTo(counts, x);
                }
            }

            for (int i = 0; i < means.Length; i++)
            {
                (double sum, double count, int end) = (0, 0, Math.Min(width, (i + 1) * bin));
                for (int x = i * bin; x < end; x++)
                {
                    (sum, count) = (sum + sums[x], count + counts[x]);
                }

                means[i] = 2 * count < rows * (end - i * bin) ? double.NaN : problem.Domain.IsGain ? Math.Exp(sum / count) : sum / count;
            }

            pixels.WriteRow(band.Z, row, means);
        }
    }
}
