using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Simd;

namespace Vsnr.Estimation;

/// <summary>Adds up radial gradients along arcs. The arcs are cut about one centre, and then serve for the centres near it.</summary>
/// <param name="shape">The plane.</param>
/// <param name="count">The number of gradients.</param>
/// <param name="xs">Their places, padded to a whole <see cref="Batch"/>.</param>
/// <param name="ys">Likewise.</param>
/// <param name="slopesX">The gradients, none of which is longer than 1.</param>
/// <param name="slopesY">Likewise.</param>
internal sealed class ArcSums(Shape shape, int count, float[] xs, float[] ys, float[] slopesX, float[] slopesY)
{
    public const int Batch = 512;

    private const int Apart = 4;

    // One integer addition keeps both the count, in the low bits, and the sum, in these steps of a gradient's bound. An arc has fewer pixels than fit those bits.
    private const int CountBits = 11;
    private const float Steps = 511;

    private readonly int[] arcs = new int[xs.Length];
    private int[] packed = [];
    private float[] sums = [], counts = [];
    private int parts;

    /// <summary>Cuts the circles about a centre into a number of arcs, which is a power of 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cut(double x, double y, int number)
    {
        parts = number;
        for (int i = 0; i < count; i += Lanes.Count)
        {
            Vector<float> dx = new Vector<float>(xs, i) - new Vector<float>((float)x), dy = new Vector<float>(ys, i) - new Vector<float>((float)y);
            (Vector.ConvertToInt32Native((Elementary.Turns(dx, dy) + Vector<float>.One) * parts) & new Vector<int>(parts - 1)).CopyTo(arcs, i);
        }
    }

    /// <summary>The squared sums of the radial gradient along each arc about a centre, less what the arcs next to it share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Energy(double x, double y)
    {
        // Whole pixels of radius would favour centres on the grid, so long arcs are summed in finer steps.
        int steps = parts > 4 ? 1 : 4, radii = steps * ((int)double.Hypot(Math.Max(x, shape.Width - x), Math.Max(y, shape.Height - y)) + 5);
        int length = parts * radii + Lanes.Widest, room = length + 2 * Lanes.Widest;
        if (packed.Length < room)
        {
            (packed, sums, counts) = (new int[room + room / 8], new float[room + room / 8], new float[room + room / 8]);
        }

        Array.Clear(packed, 0, room);
        Gather((float)x, (float)y, steps, radii);
        for (int i = 0; i < length; i += Lanes.Count)
        {
            Vector<int> sum = default, number = default;
            for (int next = 0; next < steps; next++)
            {
                Vector<int> both = new(packed, i + next);
                (sum, number) = (sum + (both >> CountBits), number + (both & new Vector<int>((1 << CountBits) - 1)));
            }

            (Vector.ConvertToSingle(sum) * (1 / Steps)).CopyTo(sums, i);
            Vector.ConvertToSingle(number).CopyTo(counts, i);
        }

        // Each energy takes the place of a sum that is not needed again.
        int end = parts * radii - 2 * steps;
        for (int i = 0; i < end; i += Lanes.Count)
        {
            Vector<float> inner = new(counts, i), outer = new(counts, i + 2 * steps), step = new Vector<float>(sums, i + 2 * steps) * inner - new Vector<float>(sums, i) * outer;
            ((step * step / (inner * outer * (inner + outer))) & Vector.GreaterThan<float>(Vector.MinNative(inner, outer), Vector<float>.One)).CopyTo(sums, i);
        }

        return Sums.Of(sums.AsSpan(0, end));
    }

    /// <summary>Adds each radial gradient to its arc. The roots and quotients are taken a vector at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Gather(float x, float y, int steps, int radii)
    {
        int* places = stackalloc int[Batch];
        int* terms = stackalloc int[Batch];
        fixed (float* allX = xs, allY = ys, allSlopesX = slopesX, allSlopesY = slopesY)
        fixed (int* allArcs = arcs, totals = packed)
        {
            for (nint first = 0; first < count; first += Batch)
            {
                for (nint i = 0; i < Batch; i += Lanes.Count)
                {
                    Vector<float> dx = Vector.Load(allX + first + i) - new Vector<float>(x), dy = Vector.Load(allY + first + i) - new Vector<float>(y);
                    Vector<float> radius = Vector.SquareRoot(dx * dx + dy * dy + new Vector<float>(1e-6f));
                    Vector<float> radial = (dx * Vector.Load(allSlopesX + first + i) + dy * Vector.Load(allSlopesY + first + i)) * Steps / radius;
                    (Vector.Load(allArcs + first + i) * radii + Vector.ConvertToInt32Native(radius * steps)).Store(places + i);
                    ((Vector.ConvertToInt32Native(radial) << CountBits) + Vector<int>.One).Store(terms + i);
                }

                new Span<int>(terms, Batch)[(int)Math.Min(Batch, count - first)..].Clear();

                // Neighbours often fall on one arc, and would wait for each other's sums. The padding adds 0.
                for (int* place = places, term = terms; place < places + Batch / Apart; place++, term++)
                {
                    const int part = Batch / Apart;
                    totals[place[0]] += term[0];
                    totals[place[part]] += term[part];
                    totals[place[2 * part]] += term[2 * part];
                    totals[place[3 * part]] += term[3 * part];
                }
            }
        }
    }
}
