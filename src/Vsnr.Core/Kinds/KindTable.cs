using Vsnr.Kinds;

namespace Vsnr;

/// <summary>The kinds of filter.</summary>
internal static class KindTable
{
    // The first kind of each type is the one that the type's name adds. The later ones are special cases of it.
    private static readonly Kind[] Rows =
    [
        new GaborKind(),
        new RippleKind(),
        new DiracKind(),
        new ShadowKind(),
        new ScarsKind(),
        new RingsKind(),
        new LinesKind(),
        new LineGainsKind(),
        new BarsKind(),
        new PickupKind(),
        new StreaksKind(),
        new DropoutsKind(),
        new SpecksKind(),
        new WaverKind(),
        new FlickerKind(),
        new TilesKind(),
        new KernelKind(),
    ];

    public static IReadOnlyList<Kind> All => Rows;

    public static Kind Of(Filter filter) => Array.FindLast(Rows, kind => kind.Holds(filter))!;
}
