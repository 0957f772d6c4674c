using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>
/// The steps of an image pyramid, on rows of a <see cref="PaddedGrid"/>. They work in whole vectors, and what they write beyond a row's
/// end is never read into it, so the width of a vector changes no result.
/// </summary>
internal static unsafe class RowFilters
{
    /// <summary>Repeats the values at a row's ends.</summary>
    public static void Extend(float* row, int width) => (row[-1], row[width]) = (row[0], row[width - 1]);

    /// <summary>Convolves with (1, 2, 1) / 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Blur(float* source, float* target, int width)
    {
        Extend(source, width);
        for (nint x = 0; x < width; x += Lanes.Count)
        {
            (0.5f * Vector.Load(source + x) + 0.25f * (Vector.Load(source + x - 1) + Vector.Load(source + x + 1))).Store(target + x);
        }
    }

    /// <summary>Convolves with (1, 4, 6, 4, 1) / 16, in place.</summary>
    public static void BlurTwice(float* row, float* spare, int width)
    {
        Blur(row, spare, width);
        Blur(spare, row, width);
    }

    /// <summary>The means of pairs of a row that is so wide. The target may be the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Halve(float* source, float* target, int width)
    {
        source[width] = source[width - 1];
        for (nint x = 0; 2 * x < width; x += Lanes.Count)
        {
            // A pair of floats is one long number, whose halves are picked by narrowing it.
            Vector<ulong> first = Vector.Load((ulong*)source + x), second = Vector.Load((ulong*)(source + Lanes.Count) + x);
            (0.5f * (Vector.AsVectorSingle(Vector.Narrow(first, second)) + Vector.AsVectorSingle(Vector.Narrow(first >>> 32, second >>> 32)))).Store(target + x);
        }
    }

    /// <summary>Undoes <see cref="Halve"/> by linear interpolation, for a target that is so wide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(float* source, float* target, int width)
    {
        Extend(source, (width + 1) / 2);
        for (nint x = 0; 2 * x < width; x += Lanes.Count)
        {
            Vector<float> near = 0.75f * Vector.Load(source + x);
            Vector.Widen(Vector.AsVectorUInt32(near + 0.25f * Vector.Load(source + x - 1)), out Vector<ulong> firstEven, out Vector<ulong> secondEven);
            Vector.Widen(Vector.AsVectorUInt32(near + 0.25f * Vector.Load(source + x + 1)), out Vector<ulong> firstOdd, out Vector<ulong> secondOdd);
            (firstEven | (firstOdd << 32)).Store((ulong*)target + x);
            (secondEven | (secondOdd << 32)).Store((ulong*)(target + Lanes.Count) + x);
        }
    }

    /// <summary>target = a · first + b · second. The target may be either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(float a, float* first, float b, float* second, float* target, int width)
    {
        for (nint x = 0; x < width; x += Lanes.Count)
        {
            (a * Vector.Load(first + x) + b * Vector.Load(second + x)).Store(target + x);
        }
    }

    /// <summary>Row <paramref name="y"/> of a grid that is enlarged so many times downwards, by linear interpolation.</summary>
    public static void Between(PaddedGrid source, int times, int y, float* target)
    {
        float place = Math.Max(0, (y + 0.5f) / times - 0.5f), share = place - (int)place;
        Mix(1 - share, source[(int)place], share, source[(int)place + 1], target, source.Width);
    }
}
