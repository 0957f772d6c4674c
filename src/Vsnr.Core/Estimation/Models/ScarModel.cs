using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Believes in scars if one axis has far more of them than the other.</summary>
internal sealed class ScarModel : IModel
{
    // A few may lie anywhere, so the whole plane is traced. But unasked, a plane of more pixels must first show one in a band across its lines.
    private const int BandPixels = 1 << 20;

    private static readonly int[] Axes = [0, 90];

    public Layer Layer => Layer.Scars;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        Problem plane = StraightView.Few(residual.Pyramid.PlanesAt(1), 1);
        Lazy<List<Scar>>[] traced = [.. Axes.Select(angle => new Lazy<List<Scar>>(() => Trace(plane, angle, residual.Team)))];
        bool screens = residual.Brief.Options.Instrument == Instrument.Auto && plane.Shape.Count > 2 * BandPixels;
        foreach (int angle in Axes.Where(angle => !screens || Trace(Band(plane, angle), angle, residual.Team).Any(scar => IsLong(scar) && scar.Shoulders < ScarShoulders)))
        {
            Scar[] lines = [.. traced[angle / 90].Value.Where(IsLong).DistinctBy(scar => scar.Column)];
            if (lines.Length >= FewestScars && Statistics.Median(lines.Select(scar => (double)scar.Shoulders)) < ScarShoulders
                && lines.Length >= Chance(residual.Pyramid, new Direction(angle)) * (angle == 0 ? plane.Shape.Height : plane.Shape.Width))
            {
                // Across the lines even short scars count, since they show that the specimen's own detail is sharp.
                Standing standing = lines.Length > ScarsOverAcross * traced[1 - angle / 90].Value.Count ? Standing.Clear : Standing.Plausible;
                yield return new Candidate(standing, new Shadow { Angle = angle, Width = Scale.OnePixel, Sharp = true, Level = 1 })
                {
                    Evidence = lines.Length,
                    Objection = "taken for the specimen's sharp detail",
                };
            }
        }
    }

    private static bool IsLong(Scar scar) => scar.Heights.Length >= ShortestScar;

    private static Problem Band(Problem plane, int angle)
    {
        (int width, int height, _) = plane.Shape;
        return angle == 0 ? StraightView.Middle(plane, Math.Max(width / 4, BandPixels / height), height) : StraightView.Middle(plane, width, Math.Max(height / 4, BandPixels / width));
    }

    /// <summary>The share of the lines that other noise along them may make look like scars. Wide stripes, dead lines and bars may all.</summary>
    private static double Chance(Pyramid pyramid, Direction axis)
    {
        Survey? survey = pyramid.SurveyAt(1);
        Scale? stripes = survey?.Stripes.FirstOrDefault(ridge => ridge.Family.Direction.To(axis) < Candidate.SameDirection)?.Family.Main;
        bool dead = survey?.Lines.Any(lines => lines.RunAlong(axis)) ?? false;
        bool repeating = survey?.Ripples.Any(wave => new Direction(((Gabor)wave.Filter).Angle + 90).To(axis) < Candidate.SameDirection) ?? false;
        return stripes?.Width > 1 || dead || repeating ? 1 : stripes is null or { Length: double.PositiveInfinity } ? 0 : StripesLikeScars;
    }

    private static List<Scar> Trace(Problem plane, int angle, Team team)
    {
        using var view = StraightView.Along(plane, angle, team);
        return ScarSolver.Find(view.Values, 0, 1, team);
    }
}
