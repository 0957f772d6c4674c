using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>How each column differs from the one before it, and the variance of each estimate. Both are 0 where nothing counts.</summary>
internal sealed record Steps(double[] Values, double[] Variances)
{
    public double UsualVariance => Statistics.Median(Variances.Where(variance => variance > 0).DefaultIfEmpty());

    /// <summary>A weight for each step: 1/2 for one of the usual variance, and at most 1.</summary>
    public double[] Trusts() => UsualVariance is var usual ? [.. Variances.Select(variance => variance > 0 ? usual / (variance + usual) : 0)] : [];
}

/// <summary>
/// Fits the difference of each pair of neighbouring columns as an offset, plus a gain times the pair's mean. The fit is least squares,
/// reweighted as for Student's t, and counts least where the specimen is busy. Taking the pair's mean as known keeps a gain from
/// flattening the contrast.
/// </summary>
/// <param name="Offsets">The steps at the <paramref name="Usual"/> brightness.</param>
/// <param name="Gains">The steps for each unit of brightness above that; 0 unless they were asked for.</param>
/// <param name="Usual">The mean of the plane, without its outliers.</param>
/// <param name="Spread">Its standard deviation.</param>
internal sealed record LineSteps(Steps Offsets, Steps Gains, double Usual, double Spread)
{
    private const int Iterations = 5;

    // Pixels that lie this many times the range of nine in ten from the others stay out of the mean and the spread.
    private const double Outlying = 5;

    // The rows to each side over which the specimen's unrest is measured.
    private const int Reach = 4;

    public static LineSteps Of(RealGrid values, int z, bool withGains, Team team)
    {
        (int width, int height, _) = values.Shape;
        float[] some = [.. Probes.Over(width, height).Select(at => values.Values(z, at.Y)[at.X]).Where(float.IsFinite).DefaultIfEmpty()];
        (double low, double high) = (Statistics.Quantile(some.Select(value => (double)value), 0.05), Statistics.Quantile(some.Select(value => (double)value), 0.95));
        some = high > low ? Array.FindAll(some, value => Math.Abs(value - (low + high) / 2) < Outlying * (high - low)) : some;
        double usual = some.Average(), spread = Math.Sqrt(some.Average(value => Math.Pow(value - usual, 2))) + 1e-9;
        int padded = Lanes.RoundUp(width, Lanes.Widest);
        float[][] results = [.. Enumerable.Range(0, 4).Select(_ => new float[padded])];
        var buffers = new Vector<float>[team.Size][];
        float calm = (float)ShadowWeights.TypicalStep(values, z) / 3;
        team.For(padded / Lanes.Count, (strip, worker) =>
            Fit(values, z, strip * Lanes.Count, (float)usual, withGains ? (float)(1 / spread) : 0, calm, buffers[worker] ??= new Vector<float>[3 * height], results));
        double[] Take(int i, double scale) => [.. results[i].Take(width - 1).Select(value => value * scale)];
        return new LineSteps(new Steps(Take(0, 1), Take(1, 1)), new Steps(Take(2, 1 / spread), Take(3, 1 / (spread * spread))), usual, spread);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fit(RealGrid values, int z, int x, float usual, float unit, float calm, Span<Vector<float>> buffer, float[][] results)
    {
        int height = values.Shape.Height;
        Span<Vector<float>> steps = buffer[..height], levels = buffer.Slice(height, height), variances = buffer[(2 * height)..];
        Read(values, z, x, usual, unit, calm, steps, levels, variances);
        Vector<float> offset = default, gain = default, scatter = default, tiny = new(1e-30f), all = default, mean = default, leverage = default, squares = default;
        for (int i = 0; i <= Iterations; i++)
        {
            Vector<float> w1 = tiny, wa = default, waa = default, wr = default, war = default, sizes = default, tails = new(i > 0 ? 0.5f : 0);
            squares = default;
            for (int y = 0; y < height && unit == 0; y++)
            {
                Vector<float> rest = steps[y] - offset, w = Vector<float>.One / (variances[y] + scatter + tails * rest * rest), pull = w * rest;
                (w1, wr, sizes, squares) = (w1 + w, wr + pull, sizes + Vector.Abs(pull), squares + pull * pull);
            }

            for (int y = 0; y < height && unit != 0; y++)
            {
                Vector<float> a = levels[y], rest = steps[y] - offset - gain * a, w = Vector<float>.One / (variances[y] + scatter + tails * rest * rest), pull = w * rest;
                (w1, wa, waa, wr, war) = (w1 + w, wa + w * a, waa + w * a * a, wr + pull, war + pull * a);
                (sizes, squares) = (sizes + Vector.Abs(pull), squares + pull * pull);
            }

            (all, mean) = (w1, wa / w1);
            leverage = waa - wa * mean + 0.01f * all;
            Vector<float> turn = (war - wr * mean) / leverage;
            (offset, gain) = (offset + wr / all - turn * mean, gain + turn);
            scatter = i > 0 ? sizes / all * (sizes / all) : default;
        }

        offset.CopyTo(results[0], x);
        (squares / all / all).CopyTo(results[1], x);
        gain.CopyTo(results[2], x);
        (squares / all / leverage).CopyTo(results[3], x);
    }

    /// <summary>A strip's differences and brightness, and the differences' variance as their neighbours along the column show it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Read(RealGrid values, int z, int x, float usual, float unit, float calm, Span<Vector<float>> steps, Span<Vector<float>> levels, Span<Vector<float>> variances)
    {
        for (int y = 0; y < steps.Length; y++)
        {
            float* row = values.Row(z, y) + x;
            Vector<float> left = Vector.Load(row), right = Vector.Load(row + 1), step = right - left, counts = Vector.Equals<float>(step, step);
            steps[y] = step & counts;
            levels[y] = (((left + right) / 2 - new Vector<float>(usual)) * unit) & counts;
            variances[y] = Vector.AndNot(new(float.PositiveInfinity), counts);
        }

        // Each change is taken once, and kept while the rows around it need it.
        Span<Vector<float>> changes = stackalloc Vector<float>[2 * Reach];
        for (int y = 1 - Reach; y < steps.Length; y++)
        {
            changes[(y + Reach) & (2 * Reach - 1)] = y + Reach < steps.Length ? Vector.Abs(steps[y + Reach] - steps[y + Reach - 1]) : default;
            Vector<float> unrest = (changes[0] + changes[1] + (changes[2] + changes[3]) + (changes[4] + changes[5] + (changes[6] + changes[7]))) * (0.5f / Reach) + new Vector<float>(calm);
            variances[Math.Max(0, y)] += y < 0 ? default : unrest * unrest;
        }
    }
}
