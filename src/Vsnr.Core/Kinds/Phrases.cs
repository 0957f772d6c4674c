using System.Globalization;

namespace Vsnr.Kinds;

/// <summary>Parts of the sentences that say what a filter removes.</summary>
internal static class Phrases
{
    // The full width of a Gaussian at half its height, over its standard deviation.
    private const double FullWidth = 2.355;

    public static string Number(double value, int digits = 3) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture);

    public static string Pixels(double count, int digits = 3) => Number(count, digits) is var number && number == "1" ? "1 pixel" : $"{number} pixels";

    /// <summary>How wide a stripe with this standard deviation looks.</summary>
    public static string Wide(double deviation) =>
        double.IsInfinity(deviation) ? "as wide as the image" : $"about {Pixels(Math.Max(1, Math.Round(FullWidth * deviation)), 2)} wide";

    /// <summary>An angle from 0 to below a turn, to a tenth of a degree.</summary>
    public static double Within(double angle, double turn) => Math.Round((angle % turn + turn) % turn, 1) % turn;

    /// <summary>Where lines run: "along the rows", "down the columns" or "at 30°".</summary>
    public static string Running(double angle) => Within(angle, 180) switch
    {
        0 => "along the rows",
        90 => "down the columns",
        var oblique => $"at {Number(oblique, 4)}°",
    };

    /// <summary>"rows", "columns" or "lines at 30°".</summary>
    public static string LinesAt(double angle) => Within(angle, 180) switch { 0 => "rows", 90 => "columns", _ => $"lines {Running(angle)}" };

    /// <summary>", in planes 3 to 7" as a filter counts them, or nothing.</summary>
    public static string InPlanes(Filter filter) => (filter.FirstPlane ?? 0, filter.LastPlane) switch
    {
        (0, null) => "",
        (var first, null) => $", from plane {first} on",
        (var first, var last) => first == last ? $", in plane {first}" : $", in planes {first} to {last}",
    };

    /// <summary>" in a fan", or nothing.</summary>
    public static string Fanned(StripeFilter stripes) => stripes.Fan == 0 ? "" : " in a fan";
}
