using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Vsnr.Simd;

/// <summary>Sums in double whose order is fixed, whatever the processor's vector width.</summary>
internal static class Sums
{
    public static double Of(ReadOnlySpan<float> values) => Total(values, squared: false);

    public static double OfSquares(ReadOnlySpan<float> values) => Total(values, squared: true);

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> left = MemoryMarshal.Cast<double, Vector256<double>>(a);
        ReadOnlySpan<Vector256<double>> right = MemoryMarshal.Cast<double, Vector256<double>>(b);
        Vector256<double> even = default, odd = default;
        int block = 0;
        for (; block + 1 < left.Length; block += 2)
        {
            even += left[block] * right[block];
            odd += left[block + 1] * right[block + 1];
        }

        double sum = Across(even + odd);
        for (int i = 4 * block; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(ReadOnlySpan<float> values, bool squared)
    {
        ReadOnlySpan<Vector256<float>> blocks = MemoryMarshal.Cast<float, Vector256<float>>(values);
        Vector256<double> lowSums = default, highSums = default;
        foreach (Vector256<float> block in blocks)
        {
            Vector256<double> low = Vector256.WidenLower(block), high = Vector256.WidenUpper(block);
            lowSums += squared ? low * low : low;
            highSums += squared ? high * high : high;
        }

        double sum = Across(lowSums + highSums);
        foreach (double value in values[(8 * blocks.Length)..])
        {
            sum += squared ? value * value : value;
        }

        return sum;
    }

    private static double Across(Vector256<double> sums) => sums[0] + sums[1] + (sums[2] + sums[3]);
}
