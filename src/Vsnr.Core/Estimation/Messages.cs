using static System.FormattableString;

namespace Vsnr.Estimation;

/// <summary>What detection tells the user.</summary>
internal static class Messages
{
    public static readonly Finding NothingFound = new(FindingCode.NoStripes, "No stripes were found, so the image is unchanged.");

    /// <summary>On lines that were seen and left in.</summary>
    /// <param name="lines">The candidate that would remove them.</param>
    /// <param name="angle">Their direction in the image, if they have one.</param>
    /// <param name="remedy">The options that do.</param>
    public static Finding OnLeftIn(Candidate lines, double? angle, Options remedy)
    {
        string seen = angle is { } degrees ? Invariant($"Lines at {degrees}° were seen") : "Lines were seen";
        Finding finding = lines.MayBeSpecimen
            ? new(FindingCode.MayBeSpecimen, $"{seen} that {lines.Objection}. They may be the specimen, so they were left in.")
            : new(FindingCode.LinesRejected, $"{seen}, but {lines.Objection}.");
        return At(angle, finding).Offering("Remove those lines", remedy);
    }

    /// <summary>On lines that were removed in doubt. The remedy leaves them in.</summary>
    public static Finding OnDoubt(double? angle, Options remedy) =>
        At(angle, new(FindingCode.MayBeSpecimen, $"The {Named(angle)} that were removed may be the specimen, so look at the removed noise.")).Offering("Leave those lines in", remedy);

    /// <summary>On lines that outlast their filters. The remedy, if there is one, has bolder weights.</summary>
    public static Finding OnLinesLeft(double? angle, Options? remedy)
    {
        Finding finding = At(angle, new(FindingCode.StripesLeft, $"Some {Named(angle)} still stand out in the result."));
        return remedy is null ? finding : finding.Offering("Remove them more boldly", remedy);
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
            Finding taken = new(FindingCode.TakenForGain, Invariant($"The stripes were taken for a gain above a dark level of {dark}, so they count as multiplicative."));
            return [taken.With("dark", dark).Offering("Treat them as added", asked with { Multiplicative = false })];
        }

        Finding level = new(FindingCode.DarkLevel, Invariant($"The dark level was taken to be {dark}. If it is not, the offset should be minus the true one."));
        return dark != -given.Offset ? [level.With("dark", dark)] : [];
    }

    public static Finding OnAbsent(Options asked, int filter) =>
        new Finding(FindingCode.PatternAbsent, $"The pattern of filter {filter + 1} was not found, so it removes next to nothing.")
            .With("filter", filter)
            .Offering("Use it anyway", asked with { Filters = [.. asked.Filters!.Select((given, i) => i == filter ? given with { Level = 1 } : given)] });

    private static string Named(double? angle) => angle is { } degrees ? Invariant($"lines at {degrees}°") : "rings";

    private static Finding At(double? angle, Finding finding) => angle is { } degrees ? finding.With("angle", degrees) : finding;
}
