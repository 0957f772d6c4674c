using System.Numerics;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>What the step size goes by.</summary>
/// <param name="NoiseGradient">The size of ∇b, weighted towards its largest values; 0 before there is any noise.</param>
/// <param name="Flatness">The mean of w / t: near 1 if most of the image is flat on the scale of 1/β.</param>
/// <param name="LagOneCorrelation">How much of the step before the last step repeats: -1 if it goes all the way back.</param>
internal readonly record struct Reading(double NoiseGradient, double Flatness, double LagOneCorrelation);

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
    private float[] relaxed = [];
    private float[] moved = [];
    private double relaxedGradient;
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
    /// Writes the sketch of the last noise b less its mean. A sweep sees c, and b = (c + (ρ - 1) · the c before) / ρ. In
    /// the first sweep of a solve c is 1, which gives the sketch of a mean.
    /// </summary>
    public Reading Collect(Span<float> sketch, Step step)
    {
        sketch.Clear();
        double roughness = 0, total = 0, shares = 0;
        fixed (float* buckets = sketch)
        {
            float* block = stackalloc float[3 * Lanes.Widest];
            for (long start = 0; start < grid.Rows; start += Buckets)
            {
                int count = (int)Math.Min(Buckets, grid.Rows - start);
                for (int lane = 0; lane < Lanes.Widest; lane += Lanes.Count)
                {
                    Vector<float> roughnessSum = default, noiseSum = default, shareSum = default;
                    for (int i = 0; i < count; i++)
                    {
                        float* row = Row(start + i) + lane, bucket = buckets + i * Lanes.Widest + lane;
                        (Vector.Load(bucket) + Vector.Load(row) * Sign(~(start + i))).Store(bucket);
                        roughnessSum += Vector.Load(row + Lanes.Widest);
                        noiseSum += Vector.Load(row + 2 * Lanes.Widest);
                        shareSum += Vector.Load(row + 3 * Lanes.Widest);
                    }

                    roughnessSum.Store(block + lane);
                    noiseSum.Store(block + Lanes.Widest + lane);
                    shareSum.Store(block + 2 * Lanes.Widest + lane);
                }

                roughness += Sums.Of(new Span<float>(block, Lanes.Widest));
                total += Sums.Of(new Span<float>(block + Lanes.Widest, Lanes.Widest));
                shares += Sums.Of(new Span<float>(block + 2 * Lanes.Widest, Lanes.Widest));
            }
        }

        if (step.First)
        {
            (ones, validCount, relaxed, moved, relaxedGradient) = (sketch.ToArray(), total, new float[sketch.Length], new float[sketch.Length], 0);
            sketch.Clear();
            return new Reading(0, 1, 0);
        }

        float mean = (float)(total / validCount), share = 1 / step.OldRho;
        double repeated = 0, squared = double.Epsilon;
        for (int i = 0; i < sketch.Length; i++)
        {
            float centred = sketch[i] - mean * ones[i], move = centred - relaxed[i];
            (repeated, squared) = (repeated + (double)moved[i] * move, squared + (double)moved[i] * moved[i]);
            (sketch[i], relaxed[i], moved[i]) = (relaxed[i] + share * move, centred, move);
        }

        (double before, relaxedGradient) = (relaxedGradient, Math.Sqrt(Math.Sqrt(roughness / validCount)));
        return new Reading(before + share * (relaxedGradient - before), shares / validCount, repeated / squared);
    }

    private static float Sign(long index)
    {
        ulong mixed = (ulong)index * 0x9E3779B97F4A7C15;
        return (long)((mixed ^ (mixed >> 31)) * 0xBF58476D1CE4E5B9) < 0 ? -1 : 1;
    }
}
