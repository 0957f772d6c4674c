using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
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
            var scratch = new Scratch?[team.Size];
            Bands.For(shape, team, (band, worker) => Average(problem, bin, band, pixels, scratch[worker] ??= new Scratch(new RowReader(problem.Shape.Width))));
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

    private static void Average(Problem problem, int bin, Band band, Image pixels, Scratch scratch)
    {
        (int width, int height, _) = problem.Shape;
        (double[] signal, double[] sums, double[] counts) = (scratch.Signal, scratch.Sums, scratch.Counts);
        double[] means = new double[Lanes.RoundUp(pixels.Shape.Width, Lanes.Widest)];
        for (int row = band.First; row < band.First + band.Count; row++)
        {
            int rows = Math.Min(bin, height - row * bin);
            if (bin == 2 && rows == 2 && Avx2.IsSupported)
            {
                scratch.Reader.ReadSignalOrNaN(problem, band.Z, 2 * row, sums);
                scratch.Reader.ReadSignalOrNaN(problem, band.Z, 2 * row + 1, signal);
                Halve(sums, signal, width, means);
            }
            else
            {
                for (int y = row * bin; y < row * bin + rows; y++)
                {
                    scratch.Reader.ReadSignalOrNaN(problem, band.Z, y, signal);
                    Add(signal, sums, counts, first: y == row * bin);
                }

                Means(sums.AsSpan(0, width), counts, bin, rows, means);
            }

            foreach (ref Vector<double> mean in problem.Domain.IsGain ? RowReader.Vectors(means) : [])
            {
                mean = Elementary.Exp(mean);
            }

            pixels.WriteRow(band.Z, row, means);
        }
    }

    /// <summary>What <see cref="Add"/> and <see cref="Means"/> make of two rows, in one pass. Pyramids do little else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Halve(double[] upper, double[] lower, int width, double[] means)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static (Vector256<double> Sum, Vector256<double> Count) Down(Vector256<double> a, Vector256<double> b) => (
            Vector256.AndNot(a, Vector256.IsNaN(a)) + Vector256.AndNot(b, Vector256.IsNaN(b)),
            Vector256.AndNot(Vector256<double>.One, Vector256.IsNaN(a)) + Vector256.AndNot(Vector256<double>.One, Vector256.IsNaN(b)));

        fixed (double* above = upper, below = lower, target = means)
        {
            for (int x = 0; x < width; x += 8)
            {
                var left = Down(Vector256.Load(above + x), Vector256.Load(below + x));
                var right = Down(Vector256.Load(above + x + 4), Vector256.Load(below + x + 4));

                // The pairs come out in the order 0, 2, 1, 3. The last bin of an odd row has one column, and needs one pixel.
                Vector256<double> sum = Avx.HorizontalAdd(left.Sum, right.Sum), count = Avx.HorizontalAdd(left.Count, right.Count);
                Vector256<double> needed = Vector256.MinNative(Vector256.Create(2.0), Vector256.Create((double)(width - x)) - Vector256.Create(0.0, 4, 2, 6));
                Avx2.Permute4x64((sum / count) | Vector256.LessThan(count, needed), 0b11011000).Store(target + x / 2);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(double[] row, double[] sums, double[] counts, bool first)
    {
        Span<Vector<double>> source = RowReader.Vectors(row), target = RowReader.Vectors(sums), counted = RowReader.Vectors(counts);
        for (int i = 0; i < source.Length; i++)
        {
            Vector<double> missing = Vector.IsNaN(source[i]);
            target[i] = (first ? default : target[i]) + Vector.AndNot(source[i], missing);
            counted[i] = (first ? default : counted[i]) + Vector.AndNot(Vector<double>.One, missing);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Means(ReadOnlySpan<double> sums, double[] counts, int bin, int rows, double[] means)
    {
        for (int start = 0, i = 0; start < sums.Length; start += bin, i++)
        {
            (double sum, double count, int end) = (0, 0, Math.Min(sums.Length, start + bin));
            for (int x = start; x < end; x++)
            {
                (sum, count) = (sum + sums[x], count + counts[x]);
            }

            means[i] = 2 * count < rows * (end - start) ? double.NaN : sum / count;
        }
    }

    private sealed class Scratch(RowReader reader)
    {
        public RowReader Reader => reader;

        public double[] Signal { get; } = reader.NewRow();

        public double[] Sums { get; } = reader.NewRow();

        public double[] Counts { get; } = reader.NewRow();
    }
}
