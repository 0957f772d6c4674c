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

    /// <summary>Writes the last sweep's sketch, and returns its sum of |w|/|t| over the valid pixels.</summary>
    public double Collect(Span<float> sketch)
    {
        sketch.Clear();
        double shares = 0;
        fixed (float* buckets = sketch)
        {
            float* block = stackalloc float[Lanes.Widest];
            for (long first = 0; first < grid.Rows; first += Buckets)
            {
                int count = (int)Math.Min(Buckets, grid.Rows - first);
                for (int lane = 0; lane < Lanes.Widest; lane += Lanes.Count)
                {
                    Vector<float> sum = default;
                    for (int i = 0; i < count; i++)
                    {
                        float* row = Row(first + i) + lane, bucket = buckets + i * Lanes.Widest + lane;
                        (Vector.Load(bucket) + Vector.Load(row) * Sign(~(first + i))).Store(bucket);
                        sum += Vector.Load(row + Lanes.Widest);
                    }

                    sum.Store(block + lane);
                }

                shares += Sums.Of(new Span<float>(block, Lanes.Widest));
            }
        }

        return shares;
    }

    private static float Sign(long index)
    {
        ulong mixed = (ulong)index * 0x9E3779B97F4A7C15;
        return (long)((mixed ^ (mixed >> 31)) * 0xBF58476D1CE4E5B9) < 0 ? -1 : 1;
    }
}
