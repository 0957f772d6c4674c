using System.Globalization;
using System.Runtime.Intrinsics;

namespace Vsnr.Signal;

/// <summary>Order statistics, sums and rounding.</summary>
internal static class Statistics
{
    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    /// <summary>The median of every <paramref name="stride"/>th value, without those that are NaN; NaN if none is left.</summary>
    public static float Median(ReadOnlySpan<float> values, int stride = 1)
    {
        float[] kept = new float[(values.Length + stride - 1) / stride];
        int count = 0;
        for (int i = 0; i < values.Length; i += stride)
        {
            kept[count] = values[i];
            count += float.IsNaN(values[i]) ? 0 : 1;
        }

        return MedianInPlace(kept.AsSpan(0, count));
    }

    /// <summary>The median of values that it may reorder; NaN if there are none.</summary>
    public static float MedianInPlace(Span<float> values) =>
        values.IsEmpty ? float.NaN : Order.Select(values, (values.Length - 1) / 2) is var (low, high) && values.Length % 2 == 0 ? (low + high) / 2 : low;

    /// <summary>The standard deviation about a centre, as the median sees it.</summary>
    public static double Deviation(double[] values, double centre) => 1.4826 * Median(values.Select(value => Math.Abs(value - centre)));

    /// <summary>The value that the given share of the values lie below; NaN if there are none.</summary>
    public static double Quantile(IEnumerable<double> values, double share) => QuantileInPlace(values.ToArray(), share);

    /// <summary>The same of values that it may reorder. It interpolates as definition 8 of Hyndman and Fan (1996) does.</summary>
    public static double QuantileInPlace(Span<double> values, double share)
    {
        if (values.IsEmpty)
        {
            return double.NaN;
        }

        double place = (values.Length + 1.0 / 3) * share + 1.0 / 3;
        (double low, double high) = Order.Select(values, Math.Clamp((int)place, 1, values.Length) - 1);
        return place < 1 || place >= values.Length ? low : low + (place - (int)place) * (high - low);
    }

    /// <summary>The sum of products over the length of <paramref name="a"/>, in an order that no processor changes.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector256<double> sums = default;
        int i = 0;
        for (; i + 4 <= a.Length; i += 4)
        {
            sums += Vector256.Create(a[i..]) * Vector256.Create(b[i..]);
        }

        double sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Rounds to the decimal place of a precision above 0.</summary>
    public static double RoundTo(double value, double precision) =>
        Math.Abs(value) > precision ? Round(value, (int)Math.Min(17, 1 + Math.Floor(Math.Log10(Math.Abs(value))) - Math.Floor(Math.Log10(precision)))) : 0;

    /// <summary>Rounds to significant digits, so that the value prints short.</summary>
    public static double Round(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
