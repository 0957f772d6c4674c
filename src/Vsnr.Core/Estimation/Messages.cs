using Vsnr.Signal;
using static System.FormattableString;

namespace Vsnr.Estimation;

/// <summary>What detection tells the user.</summary>
internal static class Messages
{
    public const string NothingFound = "No stripes were found, so the image is unchanged.";

    public const string Gentle = "Something far broader or stronger than the stripes runs along them. It may be the specimen, so it was left in; "
        + "to remove it too, give a Gabor filter of infinite length and a level.";

    /// <summary>Names the clearest ridge that would pass if the user asked for it.</summary>
    public static string OnNothing(IEnumerable<(Sighting Ridge, int Bin)> rejected, Orientation orientation)
    {
        if (rejected.Where(each => each.Ridge.PassesIfAsked).OrderByDescending(each => each.Ridge.Evidence).FirstOrDefault() is not ({ } clearest, int bin))
        {
            return NothingFound;
        }

        string reason = clearest.Objection switch
        {
            Objection.Fibres => "taken for fibres",
            Objection.Edges => "taken for edges",
            Objection.Periodic => "taken for a periodic specimen",
            Objection.TooBroad => "taken for layers of the specimen",
            Objection.Invisible => "too faint to matter",
            _ => "taken for the specimen's texture",
        };
        double angle = Math.Round(orientation.InImage(clearest.Family.Direction.Degrees), 1) + 0, width = Math.Round(bin * clearest.Family.Main.Width);
        string size = width > 2 ? Invariant($" width={width} length={Statistics.Round(Math.Min(bin * clearest.Family.Main.Length, 50 * width), 1)}") : "";
        return Invariant($"{NothingFound} Lines at {angle}° were seen, but {reason}; give angle={angle}{size} to remove them.");
    }

    public static string OnGain(Options options, NoiseModel model, bool looksLikeGain)
    {
        bool asked = NoiseModel.Of(options).Domain.IsGain;
        double dark = 0 - model.Domain.Offset;
        return !model.Domain.IsGain ? looksLikeGain ? "The stripes look multiplicative: they are stronger where the image is brighter. Try the multiplicative option." : ""
            : !asked ? Invariant($"The stripes were taken for a gain above a dark level of {dark}; set multiplicative to false to treat them as added.")
            : dark != -NoiseModel.Of(options).Domain.Offset ? Invariant($"The dark level was taken to be {dark}; set offset to minus the true one if it is not.") : "";
    }

    public static string OnAbsent(int filter) =>
        $"The pattern of filter {filter + 1} was not found, so it removes next to nothing; give it a level to use it anyway.";
}
