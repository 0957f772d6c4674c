using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Decides whether the stripes are a gain, above which dark level, and which pixels recorded nothing of them.</summary>
/// <param name="Pyramid">The planes under the chosen model.</param>
/// <param name="LooksLikeGain">Whether the stripes grow with the brightness, whatever the user asked for.</param>
internal sealed record ModelChoice(Pyramid Pyramid, bool LooksLikeGain)
{
    /// <param name="planes">The sample's pixels.</param>
    /// <param name="brief">What is sought. Its store comes to own the pyramids.</param>
    /// <param name="free">Whether the model may differ from what the options and their filters say.</param>
    public static ModelChoice Of(Problem planes, Brief brief, bool free)
    {
        Options options = brief.Options;
        var given = NoiseModel.Of(options);
        var pixels = BlankPixels.Of(planes, brief.Team);
        (Blanks own, Blanks found) = (given.Blanks, free ? pixels.Blanks : default);
        Blanks blanks = new(own.Padding ?? found.Padding, own.ClipLow ?? found.ClipLow, own.ClipHigh ?? found.ClipHigh, own.Empty);
        double? dark = given.Domain.HasDarkLevel || !options.AutoOffset ? 0 - given.Domain.Offset : null;
        Plateau? field = pixels.Plateau;

        // No gain can fill a line that recorded nothing, as an added noise does.
        bool mayBeGain = given.Domain.IsGain || (free && options.AutoMultiplicative && !pixels.HasBlackLines);

        Dictionary<NoiseModel, Pyramid> pyramids = [];
        Pyramid Under(NoiseModel model) => pyramids.TryGetValue(model, out Pyramid? known) ? known : pyramids[model] = brief.Store.Own(new Pyramid(planes, model, brief));
        NoiseModel Gain(double level, Plateau? empty) => !free || given.Domain.HasDarkLevel ? given with { Blanks = blanks } : new(
            Domain.GainAbove(level, Statistics.Round(Math.Max(0, Lift * pixels.Noise - (pixels.Darkest - level)), 2)), blanks with { Empty = blanks.Empty ?? empty?.Limit }, Mirror.None);

        // An empty field hides the stripes beside it, so it is left out of the first look.
        NoiseModel added = new(new Domain(false, given.Domain.Offset), blanks, Mirror.None), plain = given.Domain.IsGain ? Gain(dark ?? 0, null) : added;
        Pyramid scout = free && field is { } first && Under(Gain(dark ?? first.Level, first)) is var beside && beside.Next(Limits.Bin) is not null ? beside : Under(plain);
        if (scout.Next(Limits.Bin) is not { } bin)
        {
            return new ModelChoice(scout, false);
        }

        Sample values = Under(added with { Domain = default, Blanks = blanks with { Empty = null } }).SampleAt(bin);
        if (values.Tiles.Length == 0)
        {
            return new ModelChoice(scout, false);
        }

        Survey survey = scout.SurveyAt(bin)!;
        Sighting stripes = scout.StripesAt(bin)[0];
        Region[] tiles = [.. Enumerable.Range(0, survey.Tiles.Length).OrderByDescending(stripes.Coverage!.In).Select(i => survey.Tiles[i]).Take(8)];
        GainTest test = new(values.Read(tiles, brief.Store, brief.Team), stripes.Family, values, field, blanks);
        (double best, Plateau? bestField, double misfit) = DarkLevel(test, pixels.HighestDark, dark, field);
        double lead = test.Misfit(null) - misfit;
        bool looks = lead > (scout.Model.Blanks.Empty is null ? GainPrice : FieldPrice);
        Pyramid chosen = Under(given.Domain.IsGain || (looks && mayBeGain) ? Gain(best, bestField)
            : looks && free ? added with { Blanks = Gain(best, bestField).Blanks } : added);

        // Stripes that were seen are not given up because another model hides them.
        return new ModelChoice(chosen.Next(Limits.Bin) is null && lead > -GainPrice && mayBeGain ? scout : chosen, looks);
    }

    /// <summary>The dark level that explains the stripes' growth best. It is not below 0 unless pixels are, so that a gain keeps them positive.</summary>
    private static (double Level, Plateau? Field, double Misfit) DarkLevel(GainTest test, double darkest, double? given, Plateau? field)
    {
        double span = Math.Max(test.Brightest - darkest, 1e-300), floor = darkest >= 0 ? 0 : Statistics.Round(darkest - span, 2);
        (double Level, Plateau? Field, double Price)[] choices =
        [
            .. field is { } plateau ? [(given ?? plateau.Level, plateau, 0)] : Array.Empty<(double, Plateau?, double)>(),
            (given ?? floor, null, floor == 0 || given is not null ? 0 : DarkPrice),
            .. Enumerable.Range(0, given is null ? 16 : 0).Select(step => span * Math.Pow(2, 1 - step / 2.0))
                .Select(below => (Statistics.RoundTo(darkest - below, below / 4), (Plateau?)null, DarkPrice)).Where(choice => choice.Item1 > floor),
        ];
        return choices.Select(choice => (choice.Level, choice.Field, Misfit: test.Misfit(choice.Level) + choice.Price)).MinBy(choice => choice.Misfit);
    }
}
