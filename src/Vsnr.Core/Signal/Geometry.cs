namespace Vsnr.Signal;

/// <summary>Takes a filter from the image's pixels to those in which it is solved, and back.</summary>
internal static class Geometry
{
    public static int BinOf(Filter filter) => (filter as StripeFilter)?.Bin ?? 1;

    /// <summary>The warp that a filter needs of the mirrored and binned image, and the filter after all three.</summary>
    public static (Warp? Warp, Filter Filter) Straighten(Filter filter, Shape image, Mirror mirror)
    {
        if (filter is Rings rings)
        {
            (double x, double y) = Mirrored(rings.CenterX ?? (image.Width - 1) / 2.0, rings.CenterY ?? (image.Height - 1) / 2.0, image, mirror);
            Polar polar = new(image, x, y);
            double length = rings.Length * polar.RowsPerDegree;
            Filter lines = rings.Prior == Prior.L1 ? new Shadow { Length = length, Width = rings.Width }
                : new Gabor { Length = length, Width = rings.Width, Depth = Filters.GaborPattern.Point };
            return (polar, lines with { Level = rings.Level, Alpha = rings.Alpha });
        }

        if (filter is not StripeFilter stripes)
        {
            return (null, filter);
        }

        stripes = stripes.Resized(1.0 / stripes.Bin, 1.0 / stripes.Bin) with { Angle = StripeFilter.Mirrored(stripes.Angle, mirror) };
        int pool = (stripes as Gabor)?.BinAlong ?? 1;
        Shear? shear = stripes.IsStationary ? null : new(Binned.ShapeOf(image, stripes.Bin), stripes.Angle, stripes.Fan, pool);
        if (stripes is Gabor gabor && (mirror is Mirror.X or Mirror.Y) != (shear?.Flips ?? false))
        {
            stripes = gabor with { TiltX = -gabor.TiltX };
        }

        return (shear, shear is null ? stripes : stripes.Resized(shear.Cosine / pool, 1 / shear.Cosine).Unpooled() with { Angle = 90, Fan = 0 });
    }

    public static (double X, double Y) Mirrored(double x, double y, Shape image, Mirror mirror) =>
        (mirror is Mirror.X or Mirror.XY ? image.Width - 1 - x : x, mirror is Mirror.Y or Mirror.XY ? image.Height - 1 - y : y);
}
