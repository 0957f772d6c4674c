using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>
/// The weights of the <see cref="ShadowSolver"/>, taken from its result so far as in reweighted l1 (Candès, Wakin and Boyd, 2008).
/// Total variation counts less on the specimen's edges, which then stay out of the noise. Sources cost less where their neighbours have
/// found some: under an inclusion, or along the seam of two tiles.
/// </summary>
internal sealed unsafe class ShadowWeights(ShadowState state, int workers, Arena arena)
{
    // The slope, in typical steps a pixel, at which an edge counts half.
    private const double HalfEdge = 0.5;

    private const int BandRows = 32;

    // Sources are pooled in blocks of this size, and over this many blocks to each side.
    private const int BlockRows = 4, BlockColumns = 16;
    private const int Reach = 2;

    private readonly RealGrid variation = new(state.Grid, arena);
    private readonly RealGrid sources = new(state.Plane with { Height = (state.Plane.Height + BlockRows - 1) / BlockRows }, arena);
    private readonly RealGrid scratch = new(new Shape(state.Columns + 3 * Lanes.Widest, 4, workers), arena);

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

    public float* OfVariation(int y) => variation.Row(Math.Min(y / state.Pool, variation.Shape.Height - 1));

    public float* OfSources(int y) => sources.Row(y / BlockRows);

    public void Reset(Func<int, double> alpha, Team team)
    {
        float[] alphas = Alphas(alpha);
        Bands.ForRows(variation.Shape, team, y => variation.WholeRow(y).Fill(1));
        Bands.ForRows(sources.Shape, team, y => alphas.CopyTo(sources.WholeRow(y)));
    }

    public void Update(double step, Func<int, double> alpha, Team team)
    {
        var sums = new (double Weight, double Count)[variation.Shape.Height];
        team.ForApart((sums.Length + BandRows - 1) / BandRows, (band, worker) =>
        {
            float* Means(int y) => scratch.Row(worker, (y + 3) % 3) + Lanes.Widest;
            for (int top = band * BandRows, y = top - 2; y < Math.Min(sums.Length, top + BandRows); y++)
            {
                Smooth(Math.Clamp(y + 1, 0, sums.Length - 1), scratch.Row(worker, 3), Means(y + 1));
                sums[Math.Max(y, top)] = y < top ? default : WeighEdges(Means(y - 1), Means(y), Means(y + 1), (float)(HalfEdge * step), variation.Row(y));
            }
        });

        // α follows the weights' mean, so that the two terms keep their balance.
        double balance = (sums.Sum(sum => sum.Weight) + 1) / (sums.Sum(sum => sum.Count) + 1);
        float[] alphas = Alphas(column => balance * alpha(column));
        double[][] density = Density(team);
        double usual = density.Sum(row => Statistics.Dot(row, row)) / (density.Sum(row => row.Sum()) + 1e-30) + 1e-30;
        Bands.ForRows(sources.Shape, team, y =>
        {
            for (int x = 0; x < state.Columns; x += Lanes.Count)
            {
                (new Vector<float>(alphas, x) * (float)(2 / (1 + density[y][x / BlockColumns] / usual))).Store(sources.Row(y) + x);
            }
        });
    }

    /// <summary>Adds a multiple of some values to others, which may start earlier or later.</summary>
    private static void AddShifted(ReadOnlySpan<double> values, int shift, double factor, Span<double> sums)
    {
        for (int x = Math.Max(0, -shift); x < Math.Min(sums.Length, values.Length - shift); x++)
        {
            sums[x] += factor * values[x + shift];
        }
    }

    private float[] Alphas(Func<int, double> alpha) => [.. Enumerable.Range(0, sources.Pitch).Select(column => (float)Math.Min(alpha(column), 1e15))];

