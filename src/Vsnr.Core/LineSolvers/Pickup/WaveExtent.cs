using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>A rectangle, and a wave's amplitude in it. Its phase is relative to that of each column.</summary>
internal readonly record struct WavePatch(int Left, int Top, int Width, int Height, Complex Amplitude)
{
    public double Area => (double)Width * Height;
}

/// <summary>
/// Finds where in a plane a wave is. The plane is multiplied by the wave of amplitude 1, and cut into rectangles of one amplitude each by a
/// regression tree (Breiman and others, 1984): a rectangle is cut in two where that explains most, as long as it explains more than chance would.
/// </summary>
internal sealed unsafe class WaveExtent
{
    private const int Deepest = 8;
    private const int ShortestBlock = 16;
    private const int FewestBlocks = 6;

    // A cut must explain this many times the specimen's power.
    private const double Significant = 30;

    // Below this share of the strongest amplitude the wave counts as absent, and below the second as uneven.
    private const double Absent = 0.2, Uneven = 0.6;

    // The strongest amplitude is sought among patches of at least this share of the plane, in which flattening has left this share of the wave.
    private const double Sizeable = 0.02, Hidden = 0.6;

    private readonly RealGrid values;
    private readonly int z;
    private readonly int block;
    private readonly float[] cos;
    private readonly float[] sin;
    private readonly Complex[] carrier;
    private double specimen;

    private WaveExtent(RealGrid values, int z, double frequency, Complex[] phases, int block)
    {
        (this.values, this.z, this.block) = (values, z, block);
        (cos, sin) = ([.. phases.Select(phase => (float)phase.Real)], [.. phases.Select(phase => (float)phase.Imaginary)]);

        // The steps from row to row hold little of the specimen. This undoes what they do to the wave.
        Complex response = Complex.FromPolarCoordinates(1, Math.Tau * frequency) - 1;
        carrier = [.. Enumerable.Range(0, values.Shape.Height).Select(y => Complex.FromPolarCoordinates(2, -Math.Tau * frequency * y) / response)];
    }

    /// <summary>Patches that cover the plane, or none if the wave is about equally strong in all of it.</summary>
    /// <param name="values">Flattened lines, down the columns.</param>
    /// <param name="z">The plane.</param>
    /// <param name="frequency">Cycles a row.</param>
    /// <param name="phases">The wave's phase in each column, as a number of size 1.</param>
    /// <param name="factors">What flattening has done to the wave. Where it has left little, the wave is hidden, and not absent.</param>
    public static WavePatch[] Of(RealGrid values, int z, double frequency, Complex[] phases, float[][] factors)
    {
        // The product also swings at twice the frequency, which near the highest one is slow again.
        (int width, int height, _) = values.Shape;
        double block = Math.Max(ShortestBlock, 1 / Math.Min(frequency, 0.5 - frequency));
        if (frequency >= 0.5 || 2 * block > height)
        {
            return [];
        }

        double Kept(WavePatch patch) => Enumerable.Range(patch.Top, patch.Height).CountBy(y => y / ScanLines.Block)
            .Sum(rows => rows.Value * Sums.Of(factors[rows.Key].AsSpan(patch.Left, patch.Width))) / patch.Area;

        (WavePatch Patch, double Kept)[] found = [.. new WaveExtent(values, z, frequency, phases, (int)block).Cut(new WavePatch(0, 0, width, height, 0), 0).Select(patch => (patch, Kept(patch)))];
        double[] sizes = [.. found.Where(each => each.Patch.Area > Sizeable * width * height && each.Kept > Hidden).Select(each => each.Patch.Amplitude.Magnitude / each.Kept).DefaultIfEmpty()];
        return sizes.Min() >= Uneven * sizes.Max() ? [] : [.. found.Select(each => each.Patch with { Amplitude = each.Patch.Amplitude / Math.Max(Hidden, each.Kept) })
            .Select(patch => patch.Amplitude.Magnitude < Absent * sizes.Max() ? patch with { Amplitude = 0 } : patch)];
    }

