using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.LineSolvers;

/// <summary>
/// The weights of the <see cref="ShadowSolver"/>, taken from its result so far as in reweighted l1 (Candès, Wakin and Boyd, 2008).
/// Total variation counts less on the specimen's edges, which then stay out of the noise. Sources cost less where their neighbours have
/// found some: under an inclusion, or along the seam of two tiles.
/// </summary>
internal sealed unsafe class ShadowWeights(Shape plane, Arena arena)
{
    // The slope, in typical steps a pixel, at which an edge counts half.
    private const double HalfEdge = 0.5;

    // Sources are pooled in blocks of this size, and over this many blocks to each side.
    private const int BlockRows = 4, BlockColumns = 16;
    private const int Reach = 2;

    private readonly RealGrid means = new(new Shape((plane.Width + 1) / 2, (plane.Height + 1) / 2), arena);
    private readonly RealGrid variation = new(plane with { Height = (plane.Height + 1) / 2 }, arena);
    private readonly RealGrid sources = new(plane with { Height = (plane.Height + BlockRows - 1) / BlockRows }, arena);

    /// <summary>The usual size of the specimen's gradient, from the steps along the stripes. The whole gradient's is about 1.</summary>
    public static double TypicalStep(RealGrid values, int z)
    {
        List<double> steps = [];
        for (int y = 1; y < values.Shape.Height; y += values.Shape.Height / 64 + 1)
        {
            for (int x = y % 3; x < values.Shape.Width; x += values.Shape.Width / 128 + 1)
            {
                steps.Add(values.Values(z, y)[x] - values.Values(z, y - 1)[x]);
            }
        }

        return Math.Max(0.02, 2.2 * Roughness.Usual(steps));
    }

    public float* OfVariation(int y) => variation.Row(y / 2);

    public float* OfSources(int y) => sources.Row(y / BlockRows);

    public void Reset(Func<int, double> alpha)
    {
        float[] alphas = Alphas(alpha);
        Enumerable.Range(0, variation.Shape.Height).ToList().ForEach(y => variation.WholeRow(y).Fill(1));
        Enumerable.Range(0, sources.Shape.Height).ToList().ForEach(y => alphas.CopyTo(sources.WholeRow(y)));
    }

    public void Update(RealGrid values, int z, ShadowSweep sweep, double step, Func<int, double> alpha, Team team)
    {
        team.For(means.Shape.Height, (y, worker) =>
            Halve(sweep.Cleaned(values, z, 2 * y, worker, 0), sweep.Cleaned(values, z, Math.Min(2 * y + 1, plane.Height - 1), worker, 1), means.Values(0, y)));
        var sums = new (double Weight, int Count)[means.Shape.Height];
        team.For(sums.Length, (y, _) => sums[y] = WeighEdges(y, (float)(HalfEdge * step)));

        // α follows the weights' mean, so that the two terms keep their balance.
        double balance = (sums.Sum(sum => sum.Weight) + 1) / (sums.Sum(sum => (double)sum.Count) + 1);
        float[] alphas = Alphas(column => balance * alpha(column));
        double[][] density = Density(sweep, team);
        double usual = density.Sum(row => Statistics.Dot(row, row)) / (density.Sum(row => row.Sum()) + 1e-30) + 1e-30;
        team.For(density.Length, (y, _) =>
        {
            Span<float> row = sources.Values(0, y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = alphas[x] * (float)(2 / (1 + density[y][x / BlockColumns] / usual));
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Halve(Span<float> upper, Span<float> lower, Span<float> means)
    {
        for (int x = 0; x < means.Length; x++)
        {
            int right = Math.Min(2 * x + 1, upper.Length - 1);
            means[x] = (upper[2 * x] + upper[right] + lower[2 * x] + lower[right]) / 4;
        }
    }

    private float[] Alphas(Func<int, double> alpha) => [.. Enumerable.Range(0, sources.Pitch).Select(column => (float)Math.Min(alpha(column), 1e15))];

    /// <summary>Sets two rows of weights by Sobel's gradient of the halved image. Returns their sum and number where that is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Weight, int Count) WeighEdges(int y, float half)
    {
        Span<float> up = means.Values(0, Math.Max(0, y - 1)), row = means.Values(0, y), down = means.Values(0, Math.Min(means.Shape.Height - 1, y + 1)),
            target = variation.WholeRow(y);
        (double sum, int count, float scale) = (0, 0, 1 / (256 * half * half));
        for (int x = 0; x < row.Length; x++)
        {
            (int left, int right) = (Math.Max(0, x - 1), Math.Min(row.Length - 1, x + 1));
            float dx = up[right] - up[left] + 2 * (row[right] - row[left]) + down[right] - down[left],
                dy = down[left] - up[left] + 2 * (down[x] - up[x]) + down[right] - up[right], weight = 1e-4f + 1 / (1 + scale * (dx * dx + dy * dy));
            (sum, count) = float.IsNaN(weight) ? (sum, count) : (sum + weight, count + 1);
            target[2 * x] = target[2 * x + 1] = float.IsNaN(weight) ? 0.5f : weight;
        }

        return (sum, count);
    }

    /// <summary>|λ| around each block.</summary>
    private double[][] Density(ShadowSweep sweep, Team team)
    {
        int count = (plane.Width + BlockColumns - 1) / BlockColumns;
        double[][] blocks = new double[sources.Shape.Height][];
        team.For(blocks.Length, (y, _) =>
        {
            Span<float> sums = sources.WholeRow(y);
            sums.Clear();
            for (int row = y * BlockRows; row < Math.Min(plane.Height, (y + 1) * BlockRows); row++)
            {
                sweep.AddSources(row, sums);
            }

            blocks[y] = new double[count];
            for (int x = 0; x < plane.Width; x++)
            {
                for (int near = Math.Max(0, x / BlockColumns - Reach); near <= Math.Min(count - 1, x / BlockColumns + Reach); near++)
                {
                    blocks[y][near] += sums[x] * (Reach + 1 - Math.Abs(near - x / BlockColumns));
                }
            }
        });
        double[][] pooled = [.. blocks.Select(_ => new double[count])];
        team.For(blocks.Length, (y, _) =>
        {
            for (int near = Math.Max(0, y - Reach); near <= Math.Min(blocks.Length - 1, y + Reach); near++)
            {
                for (int x = 0; x < count; x++)
                {
                    pooled[y][x] += blocks[near][x] * (Reach + 1 - Math.Abs(near - y));
                }
            }
        });
        return pooled;
    }
}
