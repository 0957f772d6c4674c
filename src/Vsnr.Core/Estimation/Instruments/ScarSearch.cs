using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Believes in scars if one axis has far more of them than the other. It reads a whole plane, since a few may lie anywhere.</summary>
internal static class ScarSearch
{
    private static readonly int[] Axes = [0, 90];

    /// <summary>The filter for scars along the scan lines that were found, or along either axis if nothing was; null if there are no scars.</summary>
    public static Shadow? Find(Found found, Team team)
    {
        Problem plane = StraightView.Few(found.Pyramid.PlanesAt(1), 1);
        Dictionary<int, List<Scar>> traced = [];
        List<Scar> Along(int angle) => traced.TryGetValue(angle, out List<Scar>? known) ? known : traced[angle] = Trace(plane, angle, team);
        double Fewest(int angle) => Math.Max(FewestScars, found.Filters.Count == 0 || found.IsWholeLines ? 0 : StripesLikeScars * (angle == 0 ? plane.Shape.Height : plane.Shape.Width));

        // Across the lines even short scars count, since they show that the specimen's own detail is sharp.
        bool IsScarred(int angle) => Along(angle).Where(scar => scar.Heights.Length >= ShortestScar).DistinctBy(scar => scar.Column).ToArray() is var lines
            && lines.Length >= Fewest(angle) && Statistics.Median([.. lines.Select(scar => (double)scar.Shoulders)]) < ScarShoulders
            && lines.Length > ScarsOverAcross * Along(90 - angle).Count;

        return Axes.Where(angle => found.Filters.Count == 0 || HasScanLines(found, angle)).Where(IsScarred)
            .Select(angle => new Shadow { Angle = angle, Width = Scale.OnePixel, Sharp = true, Level = 1 }).FirstOrDefault();
    }

    /// <summary>Scars come with the errors of single lines. Dead lines look like scars, but have their own filter.</summary>
    private static bool HasScanLines(Found found, int angle) =>
        found.Filters.OfType<StripeFilter>().Where(filter => filter.Fan == 0 && filter.Angle % 180 == angle).ToArray() is var along
        && !along.Any(filter => filter is Gabor { Prior: Prior.L1 })
        && along.Any(filter => filter is Lines || ((filter as Gabor)?.Width ?? (filter as Shadow)?.Width) < NearlyOnePixel);

    private static List<Scar> Trace(Problem plane, int angle, Team team)
    {
        using var view = StraightView.Along(plane, angle, team);
        return ScarSolver.Find(view.Values, 0, 1, team);
    }
}
