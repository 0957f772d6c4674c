using Vsnr.Filters;
using Vsnr.Settings;
using Vsnr.Signal;
using Vsnr.Simulation;
using static Vsnr.Kinds.Parameter;

namespace Vsnr.Kinds;

/// <summary>A <see cref="Gabor"/> that does not oscillate. The paper's solver removes it.</summary>
internal class GaborKind : StripeKind
{
    public override string Name => "gabor";

    public sealed override string Type => "gabor";

    public override string Title => "Stripes";

    public override string Help => "Stripes of a given length, width and direction, such as curtains and scan lines.";

    public override Filter Usual => new Gabor();

    public override Prior[] Priors => Enum.GetValues<Prior>();

    protected override string[] Hidden => ["frequency", "phase"];

    public override string Sentence(Filter filter)
    {
        var gabor = (Gabor)filter;
        string what = gabor.Prior == Prior.L1 ? "Lone lines" : double.IsInfinity(gabor.Length) ? "Full-length lines" : "Stripes";
        string everywhere = gabor.Shared ? ", the same in every plane" : "";
        return $"{what} that run {Phrases.Running(gabor.Angle)}{Phrases.Fanned(gabor)}, {Phrases.Wide(gabor.Width)}{everywhere}";
    }

    public override double Margin(Filter filter, double towards) => MarginOfStripes((Gabor)filter, ((Gabor)filter).Length, ((Gabor)filter).Width, towards);

    public override (Warp? Warp, Filter Filter) Straighten(Filter filter, Shape image, Mirror mirror)
    {
        var gabor = (Gabor)filter;
        (Shear? shear, StripeFilter straight) = Sheared(gabor, image, mirror, gabor.BinAlong);
        bool changesHand = (mirror is Mirror.X or Mirror.Y) != (shear?.Flips ?? false);
        return (shear, changesHand ? (Gabor)straight with { TiltX = -gabor.TiltX } : straight);
    }

    public override bool SharesPlanes(Filter filter) => ((Gabor)filter).Shared;

    public override double PlanesReached(Filter filter) => SharesPlanes(filter) ? 0 : PatternOf(filter, volume: true, transposed: false).Reach(2);

    public override Filter ThroughPlanes(Filter straight, bool frames, bool volume) => !SharesPlanes(straight) && !frames ? straight
        : (Gabor)straight with { Depth = SharesPlanes(straight) ? double.PositiveInfinity : GaborPattern.Point, TiltX = 0, TiltY = 0 };

    public override Pattern PatternOf(Filter filter, bool volume, bool transposed) => new GaborPattern((Gabor)filter, volume, transposed);

    // An α that was set for binned pixels is dropped.
    public override Filter Plain(Filter filter) => filter is Gabor { Fan: 0 } gabor
        ? gabor with { Bin = 1, BinAlong = 1, Shared = false, Mirror = Mirror.None, Alpha = gabor.Bin > 1 || gabor.BinAlong > 1 ? null : gabor.Alpha }
        : throw NotStationary("a gabor filter with a fan");

    public override WholeLines? WholeLinesOf(Filter filter, Shape image, Options options) => WholeLines.Of((Gabor)filter, image, options);

    protected override Setting<Filter>[] Shaping() =>
    [
        Number<Gabor>("length", g => g.Length, (g, v) => g with { Length = v }).PositiveOrInfinite()
            .About("Pixels along the stripe; infinity for whole lines. It is a standard deviation.", "pixels"),
        Number<Gabor>("width", g => g.Width, (g, v) => g with { Width = v }).PositiveOrInfinite()
            .About("Pixels across the stripe. It is a standard deviation.", "pixels"),
        Number<Gabor>("depth", g => g.Depth, (g, v) => g with { Depth = v }).PositiveOrInfinite().Advanced()
            .About("Planes that a stripe spans. Only volumes use it.", "planes"),
        Angle,
        Number<Gabor>("frequency", g => g.Frequency, (g, v) => g with { Frequency = v })
            .About("Radians of oscillation in one length.", "radians"),
        Number<Gabor>("phase", g => g.Phase, (g, v) => g with { Phase = v }).Advanced()
            .About("Degrees of the oscillation at the centre.", "degrees"),
        Number<Gabor>("tilt_x", g => g.TiltX, (g, v) => g with { TiltX = v }).Advanced()
            .About("Degrees about the stripe's own axis. Only volumes use it.", "degrees"),
        Number<Gabor>("tilt_y", g => g.TiltY, (g, v) => g with { TiltY = v }).Advanced()
            .About("Degrees out of the plane. Only volumes use it.", "degrees"),
        Switch<Gabor>("shared", g => g.Shared, (g, v) => g with { Shared = v }).Titled("Same in every plane").Advanced()
            .About("The stripes are the same in every plane, so neighbouring planes are solved together."),
        Count<Gabor>("bin_along", 1, g => g.BinAlong, (g, v) => g with { BinAlong = v }).From(1, Limits.Bin).Advanced()
            .About("Pixels that are averaged along the stripes. That is quicker, and suits stripes that are far longer.", "pixels"),
        .. OfStripes,
    ];
}
