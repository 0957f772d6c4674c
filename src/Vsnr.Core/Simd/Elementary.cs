using System.Numerics;
using System.Runtime.CompilerServices;

namespace Vsnr.Simd;

/// <summary>Elementary functions without the special cases and the last digits of the library's, and so several times as quick.</summary>
internal static class Elementary
{
    private const long One = 0x3FF0000000000000, RootOfHalf = 0x3FE6A09E667F3BCD, Mantissa = (1L << 52) - 1;

    // A double from 2^52 to 2^53 holds a whole number in its last bits.
    private const double Whole = 1L << 52;
    private const double SmallestNormal = 2.2250738585072014e-308;
    private const double Ln2 = 0.6931471805599453;

    /// <summary>The logarithm of finite numbers above 0, to 13 digits. Subnormal ones count as the smallest normal one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        // x = m 2^e with m within √2 of 1, and log m = 2 atanh((m - 1) / (m + 1)).
        Vector<long> bits = Vector.AsVectorInt64(Vector.MaxNative(x, new(SmallestNormal))) + new Vector<long>(One - RootOfHalf);
        Vector<double> e = (Vector.AsVectorDouble(bits >>> 52) | new Vector<double>(Whole)) - new Vector<double>(Whole + 1023);
        Vector<double> m = Vector.AsVectorDouble((bits & new Vector<long>(Mantissa)) + new Vector<long>(RootOfHalf));
        Vector<double> s = (m - Vector<double>.One) / (m + Vector<double>.One), z = s * s, zz = z * z;
        Vector<double> high = Vector.MultiplyAddEstimate(Line(z, 2.0 / 15, 2.0 / 13), zz, Line(z, 2.0 / 11, 2.0 / 9));
        Vector<double> series = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(high, zz, Line(z, 2.0 / 7, 2.0 / 5)), zz, Line(z, 2.0 / 3, 2));
        return Vector.MultiplyAddEstimate(s, series, e * Ln2);
    }

    /// <summary>The exponential to 12 digits, of numbers that are first clamped to ±708. NaN stays NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // x = n log 2 + r, and adding a large number rounds to n.
        x = Vector.ClampNative(x, new(-708), new(708)) | Vector.IsNaN(x);
        Vector<double> bias = new(Whole + 1023), biased = x * (1 / Ln2) + bias, r = Vector.MultiplyAddEstimate(biased - bias, new(-Ln2), x), rr = r * r;
        Vector<double> series = Vector.MultiplyAddEstimate(new(1.0 / 3628800), rr, Line(r, 1.0 / 362880, 1.0 / 40320));
        series = Vector.MultiplyAddEstimate(series, rr, Line(r, 1.0 / 5040, 1.0 / 720));
        series = Vector.MultiplyAddEstimate(series, rr, Line(r, 1.0 / 120, 1.0 / 24));
        series = Vector.MultiplyAddEstimate(series, rr, Line(r, 1.0 / 6, 1.0 / 2));
        return (Vector.MultiplyAddEstimate(series, rr, r) + Vector<double>.One) * Vector.AsVectorDouble(Vector.AsVectorInt64(biased) << 52);
    }

    /// <summary>The angle of (x, y) in turns, from -1/2 to 1/2, within 0.0001 and a thousandth of itself. It is 0 at the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Turns(Vector<float> x, Vector<float> y)
    {
        // The angle to the nearer axis is atan t with t at most 1, which an odd polynomial fits.
        Vector<float> across = Vector.Abs(x) + new Vector<float>(1e-30f), down = Vector.Abs(y), t = Vector.MinNative(across, down) / Vector.MaxNative(across, down), tt = t * t;
        Vector<float> turns = t * (new Vector<float>(0.159030f) + tt * (new Vector<float>(-0.051116f) + tt * (new Vector<float>(0.023279f) - 0.006205f * tt)));
        turns = Vector.ConditionalSelect(Vector.GreaterThan<float>(down, across), new Vector<float>(0.25f) - turns, turns);
        return Vector.CopySign(Vector.ConditionalSelect(Vector.LessThan<float>(x, default), new Vector<float>(0.5f) - turns, turns), y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Line(Vector<double> x, double slope, double offset) => Vector.MultiplyAddEstimate(x, new(slope), new(offset));
}
