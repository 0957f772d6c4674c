using MathNet.Numerics.Statistics;
using Vsnr.Filling;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>
/// Finds rows or columns that recorded nothing. A flat band may also be the gutter of a montage, or a saturated wall in the specimen.
/// It is a loss if it is gone in another plane, or if the scene goes on beyond it. At the border, only a flash differs from padding.
/// </summary>
internal sealed class DropoutModel : IModel
{
    // A sharp band that keeps its place has at most so many lines. The scene changes across it by at most so many times its change beside it.
    private const int Thin = 8;
    private const double UsualChange = 1.5;

    // The two sides of a blurred band correlate at least so.
    private const double SameScene = 0.5;

    public Layer Layer => Layer.Gaps;

    public IEnumerable<Candidate> Propose(Residual residual) => residual.Earlier is not null ? []
        : new[] { Along(residual.Planes, 0, residual), Along(residual.Planes.View(image => image.Transposed()), 90, residual) }.OfType<Candidate>();

    private static Candidate? Along(Problem planes, double angle, Residual residual)
    {
        (int height, int depth) = (planes.Shape.Height, planes.Shape.Depth);
        LostRows[] rows = [.. Enumerable.Range(0, depth).Select(z => new LostRows(planes, z))];
        var bands = new List<LostBand>[depth];
        residual.Team.For(depth, (z, _) => bands[z] = rows[z].Find(level: 1));
        (LostBand Band, LostRows Rows)[] found =
            [.. bands.SelectMany((own, z) => own.Where(band => !band.IsAtBorder(height) || rows[z].IsFlash(band, rows)).Select(band => (band, rows[z])))];
        if (found.Length == 0)
        {
            return null;
        }

        bool Moves(LostBand band) => !band.IsBlurred && rows.Any(other => other.IsRecorded(band));
        bool sure = residual.Brief.Options.Instrument != Instrument.Auto || 2 * found.Count(each => Moves(each.Band) || SceneGoesOn(each.Band, each.Rows)) > found.Length;
        return new Candidate(sure ? Standing.Clear : Standing.Plausible, new Dropouts { Angle = angle, Level = 1 })
        {
            Along = new Direction(angle),
            Model = default(NoiseModel),
            MayBeSpecimen = !sure,
            Objection = "hold one value from end to end",
        };
    }

    private static bool SceneGoesOn(LostBand band, LostRows rows)
    {
        (int top, int bottom) = (band.First - band.Above - 1, band.End + band.Below);
        (double, double)[] Pairs(int one, int other) =>
            [.. rows.Beside(band, one).Zip(rows.Beside(band, other)).Where(pair => double.IsFinite(pair.First + pair.Second))];
        static double Change(IEnumerable<(double First, double Second)> pairs) => pairs.Select(pair => Math.Abs(pair.First - pair.Second)).Mean();

        (double First, double Second)[] sides = Pairs(top, bottom);
        return band.IsBlurred ? Correlation.Pearson(sides.Select(pair => pair.First), sides.Select(pair => pair.Second)) > SameScene
            : band.Runs.Length <= Thin && Change(sides) <= UsualChange * Change([.. Pairs(2 * top - bottom, top), .. Pairs(bottom, 2 * bottom - top)]);
    }
}
