using Vsnr.Pipeline;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Finds whatever noise an instrument has left. It starts from the <see cref="GaussianStripes"/>, and departs from them only on evidence.</summary>
internal static class Search
{
    private const int CoarsestVote = 4;

    public static Found Find(Problem planes, Brief brief)
    {
        Found plain = GaussianStripes.Find(planes, brief);
        if (Interference(plain.Pyramid, brief) is not [_, ..] waves)
        {
            return ScarsAndStripes(planes, plain, brief);
        }

        // Interference is added after the detector, and has to go before stripes can be judged.
        brief = brief with { Options = brief.Options.AutoMultiplicative ? brief.Options with { Multiplicative = false } : brief.Options };
        using Cleaner cleaner = new(brief.Team);
        Found rest = GaussianStripes.Find(cleaner.Without(planes with { Domain = Domain.Of(brief.Options) }, new Options { Filters = waves }), brief);

        // What is left of the interference is oblique, and is not taken for more stripes.
        rest = Refined.WithLines(rest with { Filters = [.. rest.Filters.Where(filter => filter is Gabor { Frequency: 0, Angle: 0 or 90 })] }, brief);
        return rest with { Filters = [.. waves, .. rest.Filters] };
    }

    private static Filter[] Interference(Pyramid pyramid, Brief brief)
    {
        Problem planes = pyramid.PlanesAt(1);
        IEnumerable<Direction> directions = planes.Shape.Depth == 1 || pyramid.SurveyAt(1) is not { } survey ? []
            : survey.Ripples.Take(1).Select(wave => new Direction(((Gabor)wave.Filter).Angle + 90))
                .Concat(survey.Stripes.Concat(survey.Rejected).OrderByDescending(ridge => ridge.Evidence).Take(1).Select(ridge => ridge.Family.Direction));

        // Pick-up whose phase wanders only a little can pass for bars, so bars give way to it. They outrank a steady wave.
        Lines? bars = BarSearch.Find(planes, directions, brief.Team);
        Pickup[] waves = PickupSearch.Find(planes, moves => bars is null && (moves || pyramid.SurveyAt(1) is not ({ Lattice: true } or { Ripples.Count: > 0 })), brief.Team);
        return waves.Length == 0 && bars is not null ? [bars] : waves;
    }

    private static Found ScarsAndStripes(Problem planes, Found plain, Brief brief)
    {
        // Scars would pass for shadows, so those are sought in what is left without them.
        if (plain.Filters.Count == 0 && ScarSearch.Find(plain, brief.Team) is { } alone)
        {
            Found rest = Stripes(planes, plain with { Pyramid = brief.Store.Own(plain.Pyramid.Without([alone])) }, brief);
            return rest with { Filters = [alone, .. rest.Filters] };
        }

        // They go first, since any other filter would blur them.
        Found found = Stripes(planes, plain, brief);
        return plain.Filters.Count == 0 || ScarSearch.Find(found, brief.Team) is not { } scars ? found : found with { Filters = [scars, .. found.Filters] };
    }

    private static Found Stripes(Problem planes, Found plain, Brief brief)
    {
        static double Worth(Bundle bundle) => bundle.Evidence / (bundle.Angle % 90 == 0 ? 1 : ObliqueDoubt);

        // Whole lines neither start anywhere nor fan out.
        if (plain.IsWholeLines)
        {
            return Refined.WithLines(plain, brief);
        }

        Pyramid pyramid = plain.Pyramid;
        BundleVote[] votes = [.. pyramid.Bins(CoarsestVote * pyramid.Base).Append(1).Distinct().Select(bin => BundleVote.Of(pyramid.PlanesAt(bin), bin, brief.Team))];
        Bundle[] parallel = [.. votes.SelectMany(vote => vote.Parallel())];
        Bundle fan = votes.Select(vote => vote.Fan()).MaxBy(bundle => bundle.Evidence)!;
        Bundle? lines = parallel.Where(bundle => bundle.StandsOut && Worth(bundle) > LeastBundle && bundle.Pieces < EndedLines)
            .MaxBy(Worth);
        if (fan.StandsOut && Math.Abs(fan.Fan) >= LeastFan && fan.Evidence > FanBundle + FanOverParallel * parallel.Where(bundle => bundle.Bin == fan.Bin).Max(bundle => bundle.Evidence)
            && Warped.Fan(planes, pyramid, fan, brief) is { } fanned)
        {
            return fanned;
        }

        return plain.Filters.Count > 0 ? Refined.Of(plain, votes, brief)
            : lines is not null && Refined.Alone(pyramid, lines, brief) is { } shadow ? plain with { Filters = [shadow] }
            : Rings(planes, plain, brief);
    }

    /// <summary>Strong arcs are themselves what clips, so clipped pixels count for them.</summary>
    private static Found Rings(Problem planes, Found plain, Brief brief)
    {
        (Filter[] rings, NoiseModel model) = (Warped.Rings(plain.Pyramid, brief), plain.Pyramid.Model);
        return rings is not [{ Prior: Prior.L1 }] ? plain with { Filters = rings }
            : plain with { Filters = rings, Pyramid = brief.Store.Own(new Pyramid(planes, model with { Blanks = model.Blanks with { ClipLow = null, ClipHigh = null } }, brief)) };
    }
}
