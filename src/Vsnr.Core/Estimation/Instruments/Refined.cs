using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Replaces the Gaussian filters of each direction by <see cref="Lines"/> or a <see cref="Shadow"/>, where those fit the stripes better.</summary>
internal static class Refined
{
    // Filters within about this many degrees are for the same stripes.
    private const double SameDirection = 3;

    public static Found Of(Found found, IReadOnlyList<BundleVote> votes, Brief brief) => WithShadows(WithLines(found, brief), votes, brief);

    public static Found WithLines(Found found, Brief brief)
    {
        Problem planes = found.Pyramid.PlanesAt(1);
        foreach ((Gabor main, Gabor[] all) in Families(found))
        {
            Direction direction = new(main.Angle);
            bool IsWhole(Gabor gabor) => gabor.Prior == Prior.L2 && gabor.Length > WholeShare * direction.Chord(planes.Shape.Width, planes.Shape.Height);

            if (direction.IsAxis && all.Any(IsWhole))
            {
                WholeLineChoice In(int bin) => WholeLineChoice.Of(found.Pyramid.PlanesAt(bin), direction, brief.Team).Unbinned(bin);

                // Wide stripes dwarf the fine ones too, so what dwarfs the stripes is judged in the coarsest bin that has any.
                (WholeLineChoice whole, int coarsest) = (In(main.Bin), all.Max(gabor => gabor.Bin));
                whole = whole.IsGentle && coarsest > main.Bin && !In(coarsest).IsGentle ? whole with { Offsets = null } : whole;

                // Shared or short stripes have a better filter already, unless it would take the specimen.
                if (!whole.IsGentle && (!IsWhole(main) || all.Any(gabor => gabor.Shared)))
                {
                    continue;
                }

                bool stuck = found.Pyramid.SurveyAt(found.Pyramid.Base)?.Lines.Any(lines => lines.RunAlong(direction) && lines.AreStuck) ?? false;
                Filter?[] instead = [whole.Gains, .. all.Where(gabor => whole.Offsets is null || (stuck && gabor.Prior == Prior.L1)), whole.Offsets];
                found = Replace(found, all, instead.OfType<Filter>()) with { IsGentle = found.IsGentle || whole.IsGentle };
            }
        }

        // Beside a specimen that runs along the lines, oblique streaks are its traces too, as in a sinogram.
        return found.IsGentle ? found with { Filters = [.. found.Filters.Where(filter => filter is not Gabor { Frequency: 0, Angle: not (0 or 90) })] } : found;
    }

    /// <summary>The shadow for lines that are too few or too local for the spectrum to show them.</summary>
    public static Shadow? Alone(Pyramid pyramid, Bundle lines, Brief brief)
    {
        double angle = lines.Angle % 90 == 0 ? lines.Angle
            : Alignment.Refine(StraightView.Few(StraightView.Middle(pyramid.PlanesAt(lines.Bin), 768, 768), 1), lines.Angle, 0, 0.6, 2 * SegmentScan.Length, brief.Team).Angle;
        lines = lines with { Angle = angle };
        Shadow? shadow = ShadowTrial.Of(pyramid.PlanesAt(lines.Bin), lines, null, brief.Team);

        // Lines can show best in bins that are too coarse to remove them in.
        while (lines.Bin > 1 && shadow?.Width < ThinShadow
            && ShadowTrial.Finer(pyramid.PlanesAt(lines.Bin / 2), lines.In(lines.Bin / 2), reversed: shadow.Angle != angle, brief.Team) is { } finer)
        {
            (shadow, lines) = (finer, lines.In(lines.Bin / 2));
        }

        return Unbin(shadow, lines.Bin);
    }

    private static Found WithShadows(Found found, IReadOnlyList<BundleVote> votes, Brief brief)
    {
        // In a volume the Gaussian filters have the neighbouring planes to go by, and a shadow has not.
        foreach ((Gabor main, Gabor[] all) in Families(found).Where(family => !brief.Options.Volume && !family.All.Any(gabor => gabor.Shared) && family.All.Any(gabor => double.IsFinite(gabor.Length))))
        {
            if (Instead(main, found.Pyramid, votes, brief) is { } shadow)
            {
                // A shadow leaves bands that are far wider than it is. In bins their filters cost little.
                bool Stays(Gabor gabor) => gabor.Bin > 2 * shadow.Bin || (gabor.Bin > 1 && gabor.Width > WiderThanShadow * Math.Max(shadow.Bin, shadow.Width));
                found = Replace(found, all, [.. all.Where(Stays), shadow]);
            }
        }

        return found;
    }

    /// <summary>The Gabors of each direction, and the most visible one of the finest bin.</summary>
    private static (Gabor Main, Gabor[] All)[] Families(Found found) =>
    [
        .. found.Filters.OfType<Gabor>().Where(gabor => gabor.Frequency == 0).GroupBy(gabor => Math.Round(gabor.Angle / SameDirection))
            .Where(group => group.Any(gabor => gabor.Prior == Prior.L2))
            .Select(group => (group.Where(gabor => gabor.Prior == Prior.L2).MinBy(gabor => gabor.Bin)!, group.ToArray())),
    ];

    private static Found Replace(Found found, Gabor[] old, IEnumerable<Filter> instead) =>
        found with { Filters = [.. found.Filters.SelectMany(filter => ReferenceEquals(filter, old[0]) ? instead : old.Contains(filter) ? [] : [filter])] };

    private static Shadow? Instead(Gabor rival, Pyramid pyramid, IReadOnlyList<BundleVote> votes, Brief brief)
    {
        int bin = rival.Width >= 2 * pyramid.Base ? Math.Max(rival.Bin, pyramid.Base) : rival.Bin;
        Bundle lines = votes.Select(vote => vote.At(rival.Angle, 0)).MaxBy(bundle => bundle.Evidence) ?? new Bundle(rival.Angle, 0, 1, 0, 1, 0);
        return Unbin(ShadowTrial.Of(pyramid.PlanesAt(bin), lines.In(bin), (Gabor)rival.Resized(1.0 / bin, 1.0 / bin), brief.Team), bin);
    }

    private static Shadow? Unbin(Shadow? shadow, int bin) => shadow is null ? null : (Shadow)shadow.Resized(bin, bin) with { Bin = bin };
}
