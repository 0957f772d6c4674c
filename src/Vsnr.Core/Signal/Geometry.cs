namespace Vsnr.Signal;

/// <summary>Takes a filter from the image's pixels to those in which it is solved, and back.</summary>
internal static class Geometry
{
    public static int BinOf(Filter filter) => (filter as StripeFilter)?.Bin ?? 1;

    /// <summary>The warp that a filter needs of the mirrored and binned image, and the filter after all three.</summary>
    public static (Warp? Warp, Filter Filter) Straighten(Filter filter, Shape image, Mirror mirror) => filter.Kind.Straighten(filter, image, mirror);

    public static (double X, double Y) Mirrored(double x, double y, Shape image, Mirror mirror) =>
        (mirror is Mirror.X or Mirror.XY ? image.Width - 1 - x : x, mirror is Mirror.Y or Mirror.XY ? image.Height - 1 - y : y);
}
