using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Simd;

namespace Vsnr.Fourier;

/// <summary>
/// Runs of small in-place DFTs. Each does <c>count</c> butterflies that start <c>step</c> apart, with legs
/// <c>s</c> apart, and moves on through the twiddles <c>w</c>.
/// </summary>
internal static unsafe class Butterflies
{
    /// <summary>The radices, in the order in which a length is divided by them.</summary>
    public static ReadOnlySpan<int> Radices => [8, 7, 5, 4, 3, 2];

    public static void Run<T>(int radix, ComplexLanes* p, nint s, nint step, int count, float* w)
        where T : struct, IFlow
    {
        switch (radix)
        {
            case 2: Radix2<T>(p, s, step, count, w); break;
            case 3: Radix3<T>(p, s, step, count, w); break;
            case 4: Radix4<T>(p, s, step, count, w); break;
            case 5: Radix5<T>(p, s, step, count, w); break;
            case 7: Radix7<T>(p, s, step, count, w); break;
            default: Radix8<T>(p, s, step, count, w); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Radix2<T>(ComplexLanes* p, nint s, nint step, int count, float* w)
        where T : struct, IFlow
    {
        for (; count > 0; count--, p += step, w += 2)
        {
            ComplexLanes x0 = T.Read(p, w, 0), x1 = T.Read(p + s, w, 1);
            T.Write(p, w, 0, x0 + x1);
            T.Write(p + s, w, 1, x0 - x1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Radix3<T>(ComplexLanes* p, nint s, nint step, int count, float* w)
        where T : struct, IFlow
    {
        Vector<float> cos = new(-0.5f), sin = new(0.8660254037844386f);
        for (; count > 0; count--, p += step, w += 4)
        {
            ComplexLanes x0 = T.Read(p, w, 0), x1 = T.Read(p + s, w, 1), x2 = T.Read(p + 2 * s, w, 2);
            ComplexLanes sum = x1 + x2, even = x0.PlusScaled(cos, sum), odd = (x1 - x2) * sin;
            T.Write(p, w, 0, x0 + sum);
            T.Write(p + s, w, 1, even.MinusI(odd));
            T.Write(p + 2 * s, w, 2, even.PlusI(odd));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Radix4<T>(ComplexLanes* p, nint s, nint step, int count, float* w)
        where T : struct, IFlow
    {
        for (; count > 0; count--, p += step, w += 6)
        {
            ComplexLanes x0 = T.Read(p, w, 0), x2 = T.Read(p + 2 * s, w, 2), sum0 = x0 + x2, difference0 = x0 - x2;
            ComplexLanes x1 = T.Read(p + s, w, 1), x3 = T.Read(p + 3 * s, w, 3), sum1 = x1 + x3, difference1 = x1 - x3;
            T.Write(p, w, 0, sum0 + sum1);
            T.Write(p + s, w, 1, difference0.MinusI(difference1));
            T.Write(p + 2 * s, w, 2, sum0 - sum1);
            T.Write(p + 3 * s, w, 3, difference0.PlusI(difference1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Radix5<T>(ComplexLanes* p, nint s, nint step, int count, float* w)
        where T : struct, IFlow
    {
        Vector<float> cos1 = new(0.30901699437494745f), sin1 = new(0.9510565162951535f);
        Vector<float> cos2 = new(-0.8090169943749475f), sin2 = new(0.5877852522924731f), minusSin1 = -sin1;
        for (; count > 0; count--, p += step, w += 8)
        {
            ComplexLanes x1 = T.Read(p + s, w, 1), x4 = T.Read(p + 4 * s, w, 4), sum1 = x1 + x4, difference1 = x1 - x4;
            ComplexLanes x2 = T.Read(p + 2 * s, w, 2), x3 = T.Read(p + 3 * s, w, 3), sum2 = x2 + x3, difference2 = x2 - x3;
            ComplexLanes x0 = T.Read(p, w, 0);
            T.Write(p, w, 0, x0 + sum1 + sum2);
            ComplexLanes even = x0.PlusScaled(cos1, sum1).PlusScaled(cos2, sum2), odd = (difference1 * sin1).PlusScaled(sin2, difference2);
            T.Write(p + s, w, 1, even.MinusI(odd));
            T.Write(p + 4 * s, w, 4, even.PlusI(odd));
            even = x0.PlusScaled(cos2, sum1).PlusScaled(cos1, sum2);
            odd = (difference1 * sin2).PlusScaled(minusSin1, difference2);
            T.Write(p + 2 * s, w, 2, even.MinusI(odd));
            T.Write(p + 3 * s, w, 3, even.PlusI(odd));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Radix7<T>(ComplexLanes* p, nint s, nint step, int count, float* w)
        where T : struct, IFlow
    {
        Vector<float> cos1 = new(0.6234898018587336f), sin1 = new(0.7818314824680298f), minusSin1 = -sin1;
        Vector<float> cos2 = new(-0.2225209339563144f), sin2 = new(0.9749279121818236f);
        Vector<float> cos3 = new(-0.9009688679024191f), sin3 = new(0.4338837391175581f), minusSin3 = -sin3;
        for (; count > 0; count--, p += step, w += 12)
        {
            ComplexLanes x1 = T.Read(p + s, w, 1), x6 = T.Read(p + 6 * s, w, 6), sum1 = x1 + x6, difference1 = x1 - x6;
            ComplexLanes x2 = T.Read(p + 2 * s, w, 2), x5 = T.Read(p + 5 * s, w, 5), sum2 = x2 + x5, difference2 = x2 - x5;
            ComplexLanes x3 = T.Read(p + 3 * s, w, 3), x4 = T.Read(p + 4 * s, w, 4), sum3 = x3 + x4, difference3 = x3 - x4;
            ComplexLanes x0 = T.Read(p, w, 0);
            T.Write(p, w, 0, x0 + sum1 + (sum2 + sum3));
            ComplexLanes even = x0.PlusScaled(cos1, sum1).PlusScaled(cos2, sum2).PlusScaled(cos3, sum3);
            ComplexLanes odd = (difference1 * sin1).PlusScaled(sin2, difference2).PlusScaled(sin3, difference3);
            T.Write(p + s, w, 1, even.MinusI(odd));
            T.Write(p + 6 * s, w, 6, even.PlusI(odd));
            even = x0.PlusScaled(cos2, sum1).PlusScaled(cos3, sum2).PlusScaled(cos1, sum3);
            odd = (difference1 * sin2).PlusScaled(minusSin3, difference2).PlusScaled(minusSin1, difference3);
            T.Write(p + 2 * s, w, 2, even.MinusI(odd));
            T.Write(p + 5 * s, w, 5, even.PlusI(odd));
            even = x0.PlusScaled(cos3, sum1).PlusScaled(cos1, sum2).PlusScaled(cos2, sum3);
            odd = (difference1 * sin3).PlusScaled(minusSin1, difference2).PlusScaled(sin2, difference3);
            T.Write(p + 3 * s, w, 3, even.MinusI(odd));
            T.Write(p + 4 * s, w, 4, even.PlusI(odd));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Radix8<T>(ComplexLanes* p, nint s, nint step, int count, float* w)
        where T : struct, IFlow
    {
        Vector<float> root = new(0.7071067811865476f), minusRoot = -root;
        for (; count > 0; count--, p += step, w += 14)
        {
            ComplexLanes x0 = T.Read(p, w, 0), x4 = T.Read(p + 4 * s, w, 4), sum0 = x0 + x4, difference0 = x0 - x4;
            ComplexLanes x2 = T.Read(p + 2 * s, w, 2), x6 = T.Read(p + 6 * s, w, 6), sum2 = x2 + x6, difference2 = x2 - x6;
            ComplexLanes x1 = T.Read(p + s, w, 1), x5 = T.Read(p + 5 * s, w, 5), sum1 = x1 + x5, difference1 = x1 - x5;
            ComplexLanes x3 = T.Read(p + 3 * s, w, 3), x7 = T.Read(p + 7 * s, w, 7), sum3 = x3 + x7, difference3 = x3 - x7;
            ComplexLanes even = sum0 + sum2, odd = sum1 + sum3;
            T.Write(p, w, 0, even + odd);
            T.Write(p + 4 * s, w, 4, even - odd);
            even = sum0 - sum2;
            odd = sum1 - sum3;
            T.Write(p + 2 * s, w, 2, even.MinusI(odd));
            T.Write(p + 6 * s, w, 6, even.PlusI(odd));
            even = difference0.MinusI(difference2);
            odd = difference1.MinusI(difference3);
            odd = odd.MinusI(odd);
            T.Write(p + s, w, 1, even.PlusScaled(root, odd));
            T.Write(p + 5 * s, w, 5, even.PlusScaled(minusRoot, odd));
            even = difference0.PlusI(difference2);
            odd = difference1.PlusI(difference3);
            odd = odd.PlusI(odd);
            T.Write(p + 3 * s, w, 3, even.PlusScaled(minusRoot, odd));
            T.Write(p + 7 * s, w, 7, even.PlusScaled(root, odd));
        }
    }
}
