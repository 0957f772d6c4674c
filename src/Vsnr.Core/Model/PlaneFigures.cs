using System.Globalization;

namespace Vsnr;

/// <summary>What a call did to one plane.</summary>
/// <param name="Removed">The root mean square of the noise, in the pixels' unit, before rounding.</param>
/// <param name="StripesBefore">
/// How far the input's lines stand out in the filters' directions, or without one in the direction where they do most: 0 if they do not,
/// and 1 if they are twice as strong as equally fine detail in the directions beside theirs. Blurring does not lower it.
/// </param>
/// <param name="StripesAfter">The same of the result, as it was written. NaN if the call wrote none.</param>
/// <param name="Clipped">The pixels whose cleaned value lay outside the range of the result's type.</param>
/// <param name="Filled">The pixels that were filled in from their neighbours.</param>
public readonly record struct PlaneFigures(double Removed, double StripesBefore, double StripesAfter, long Clipped, long Filled)
{
    /// <summary>The standard deviation of a sample of the input's pixels, to hold <see cref="Removed"/> against.</summary>
    public double Contrast { get; init; }

    /// <summary>The figures of several planes as those of one image: root mean squares, mean stripes, and sums of pixels.</summary>
    public static PlaneFigures Combine(IReadOnlyCollection<PlaneFigures> planes)
    {
        ArgumentNullException.ThrowIfNull(planes);
        double Rms(Func<PlaneFigures, double> value) => planes.Select(value).Aggregate(0.0, double.Hypot) / Math.Sqrt(planes.Count);
        double Mean(Func<PlaneFigures, double> value) => planes.Sum(value) / planes.Count;
        return new PlaneFigures(
            Rms(plane => plane.Removed), Mean(plane => plane.StripesBefore), Mean(plane => plane.StripesAfter), planes.Sum(plane => plane.Clipped), planes.Sum(plane => plane.Filled))
        {
            Contrast = Rms(plane => plane.Contrast),
        };
    }

    /// <summary>The figures in one line, such as "stripes 2.31 before, 0.08 after; removed 12.4 (6.1 % of the contrast)".</summary>
    public override string ToString()
    {
        CultureInfo plain = CultureInfo.InvariantCulture;
        string share = Contrast > 0 ? string.Create(plain, $" ({100 * Removed / Contrast:0.0} % of the contrast)") : "";
        string line = Removed == 0 ? string.Create(plain, $"stripes {StripesBefore:0.00}; nothing removed")
            : string.Create(plain, $"stripes {StripesBefore:0.00} before, {StripesAfter:0.00} after; removed {Short(Removed)}{share}");
        return line + Pixels(Clipped, "clipped") + Pixels(Filled, "filled");
    }

    /// <summary>A number to three digits, or whole if it has a few more.</summary>
    internal static string Short(double value) => value.ToString(value is >= 100 and < 1e9 ? "0" : "G3", CultureInfo.InvariantCulture);

    private static string Pixels(long count, string fate) => count == 0 ? "" : FormattableString.Invariant($"; {count} {(count == 1 ? "pixel" : "pixels")} {fate}");
}
