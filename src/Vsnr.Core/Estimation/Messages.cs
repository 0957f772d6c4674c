using Vsnr.Signal;
using static System.FormattableString;

namespace Vsnr.Estimation;

/// <summary>What detection tells the user.</summary>
internal static class Messages
{
    public static readonly Finding NothingFound = new(FindingCode.NoStripes, "No stripes were found, so the image is unchanged.");

    /// <summary>On something broad that runs along the stripes which <paramref name="found"/> removes.</summary>
    public static Finding OnGentle(Options found)
    {
        Finding finding = new(FindingCode.MayBeSpecimen, "Something far broader or stronger than the stripes runs along them. It may be the specimen, so it was left in.");
        return found.Filters!.OfType<StripeFilter>().FirstOrDefault() is not { } stripes ? finding : finding.Offering(
            "Remove it too", found with { Filters = [.. found.Filters!, new Gabor { Angle = stripes.Angle, Length = double.PositiveInfinity, Level = 10 }] });
    }

    /// <summary>Names the clearest ridge that would pass if the user asked for it.</summary>
    public static Finding[] OnNothing(Options asked, IEnumerable<(Sighting Ridge, int Bin)> rejected, Orientation orientation)
    {
        if (rejected.Where(each => each.Ridge.PassesIfAsked).OrderByDescending(each => each.Ridge.Evidence).FirstOrDefault() is not ({ } clearest, int bin))
        {
            return [NothingFound];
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
        Gabor lines = width > 2
            ? new() { Angle = angle, Width = width, Length = Statistics.Round(Math.Min(bin * clearest.Family.Main.Length, 50 * width), 1) }
            : new() { Angle = angle };
        Finding seen = new(FindingCode.LinesRejected, Invariant($"Lines at {angle}° were seen, but {reason}."));
        return [NothingFound, seen.With("angle", angle).Offering("Remove those lines", asked with { Filters = [lines] })];
    }

    public static Finding[] OnGain(Options asked, NoiseModel model, bool looksLikeGain)
    {
        Domain given = NoiseModel.Of(asked).Domain;
        double dark = 0 - model.Domain.Offset;
        if (!model.Domain.IsGain)
        {
            Finding looks = new(FindingCode.LooksMultiplicative, "The stripes look multiplicative: they are stronger where the image is brighter.");
            return looksLikeGain ? [looks.Offering("Treat them as a gain", asked with { Multiplicative = true })] : [];
        }

        if (!given.IsGain)
        {
            Finding taken = new(FindingCode.TakenForGain, Invariant($"The stripes were taken for a gain above a dark level of {dark}."));
            return [taken.With("dark", dark).Offering("Treat them as added", asked with { Multiplicative = false })];
        }

        Finding level = new(FindingCode.DarkLevel, Invariant($"The dark level was taken to be {dark}. If it is not, the offset should be minus the true one."));
        return dark != -given.Offset ? [level.With("dark", dark)] : [];
    }

    public static Finding OnAbsent(Options asked, int filter) =>
        new Finding(FindingCode.PatternAbsent, $"The pattern of filter {filter + 1} was not found, so it removes next to nothing.")
            .With("filter", filter)
            .Offering("Use it anyway", asked with { Filters = [.. asked.Filters!.Select((given, i) => i == filter ? given with { Level = 1 } : given)] });
}
