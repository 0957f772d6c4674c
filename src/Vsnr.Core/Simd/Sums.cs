using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Vsnr.Simd;

/// <summary>Sums in double whose order is fixed, whatever the processor's vector width.</summary>
internal static class Sums
{
    private enum Term
    {
        Value,
        Square,
        Guided,
    }

    public static double Of(ReadOnlySpan<float> values) => Total(values, default, Term.Value);

    /// <summary>The sum of the values at which <paramref name="guide"/> is not NaN.</summary>
    public static double Where(ReadOnlySpan<float> values, ReadOnlySpan<float> guide) => Total(values, guide, Term.Guided);

    public static double OfSquares(ReadOnlySpan<float> values) => Total(values, default, Term.Square);

    public static double Across(Vector256<double> sums) => sums[0] + sums[1] + (sums[2] + sums[3]);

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
    private static double Total(ReadOnlySpan<float> values, ReadOnlySpan<float> guide, Term term)
    {
        ReadOnlySpan<Vector256<float>> blocks = MemoryMarshal.Cast<float, Vector256<float>>(values);
        ReadOnlySpan<Vector256<float>> guides = MemoryMarshal.Cast<float, Vector256<float>>(guide);
        Vector256<double> lowSums = default, highSums = default;
        for (int i = 0; i < blocks.Length; i++)
        {
            Vector256<float> block = term == Term.Guided ? Vector256.AndNot(blocks[i], Vector256.IsNaN(guides[i])) : blocks[i];
            Vector256<double> low = Vector256.WidenLower(block), high = Vector256.WidenUpper(block);
            lowSums += term == Term.Square ? low * low : low;
            highSums += term == Term.Square ? high * high : high;
        }

        double sum = Across(lowSums + highSums);
        for (int i = 8 * blocks.Length; i < values.Length; i++)
        {
            double value = term == Term.Guided && float.IsNaN(guide[i]) ? 0 : values[i];
            sum += term == Term.Square ? value * value : value;
        }

        return sum;
    }
}