    /// <summary>The place at which a step in the means of some lines explains most, and how much that is for lines of one pixel.</summary>
    private static (int Place, double Explained) BestCut(Complex[] sums, int shortest)
    {
        (Complex all, Complex first, int place, double best) = (sums.Aggregate(Complex.Add), 0, 0, 0);
        for (int count = 1; count <= sums.Length - shortest; count++)
        {
            first += sums[count - 1];
            double explained = Math.Pow((first - all * count / sums.Length).Magnitude, 2) * sums.Length / count / (sums.Length - count);
            (place, best) = count >= shortest && explained > best ? (count, explained) : (place, best);
        }

        return (place, best);
    }

    private IEnumerable<WavePatch> Cut(WavePatch patch, int depth)
    {
        (Complex[] rows, Complex[] columns) = Marginals(patch);
        if (depth == 0)
        {
            specimen = Math.Max(Scatter(rows) / patch.Width, Scatter(columns) / patch.Height);
        }

        ((int y, double down), (int x, double across)) = (BestCut(rows, block), BestCut(columns, ShortestBlock / 2));
        (down, across) = (down / patch.Width, across / patch.Height);
        if (depth == Deepest || !(specimen > 0 && Math.Max(down, across) > Significant * specimen))
        {
            return [patch with { Amplitude = rows.Aggregate(Complex.Add) / patch.Area }];
        }

        WavePatch[] halves = down > across
            ? [patch with { Height = y }, patch with { Top = patch.Top + y, Height = patch.Height - y }]
            : [patch with { Width = x }, patch with { Left = patch.Left + x, Width = patch.Width - x }];
        return halves.SelectMany(half => Cut(half, depth + 1));
    }

    /// <summary>The variance that each line adds to a sum of many, from how blocks differ from their neighbours' mean; 0 if they are too few.</summary>
    private double Scatter(Complex[] sums)
    {
        Complex[] blocks = [.. sums.Chunk(block).Where(some => some.Length == block).Select(some => some.Aggregate(Complex.Add))];
        return blocks.Length < FewestBlocks ? 0 : Statistics.Median(blocks.Skip(2).Select((next, i) => Math.Pow((blocks[i] - 2 * blocks[i + 1] + next).Magnitude, 2))) / (6 * Math.Log(2) * block);
    }

    /// <summary>The sums of the product over each row and each column of a patch, in an order that no processor changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Complex[] Rows, Complex[] Columns) Marginals(WavePatch patch)
    {
        var rows = new Complex[patch.Height];
        int padded = patch.Width + Vector256<float>.Count;
        (float[] real, float[] imaginary, float[] cosines, float[] sines) = (new float[padded], new float[padded], new float[padded], new float[padded]);
        cos.AsSpan(patch.Left, patch.Width).CopyTo(cosines);
        sin.AsSpan(patch.Left, patch.Width).CopyTo(sines);
        for (int y = patch.Top; y < Math.Min(patch.Top + patch.Height, values.Shape.Height - 1); y++)
        {
            (float along, float turned) = ((float)carrier[y].Real, (float)carrier[y].Imaginary);
            float* here = values.Row(z, y) + patch.Left, next = values.Row(z, y + 1) + patch.Left;
            Vector256<float> inPhase = default, quadrature = default;
            for (int x = 0; x < patch.Width; x += Vector256<float>.Count)
            {
                Vector256<float> step = (Vector256.Load(next + x) - Vector256.Load(here + x)) & Vector256.LessThan(Vector256<float>.Indices, Vector256.Create((float)(patch.Width - x)));
                (inPhase, quadrature) = (inPhase + step * Vector256.LoadUnsafe(ref cosines[x]), quadrature + step * Vector256.LoadUnsafe(ref sines[x]));
                (Vector256.LoadUnsafe(ref real[x]) + along * step).StoreUnsafe(ref real[x]);
                (Vector256.LoadUnsafe(ref imaginary[x]) + turned * step).StoreUnsafe(ref imaginary[x]);
            }

            rows[y - patch.Top] = carrier[y] * new Complex(Vector256.Sum(inPhase), -Vector256.Sum(quadrature));
        }

        return (rows, [.. Enumerable.Range(0, patch.Width).Select(x => new Complex(real[x], imaginary[x]) * new Complex(cosines[x], -sines[x]))]);
    }
}
