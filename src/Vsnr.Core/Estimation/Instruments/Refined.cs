using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Replaces the Gaussian filters of each direction by <see cref="Lines"/> or a <see cref="Shadow"/>, where those fit the stripes better.</summary>
internal static class Refined
{
    public static Finding Of(Finding found, IReadOnlyList<BundleVote> votes, Brief brief)
    {
        List<Filter> filters = [];
        bool gentle = false;
        foreach (IGrouping<double, Gabor> group in found.Filters.Cast<Gabor>().GroupBy(gabor => gabor.Frequency == 0 ? Math.Round(gabor.Angle / 3) : double.NaN))
        {
            Gabor[] all = [.. group], dead = [.. group.Where(gabor => gabor.Prior == Prior.L1)], stripes = [.. all.Except(dead)];
            if (double.IsNaN(group.Key) || stripes.Length == 0 || stripes.Any(gabor => gabor.Shared))
            {
                filters.AddRange(all);
                continue;
            }

            // The finest bin comes last, and its most visible scale first.
            Gabor main = stripes.First(gabor => gabor.Bin == stripes[^1].Bin);
            Direction direction = new(main.Angle);
            double chord = direction.Chord(found.Pyramid.PlanesAt(1).Shape.Width, found.Pyramid.PlanesAt(1).Shape.Height);
            WholeLineChoice whole = direction.IsAxis && main.Length > WholeShare * chord ? WholeLineChoice.Of(found.Pyramid.PlanesAt(1), direction, brief.Team) : new(null, null);
            filters.AddRange(whole.Gains is { } gains ? [gains] : []);
            gentle |= whole.IsGentle;
            if (whole.Offsets is { } offsets)
            {
                filters.AddRange([.. dead.Where(_ => found.Pyramid.SurveyAt(found.Pyramid.Base)!.Lines.Any(lines => lines.RunAlong(direction) && lines.AreStuck)), offsets]);
            }
            else
            {
                bool ends = stripes.Any(gabor => double.IsFinite(gabor.Length)) && !brief.Options.Volume;
                filters.AddRange(ends && Instead(main, found.Pyramid, votes, brief) is { } shadow ? [.. stripes.Where(gabor => gabor.Bin > 2 * shadow.Bin), shadow] : all);
            }
        }

        return found with { Filters = filters, IsGentle = gentle };
    }

    /// <summary>The shadow for lines that are too few or too local for the spectrum to show them.</summary>
    public static Shadow? Alone(Pyramid pyramid, Bundle lines, Brief brief)
    {
        double angle = lines.Angle % 90 == 0 ? lines.Angle
            : Alignment.Refine(StraightView.Few(StraightView.Middle(pyramid.PlanesAt(lines.Bin), 768, 768), 1), lines.Angle, 0, 0.6, 2 * SegmentScan.Length, brief.Team).Angle;
        return Unbin(ShadowTrial.Of(pyramid.PlanesAt(lines.Bin), lines with { Angle = angle }, null, brief.Team), lines.Bin);
    }

    private static Shadow? Instead(Gabor rival, Pyramid pyramid, IReadOnlyList<BundleVote> votes, Brief brief)
    {
        int bin = rival.Width >= 2 * pyramid.Base ? Math.Max(rival.Bin, pyramid.Base) : rival.Bin;
        Bundle lines = votes.Select(vote => vote.At(rival.Angle, 0)).MaxBy(bundle => bundle.Evidence) ?? new Bundle(rival.Angle, 0, 1, 0, 1, 0);
        lines = lines with { X = lines.X * lines.Bin / bin, Y = lines.Y * lines.Bin / bin };
        return Unbin(ShadowTrial.Of(pyramid.PlanesAt(bin), lines, (Gabor)rival.Resized(1.0 / bin, 1.0 / bin), brief.Team), bin);
    }

    private static Shadow? Unbin(Shadow? shadow, int bin) => shadow is null ? null : (Shadow)shadow.Resized(bin, bin) with { Bin = bin };
}
