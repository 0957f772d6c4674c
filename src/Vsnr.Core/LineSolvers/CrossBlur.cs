using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>The columns from the left one up to the right one, in whole vectors.</summary>
internal readonly record struct Extent(int Left, int Right);

/// <summary>A Gaussian blur along a row, whose sum is 1. The row needs a <see cref="Margin"/> of zeros on both sides.</summary>
internal sealed unsafe class CrossBlur
{
    // The taps from the middle outwards, and zeros up to an odd number of at least 3.
    private readonly float[] taps;
    private readonly int reach;

    public CrossBlur(double deviation, int width)
    {
        reach = (int)Math.Min(3 * deviation + 0.5, width);
        double[] bell = [.. Enumerable.Range(0, reach + 1).Select(x => x == 0 ? 1 : Math.Exp(-x * x / (2 * deviation * deviation)))];
        Peak = 1 / (2 * bell.Sum() - 1);
        taps = [.. Enumerable.Range(0, Math.Max(3, bell.Length | 1)).Select(x => x < bell.Length ? (float)(bell[x] * Peak) : 0)];
        Stiffness = Enumerable.Range(1, 64).Select(i => Math.PI * i / 64 / Math.Max(1, deviation / 2))
            .Max(k => (2 - 2 * Math.Cos(k)) * Math.Pow(Peak * (2 * bell.Select((value, x) => value * Math.Cos(k * x)).Sum() - 1), 2));
    }

    /// <summary>The middle tap.</summary>
    public double Peak { get; }

    /// <summary>The largest eigenvalue of the blur followed by a difference along the row.</summary>
    public double Stiffness { get; }

    public int Margin => Lanes.RoundUp(taps.Length, Lanes.Widest);

    /// <summary>target = start + sign · blur(source) in some columns. The start may be the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(float* start, float sign, float* source, float* target, Extent columns)
    {
        Vector<float> middle = new(sign * taps[0]);
        for (nint x = columns.Left, end = columns.Right; reach == 0 && x < end; x += Lanes.Count)
        {
            Vector.MultiplyAddEstimate(middle, Vector.Load(source + x), Vector.Load(start + x)).Store(target + x);
        }

        for (nint k = 1; k <= reach; k += 2, middle = default, start = target)
        {
            Vector<float> near = new(sign * taps[k]), far = new(sign * taps[k + 1]);
            float* left = source - k, right = source + k;
            for (nint x = columns.Left, end = columns.Right; x < end; x += Lanes.Count)
            {
                Vector<float> sum = Vector.MultiplyAddEstimate(middle, Vector.Load(source + x), Vector.Load(start + x));
                sum = Vector.MultiplyAddEstimate(near, Vector.Load(left + x) + Vector.Load(right + x), sum);
                Vector.MultiplyAddEstimate(far, Vector.Load(left + x - 1) + Vector.Load(right + x + 1), sum).Store(target + x);
            }
        }
    }
}
