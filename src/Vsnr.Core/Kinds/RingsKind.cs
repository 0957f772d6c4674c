using Vsnr.Filters;
using Vsnr.Settings;
using Vsnr.Signal;
using static Vsnr.Kinds.Parameter;

namespace Vsnr.Kinds;

/// <summary><see cref="Rings"/>. In polar coordinates they are a Gabor's stripes, or under the sparse prior a shadow's, and are solved and drawn as those.</summary>
internal sealed class RingsKind : Kind
{
    // The sparse solver has no periodic borders, so its circle overlaps by this many degrees at each end.
    private const double Overlap = 30;

    public override string Name => "rings";

    public override string Title => "Rings";

    public override string Help => "Rings and arcs around one centre, as in a reconstructed CT slice.";

    public override Filter Usual => new Rings();

    public override Prior[] Priors => [Prior.L2, Prior.L1];

    public override string Sentence(Filter filter)
    {
        var rings = (Rings)filter;
        string centre = rings is { CenterX: { } x, CenterY: { } y } ? FormattableString.Invariant($" around column {Math.Round(x) + 0}, row {Math.Round(y) + 0}") : "";
        return $"{(rings.Prior == Prior.L1 ? "Arcs" : "Rings")}{centre}, {Phrases.Wide(rings.Width)}";
    }

    public override Course? CourseOf(Filter filter, Shape plane) =>
        Course.Around(((Rings)filter).CenterX ?? (plane.Width - 1) / 2.0, ((Rings)filter).CenterY ?? (plane.Height - 1) / 2.0);

    public override (Warp? Warp, Filter Filter) Straighten(Filter filter, Shape image, Mirror mirror)
    {
        var rings = (Rings)filter;
        (double x, double y) = Geometry.Mirrored(rings.CenterX ?? (image.Width - 1) / 2.0, rings.CenterY ?? (image.Height - 1) / 2.0, image, mirror);
        Polar polar = new(image, x, y, rings.Prior == Prior.L1 ? Overlap : 0);
        double length = rings.Length * polar.WithoutOverlap().RowsPerDegree;
        Filter lines = rings.Prior == Prior.L1 ? new Shadow { Length = length, Width = rings.Width }
            : new Gabor { Length = length, Width = rings.Width, Depth = GaborPattern.Point };
        return (polar, lines with { Level = rings.Level, Alpha = rings.Alpha });
    }

    public override Filter InImage(Filter filter, Orientation orientation, Shape view)
    {
        var rings = (Rings)filter;
        (double x, double y) = orientation.InImage(rings.CenterX!.Value, rings.CenterY!.Value, view);
        return rings with { CenterX = Math.Round(x, 2), CenterY = Math.Round(y, 2) };
    }

    // Whole lines are solved well beyond the tolerance. The outer rings have few pixels, and would take five times as long for it.
    public override double Tolerance(Filter filter, double asked) =>
        filter is Rings { Length: double.PositiveInfinity, Prior: Prior.L2 } && asked < 0.1 ? 2 * asked : asked;

    protected override Setting<Filter>[] Shaping() =>
    [
        Optional<Rings>("center_x", r => r.CenterX, (r, v) => r with { CenterX = v }).From(-Limits.Side, Limits.Side).Titled("Centre x")
            .About("The column of the rings' centre. If it is not set, it is found.", "pixels"),
        Optional<Rings>("center_y", r => r.CenterY, (r, v) => r with { CenterY = v }).From(-Limits.Side, Limits.Side).Titled("Centre y")
            .About("The row of the rings' centre. If it is not set, it is found.", "pixels"),
        Number<Rings>("length", r => r.Length, (r, v) => r with { Length = v }).PositiveOrInfinite()
            .About("Degrees along a ring over which its strength changes; infinity for whole rings.", "degrees"),
        Number<Rings>("width", r => r.Width, (r, v) => r with { Width = v }).Positive(Limits.Side)
            .About("Pixels across a ring. It is a standard deviation.", "pixels"),
    ];
}
