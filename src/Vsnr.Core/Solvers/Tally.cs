using System.Numerics;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>
/// What a sweep notes about each row, to steer the solver without storing the noise. The noise is folded with random
/// signs into a short <b>sketch</b>. Distances between sketches estimate those between the noises, every pixel included.
/// </summary>
internal sealed unsafe class Tally(Shape grid, Arena arena)
{
    private const int SignRows = 7;
    private const int Buckets = 251;

    private readonly RealGrid signs = new(new Shape(grid.Width, SignRows), arena);
    private readonly float* rows = arena.Take<float>(grid.Rows * GradientRow.TallyLength);
    private float[] ones = [];
    private double validCount;

    public int SketchLength => (int)Math.Min(grid.Rows, Buckets) * Lanes.Widest;

    public float* Signs(long row) => signs.Row(row % SignRows);

    public float* Row(long row) => rows + row * GradientRow.TallyLength;

    public void Prepare()
    {
        for (int row = 0; row < SignRows; row++)
        {
            for (int x = 0; x < grid.Width; x++)
            {
                signs.Row(row)[x] = Sign(((long)row << 32) + x);
            }
        }
    }

    /// <summary>
    /// Writes the sketch of the last sweep's noise less its mean, and returns the root mean square of |∇b|. The first sweep
    /// of a solve, whose noise is 1, gives the sketch of a mean.
    /// </summary>
    public double Collect(Span<float> sketch, bool first)
    {
        sketch.Clear();
        double roughness = 0, total = 0;
        fixed (float* buckets = sketch)
        {
            float* block = stackalloc float[2 * Lanes.Widest];
            for (long start = 0; start < grid.Rows; start += Buckets)
            {
                int count = (int)Math.Min(Buckets, grid.Rows - start);
                for (int lane = 0; lane < Lanes.Widest; lane += Lanes.Count)
                {
                    Vector<float> roughnessSum = default, noiseSum = default;
                    for (int i = 0; i < count; i++)
                    {
                        float* row = Row(start + i) + lane, bucket = buckets + i * Lanes.Widest + lane;
                        (Vector.Load(bucket) + Vector.Load(row) * Sign(~(start + i))).Store(bucket);
                        roughnessSum += Vector.Load(row + Lanes.Widest);
                        noiseSum += Vector.Load(row + 2 * Lanes.Widest);
                    }

                    roughnessSum.Store(block + lane);
                    noiseSum.Store(block + Lanes.Widest + lane);
                }

                roughness += Sums.Of(new Span<float>(block, Lanes.Widest));
                total += Sums.Of(new Span<float>(block + Lanes.Widest, Lanes.Widest));
            }
        }

        if (first)
        {
            (ones, validCount) = (sketch.ToArray(), total);
        }

        float mean = (float)(total / validCount);
        for (int i = 0; i < sketch.Length; i++)
        {
            sketch[i] -= mean * ones[i];
        }

        return Math.Sqrt(Math.Sqrt(roughness / validCount));
    }

    private static float Sign(long index)
    {
        ulong mixed = (ulong)index * 0x9E3779B97F4A7C15;
        return (long)((mixed ^ (mixed >> 31)) * 0xBF58476D1CE4E5B9) < 0 ? -1 : 1;
    }
}