    /// <summary>The cleaned plane's means in a row of the finest level, over each column and the next. The first and the last are repeated twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(int y, float* cleaned, float* means)
    {
        int width = state.Plane.Width;
        state.Blur.Add(state.FinestSignal(y), -1, state.Stripes(y * state.Pool / state.Level.Pool), cleaned, state.Whole);
        cleaned[width] = cleaned[width - 1];
        for (int x = 0; x < width; x += Lanes.Count)
        {
            ((Vector.Load(cleaned + x) + Vector.Load(cleaned + x + 1)) * 0.5f).Store(means + x);
        }

        means[-2] = means[-1] = means[0];
        means[width] = means[width + 1] = means[width - 1];
    }

    /// <summary>Sets a row of weights by Sobel's gradient of the means, two columns apart. Returns their sum and number where that is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Weight, double Count) WeighEdges(float* up, float* row, float* down, float half, float* weights)
    {
        Vector<float> scale = new(1 / (256 * half * half));
        float* sums = stackalloc float[2 * Lanes.Widest];
        for (int x = 0; x < state.Columns; x += Lanes.Count)
        {
            Vector<float> falling = Vector.Load(down + x + 2) - Vector.Load(up + x - 2), rising = Vector.Load(up + x + 2) - Vector.Load(down + x - 2);
            Vector<float> dx = falling + rising + 2 * (Vector.Load(row + x + 2) - Vector.Load(row + x - 2)),
                dy = (falling - rising + 2 * (Vector.Load(down + x) - Vector.Load(up + x))) * (2f / state.Pool);
            Vector<float> weight = new Vector<float>(1e-4f) + Vector<float>.One / (Vector<float>.One + scale * (dx * dx + dy * dy));
            Vector<float> known = Vector.Equals<float>(weight, weight) & Vector.LessThan<float>(Vector<float>.Indices, new(state.Plane.Width - x));
            Vector.ConditionalSelect(known, weight, new(0.5f)).Store(weights + x);

            // The sums are 16 wide on every processor, so that their rounding is the same.
            float* sum = sums + x % Lanes.Widest;
            (Vector.Load(sum) + (weight & known)).Store(sum);
            (Vector.Load(sum + Lanes.Widest) + (Vector<float>.One & known)).Store(sum + Lanes.Widest);
        }

        return (Sums.Of(new(sums, Lanes.Widest)), Sums.Of(new(sums + Lanes.Widest, Lanes.Widest)));
    }

    /// <summary>|λ| around each block.</summary>
    private double[][] Density(Team team)
    {
        double[][] blocks = new double[sources.Shape.Height][], pooled = new double[sources.Shape.Height][];
        Bands.ForRows(sources.Shape, team, y =>
        {
            double[] own = Sources((int)y);
            blocks[y] = new double[own.Length];
            for (int near = -Reach; near <= Reach; near++)
            {
                AddShifted(own, near, Reach + 1 - Math.Abs(near), blocks[y]);
            }
        });
        Bands.ForRows(sources.Shape, team, y =>
        {
            pooled[y] = new double[blocks[y].Length];
            for (long near = Math.Max(0, y - Reach); near <= Math.Min(blocks.Length - 1, y + Reach); near++)
            {
                AddShifted(blocks[near], 0, Reach + 1 - Math.Abs(near - y), pooled[y]);
            }
        });
        return pooled;
    }

    /// <summary>The sum of |λ| in each block of a row of them. It overwrites that row's weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Sources(int y)
    {
        ShadowLevel level = state.Level;
        float* sums = sources.Row(y);
        sources.WholeRow(y).Clear();
        for (int row = Math.Max(1, y * BlockRows / level.Pool); row <= Math.Min(level.Height - 1, ((y + 1) * BlockRows - 1) / level.Pool); row++)
        {
            float* here = state.Stripes(row), before = state.Stripes(row - 1);
            for (int x = 0; x < state.Columns; x += Lanes.Count)
            {
                (Vector.Load(sums + x) + Vector.Abs(Vector.Load(here + x) - level.Fade * Vector.Load(before + x))).Store(sums + x);
            }
        }

        double[] blocks = new double[state.Columns / BlockColumns];
        for (int block = 0; block < blocks.Length; block++)
        {
            blocks[block] = Sums.Of(new(sums + block * BlockColumns, BlockColumns));
        }

        return blocks;
    }
}
