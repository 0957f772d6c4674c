using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Replaces the Gaussian filters of each direction by <see cref="Lines"/> or a <see cref="Shadow"/>, where those fit the stripes better.</summary>
internal static class Refined
{
    // Filters within about this many degrees are for the same stripes.
    private const double SameDirection = 3;

    /// <param name="found">The Gaussian filters.</param>
    /// <param name="votes">The thin lines in each bin.</param>
    /// <param name="ended">The lines that start and stop, if some stand out.</param>
    /// <param name="brief">What is sought.</param>
    public static Finding Of(Finding found, IReadOnlyList<BundleVote> votes, Bundle? ended, Brief brief) => WithShadows(WithLines(found, brief), votes, ended, brief);

    public static Finding WithLines(Finding found, Brief brief)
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
        return Resolved(ShadowTrial.Of(pyramid.PlanesAt(lines.Bin), lines, null, brief.Team), lines, pyramid, brief);
    }

    /// <summary>
    /// Lines can show best in bins that are too coarse to remove them in, so their shadow moves to finer ones, unless it would get weaker.
    /// A stripe is twice as long there, so twice the α is as strong.
    /// </summary>
    private static Shadow? Resolved(Shadow? shadow, Bundle lines, Pyramid pyramid, Brief brief)
    {
        while (lines.Bin > 1 && shadow?.Width < ThinShadow
            && ShadowTrial.Finer(pyramid.PlanesAt(lines.Bin / 2), lines.In(lines.Bin / 2), reversed: shadow.Angle != lines.Angle, brief.Team) is { } finer
            && finer.Alpha <= 2 * shadow.Alpha)
        {
            (shadow, lines) = (finer, lines.In(lines.Bin / 2));
        }

        return Unbin(shadow, lines.Bin);
    }

    private static Finding WithShadows(Finding found, IReadOnlyList<BundleVote> votes, Bundle? ended, Brief brief)
    {
        // In a volume the Gaussian filters have the neighbouring planes to go by, and a shadow has not.
        foreach ((Gabor main, Gabor[] all) in Families(found).Where(family => !brief.Options.Volume && !family.All.Any(gabor => gabor.Shared) && family.All.Any(gabor => double.IsFinite(gabor.Length))))
        {
            // Lines that would earn a shadow without a ridge do so with one.
            bool hasLines = ended is not null && new Direction(ended.Angle).To(new Direction(main.Angle)) < SameDirection;
            if ((Instead(main, found.Pyramid, votes, brief) ?? (hasLines ? Alone(found.Pyramid, ended!, brief) : null)) is { } shadow)
            {
                // A shadow leaves bands that are far wider than it is. In bins their filters cost little.
                bool Stays(Gabor gabor) => gabor.Bin > 2 * shadow.Bin || (gabor.Bin > 1 && gabor.Width > WiderThanShadow * Math.Max(shadow.Bin, shadow.Width));
                found = Replace(found, all, [.. all.Where(Stays), shadow]);
            }
        }

        return found;
    }

    /// <summary>The Gabors of each direction, and the most visible one of the finest bin.</summary>
    private static (Gabor Main, Gabor[] All)[] Families(Finding found) =>
    [
        .. found.Filters.OfType<Gabor>().Where(gabor => gabor.Frequency == 0).GroupBy(gabor => Math.Round(gabor.Angle / SameDirection))
            .Where(group => group.Any(gabor => gabor.Prior == Prior.L2))
            .Select(group => (group.Where(gabor => gabor.Prior == Prior.L2).MinBy(gabor => gabor.Bin)!, group.ToArray())),
    ];

    private static Finding Replace(Finding found, Gabor[] old, IEnumerable<Filter> instead) =>
        found with { Filters = [.. found.Filters.SelectMany(filter => ReferenceEquals(filter, old[0]) ? instead : old.Contains(filter) ? [] : [filter])] };

    private static Shadow? Instead(Gabor rival, Pyramid pyramid, IReadOnlyList<BundleVote> votes, Brief brief)
    {
        int bin = rival.Width >= 2 * pyramid.Base ? Math.Max(rival.Bin, pyramid.Base) : rival.Bin;
        Bundle lines = votes.Select(vote => vote.At(rival.Angle, 0)).MaxBy(bundle => bundle.Evidence) ?? new Bundle(rival.Angle, 0, 1, 0, 1, 0);
        Shadow? In(int each) => ShadowTrial.Of(pyramid.PlanesAt(each), lines.In(each), (Gabor)rival.Resized(1.0 / each, 1.0 / each), brief.Team);

        // Enlarging blurs the stripes' starts, which are abrupt again in the base.
        return Unbin(In(bin), bin) ?? (bin < pyramid.Base ? Resolved(In(pyramid.Base), lines.In(pyramid.Base), pyramid, brief) : null);
    }

    private static Shadow? Unbin(Shadow? shadow, int bin) => shadow is null ? null : (Shadow)shadow.Resized(bin, bin) with { Bin = bin };
}
