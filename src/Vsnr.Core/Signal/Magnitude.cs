using Vsnr.Simd;

namespace Vsnr.Signal;

/// <summary>The Euclidean norm of some values and their number. Norms add without overflow or underflow.</summary>
internal readonly record struct Magnitude(double Norm, double Count)
{
    public double Rms => Count > 0 ? Norm / Math.Sqrt(Count) : 0;

    public static Magnitude operator +(Magnitude a, Magnitude b) => new(double.Hypot(a.Norm, b.Norm), a.Count + b.Count);

    /// <summary>Measures a row that is 0 wherever <paramref name="counts"/> is.</summary>
    public static Magnitude Of(double[] values, double[] counts) => new(NormOf(values), Sums.Dot(counts, counts));

    public static Magnitude Sum(IEnumerable<Magnitude> parts) => parts.Aggregate(default(Magnitude), (sum, part) => sum + part);

    public static double NormOf(double[] values)
    {
        double squares = Sums.Dot(values, values);
        return squares is > 1e-280 and < 1e280 ? Math.Sqrt(squares)
            : values.AsSpan().ContainsAnyExcept(0.0) ? values.Aggregate(0.0, double.Hypot) : 0;
    }
}
