using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Believes in scars if one axis has far more of them than the other. It reads a whole plane, since a few may lie anywhere.</summary>
internal sealed class ScarModel : IModel
{
    private static readonly int[] Axes = [0, 90];

    public Layer Layer => Layer.Scars;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        Problem plane = StraightView.Few(residual.Pyramid.PlanesAt(1), 1);
        List<Scar>[] traced = [.. Axes.Select(angle => Trace(plane, angle, residual.Team))];
        foreach (int angle in Axes)
        {
            Scar[] lines = [.. traced[angle / 90].Where(scar => scar.Heights.Length >= ShortestScar).DistinctBy(scar => scar.Column)];
            if (lines.Length >= FewestScars && Statistics.Median(lines.Select(scar => (double)scar.Shoulders)) < ScarShoulders
                && lines.Length >= Chance(residual.Pyramid, new Direction(angle)) * (angle == 0 ? plane.Shape.Height : plane.Shape.Width))
            {
                // Across the lines even short scars count, since they show that the specimen's own detail is sharp.
                Standing standing = lines.Length > ScarsOverAcross * traced[1 - angle / 90].Count ? Standing.Clear : Standing.Plausible;
                yield return new Candidate(standing, new Shadow { Angle = angle, Width = Scale.OnePixel, Sharp = true, Level = 1 })
                {
                    Evidence = lines.Length,
                    Objection = "taken for the specimen's sharp detail",
                };
            }
        }
    }

    /// <summary>The share of the lines that other noise along them may make look like scars. Wide stripes, dead lines and bars may all.</summary>
    private static double Chance(Pyramid pyramid, Direction axis)
    {
        Survey? survey = pyramid.SurveyAt(1);
        Scale? stripes = survey?.Stripes.FirstOrDefault(ridge => ridge.Family.Direction.To(axis) < Candidate.SameDirection)?.Family.Main;
        bool dead = survey?.Lines.Any(lines => lines.RunAlong(axis)) ?? false;
        bool repeating = survey?.Ripples.Any(wave => new Direction(((Gabor)wave.Filter).Angle + 90).To(axis) < Candidate.SameDirection) ?? false;
        return stripes?.Width > 1 || dead || repeating ? 1 : stripes?.Length < double.PositiveInfinity ? StripesLikeScars : 0;
    }

    private static List<Scar> Trace(Problem plane, int angle, Team team)
    {
        using var view = StraightView.Along(plane, angle, team);
        return ScarSolver.Find(view.Values, 0, 1, team);
    }
}
