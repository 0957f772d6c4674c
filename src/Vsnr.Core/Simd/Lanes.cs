using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Vsnr.Simd;

/// <summary>The width of a vector, and the few operations that cross lanes.</summary>
internal static unsafe class Lanes
{
    /// <summary>The floats in the widest vector, and in a cache line.</summary>
    public const int Widest = 16;

    public static int Count => Vector<float>.Count;

    public static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    /// <summary>The sum of each of four vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Totals(Vector128<float> a, Vector128<float> b, Vector128<float> c, Vector128<float> d) =>
        Sse3.IsSupported ? Sse3.HorizontalAdd(Sse3.HorizontalAdd(a, b), Sse3.HorizontalAdd(c, d))
            : Vector128.Create(Vector128.Sum(a), Vector128.Sum(b), Vector128.Sum(c), Vector128.Sum(d));

    /// <summary>Transposes <see cref="Count"/> rows of <see cref="Count"/> floats. Strides are in floats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(float* source, nint sourceStride, float* target, nint targetStride)
    {
        // The load units gather 128-bit pieces, which leaves only 4 x 4 transposes for the scarcer shuffle units.
        nint far = 4 * sourceStride;
        for (int column = 0; column < Count; column += 4, source += 4, target += 4 * targetStride)
        {
            Vector<float> a = Gather(source, far), b = Gather(source + sourceStride, far);
            Vector<float> c = Gather(source + 2 * sourceStride, far), d = Gather(source + 3 * sourceStride, far);
            Vector<float> acLow = ZipLow(a, c), acHigh = ZipHigh(a, c), bdLow = ZipLow(b, d), bdHigh = ZipHigh(b, d);
            ZipLow(acLow, bdLow).Store(target);
            ZipHigh(acLow, bdLow).Store(target + targetStride);
            ZipLow(acHigh, bdHigh).Store(target + 2 * targetStride);
            ZipHigh(acHigh, bdHigh).Store(target + 3 * targetStride);
        }
    }

    /// <summary>Transposes <paramref name="rows"/> rows of <paramref name="columns"/> floats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(float* source, nint sourceStride, float* target, nint targetStride, int rows, int columns)
    {
        for (int top = 0; top < rows; top += Count)
        {
            for (int left = 0; left < columns; left += Count)
            {
                if (top + Count <= rows && left + Count <= columns)
                {
                    Transpose(source + top * sourceStride + left, sourceStride, target + left * targetStride + top, targetStride);
                    continue;
                }

                for (int row = top; row < Math.Min(rows, top + Count); row++)
                {
                    for (int column = left; column < Math.Min(columns, left + Count); column++)
                    {
                        target[column * targetStride + row] = source[row * sourceStride + column];
                    }
                }
            }
        }
    }

    /// <summary>The vector that starts one float before <paramref name="current"/>, which follows <paramref name="previous"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> OneBack(Vector<float> previous, Vector<float> current)
    {
        if (Count == 16)
        {
            return Avx512F.AlignRight32(current.AsVector512().AsInt32(), previous.AsVector512().AsInt32(), 15).AsSingle().AsVector();
        }

        if (Count == 8)
        {
            Vector256<byte> straddle = Avx.Permute2x128(previous.AsVector256(), current.AsVector256(), 0x21).AsByte();
            return Avx2.AlignRight(current.AsVector256().AsByte(), straddle, 12).AsSingle().AsVector();
        }

        return Sse.IsSupported
            ? Sse.Shuffle(Sse.Shuffle(previous.AsVector128(), current.AsVector128(), 0x0F), current.AsVector128(), 0x98).AsVector()
            : AdvSimd.ExtractVector128(previous.AsVector128(), current.AsVector128(), 3).AsVector();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Gather(float* source, nint stride)
    {
        Vector128<float> first = Vector128.Load(source);
        if (Count == 16)
        {
            Vector512<float> all = Avx512F.InsertVector128(first.ToVector256Unsafe().ToVector512Unsafe(), Vector128.Load(source + stride), 1);
            all = Avx512F.InsertVector128(all, Vector128.Load(source + 2 * stride), 2);
            return Avx512F.InsertVector128(all, Vector128.Load(source + 3 * stride), 3).AsVector();
        }

        return Count == 8 ? Vector256.Create(first, Vector128.Load(source + stride)).AsVector() : first.AsVector();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> ZipLow(Vector<float> a, Vector<float> b) =>
        Count == 16 ? Avx512F.UnpackLow(a.AsVector512(), b.AsVector512()).AsVector()
        : Count == 8 ? Avx.UnpackLow(a.AsVector256(), b.AsVector256()).AsVector()
        : Sse.IsSupported ? Sse.UnpackLow(a.AsVector128(), b.AsVector128()).AsVector()
        : AdvSimd.Arm64.ZipLow(a.AsVector128(), b.AsVector128()).AsVector();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> ZipHigh(Vector<float> a, Vector<float> b) =>
        Count == 16 ? Avx512F.UnpackHigh(a.AsVector512(), b.AsVector512()).AsVector()
        : Count == 8 ? Avx.UnpackHigh(a.AsVector256(), b.AsVector256()).AsVector()
        : Sse.IsSupported ? Sse.UnpackHigh(a.AsVector128(), b.AsVector128()).AsVector()
        : AdvSimd.Arm64.ZipHigh(a.AsVector128(), b.AsVector128()).AsVector();
}
