using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Decides whether the stripes are a gain, above which dark level, and which pixels recorded nothing of them.</summary>
internal sealed class ModelChoice
{
    private const int MostTiles = 8;
    private const int DarkLevels = 16;

    private readonly Lazy<(Pyramid Pyramid, bool LooksLikeGain)> chosen;

    /// <param name="planes">The sample's pixels.</param>
    /// <param name="brief">What is sought. Its store comes to own the pyramids.</param>
    /// <param name="free">Whether the model may differ from what the options and their filters say.</param>
    public ModelChoice(Problem planes, Brief brief, bool free)
    {
        var given = NoiseModel.Of(brief.Options);
        var pixels = BlankPixels.Of(planes, brief.Team);
        (Blanks own, Blanks found) = (given.Blanks, free ? pixels.Blanks : default);
        Blanks blanks = new(own.Padding ?? found.Padding, own.ClipLow ?? found.ClipLow, own.ClipHigh ?? found.ClipHigh, own.Empty);
        double? dark = given.Domain.HasDarkLevel || !brief.Options.AutoOffset ? 0 - given.Domain.Offset : null;
        NoiseModel added = new(new Domain(false, given.Domain.Offset), blanks, Mirror.None);
        NoiseModel Gain(double level, Plateau? field) => !free || given.Domain.HasDarkLevel ? given with { Blanks = blanks } : new(
            Domain.GainAbove(level, Statistics.Round(Math.Max(0, Lift * pixels.Noise - (pixels.Darkest - level)), 2)),
            blanks with { Empty = blanks.Empty ?? field?.Limit }, Mirror.None);

        Dictionary<NoiseModel, Pyramid> pyramids = [];
        Under = model => pyramids.TryGetValue(model, out Pyramid? known) ? known : pyramids[model] = brief.Store.Own(new Pyramid(planes, model, brief));
        AsGiven = Under(given.Domain.IsGain ? Gain(dark ?? 0, null) : added);
        IsFree = free;
        bool gainAllowed = given.Domain.IsGain || (free && brief.Options.AutoMultiplicative && pixels.Darkest > -pixels.Noise);
        Plateau? field = free ? pixels.Plateau : null;
        AsGain = !gainAllowed ? added : Gain(dark ?? Math.Max(0, field?.Level ?? Statistics.RoundTo(GuessedDark * pixels.HighestDark, pixels.Noise + 1e-300)), field);
        chosen = brief.Options.Filters?.Any(filter => filter is Tiles) == true ? new(() => (Under(AsGain), AsGain.Domain.IsGain)) : new(Choose);

        (Pyramid, bool) Choose()
        {
            // An empty field hides the stripes beside it, so it is left out of the first look.
            Pyramid? beside = free && pixels.Plateau is { } plateau ? Under(Gain(dark ?? Math.Max(0, plateau.Level), plateau)) : null;
            Pyramid scout = beside?.Next(Limits.Bin) is not null ? beside : AsGiven;
            if (scout.Next(Limits.Bin) is not { } bin || Under(new(default, blanks with { Empty = null }, Mirror.None)).SampleAt(bin) is not { Tiles.Length: > 0 } values)
            {
                return (scout, false);
            }

            (Region[] tiles, Sighting stripes) = (scout.SurveyAt(bin)!.Tiles, scout.StripesAt(bin)[0]);
            IEnumerable<Region> clearest = Enumerable.Range(0, tiles.Length).OrderByDescending(stripes.Coverage!.In).Take(MostTiles).Select(i => tiles[i]);
            GainTest test = new(values.Read(clearest, brief.Store, brief.Team), stripes.Family, values, pixels.Plateau, blanks);
            (double level, Plateau? empty, double misfit) = Candidates(pixels, test.Brightest, dark)
                .Select(each => (each.Level, each.Field, Misfit: test.Misfit(each.Level) + each.Price)).MinBy(each => each.Misfit);
            double lead = test.Misfit(null) - misfit;

            // A gain that fits badly must show without what a bright object shares with the streak behind it.
            double price = Math.Max(scout == beside ? FieldPrice : GainPrice, GainSlack * misfit);
            bool looks = lead > price && (lead > ClearGain * misfit || test.Misfit(null, cautious: true) - test.Misfit(level, cautious: true) - (misfit - test.Misfit(level)) > price);

            // No gain can fill a line that recorded nothing, as an added noise does.
            bool? usual = InstrumentTable.Of(brief.Options.Instrument).Gain;
            bool mayBeGain = given.Domain.IsGain || (free && brief.Options.AutoMultiplicative && !pixels.HasBlackLines && usual != false);
            bool isGain = given.Domain.IsGain || (mayBeGain && (looks || (usual == true && lead > 0)));
            Pyramid best = Under(isGain ? Gain(level, empty) : looks ? added with { Blanks = Gain(level, empty).Blanks } : added);

            // Stripes that were seen are not given up because another model hides them.
            return (best.Next(Limits.Bin) is null && (scout != beside || (lead > 0 && mayBeGain)) ? scout : best, looks);
        }
    }

    /// <summary>For planes whose model is settled.</summary>
    public ModelChoice(Pyramid settled) => (AsGiven, AsGain, Under, chosen) = (settled, settled.Model, _ => settled, new((settled, false)));

    /// <summary>The planes under the model that the options give, without their padding and clipped pixels.</summary>
    public Pyramid AsGiven { get; }

    /// <summary>Whether the model may differ from what the options and their filters say.</summary>
    public bool IsFree { get; }

    /// <summary>The model for a noise that is a gain by nature, but has no stripes to measure the dark level on.</summary>
    public NoiseModel AsGain { get; }

    /// <summary>The planes under any model.</summary>
    public Func<NoiseModel, Pyramid> Under { get; }

    /// <summary>The planes under the chosen model.</summary>
    public Pyramid Pyramid => chosen.Value.Pyramid;

    /// <summary>Whether the stripes grow with the brightness, whatever the user asked for.</summary>
    public bool LooksLikeGain => chosen.Value.LooksLikeGain;

    /// <summary>The dark levels to try, each with the χ² that it must gain. None is below 0, so that a gain keeps a positive pixel positive.</summary>
    private static IEnumerable<(double Level, Plateau? Field, double Price)> Candidates(BlankPixels pixels, double brightest, double? given)
    {
        if (pixels.Plateau is { } plateau)
        {
            yield return (given ?? Math.Max(0, plateau.Level), plateau, 0);
        }

        yield return (given ?? 0, null, 0);
        for (int step = 0; given is null && step < DarkLevels; step++)
        {
            double below = (brightest - pixels.HighestDark) * Math.Pow(2, 1 - step / 2.0);
            if (below > 0 && below < pixels.HighestDark)
            {
                yield return (Statistics.RoundTo(pixels.HighestDark - below, below / 4), null, DarkPrice);
            }
        }
    }
}
