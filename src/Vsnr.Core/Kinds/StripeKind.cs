using Vsnr.Signal;

namespace Vsnr.Kinds;

/// <summary>A kind whose noise runs along straight lines, and whose filters are <see cref="StripeFilter"/>s.</summary>
internal abstract class StripeKind : Kind
{
    /// <summary>Whether the noise runs towards its angle, so that half a turn changes it.</summary>
    protected virtual bool HasSense => false;

    public override Course? CourseOf(Filter filter, Shape plane) => new Course(((StripeFilter)filter).Angle, ((StripeFilter)filter).Fan);

    public override (Warp? Warp, Filter Filter) Straighten(Filter filter, Shape image, Mirror mirror) => Sheared((StripeFilter)filter, image, mirror, pool: 1);

    public override Filter InImage(Filter filter, Orientation orientation, Shape view)
    {
        var stripes = (StripeFilter)filter;
        double angle = HasSense || stripes.Fan != 0 ? orientation.HeadingInImage(stripes.Angle) : orientation.InImage(stripes.Angle);
        return stripes with { Angle = angle, Mirror = orientation.Mirror };
    }

    /// <summary><see cref="Kind.Margin"/>, for stripes of this length and width. A fan refers to the whole image.</summary>
    protected static double MarginOfStripes(StripeFilter stripes, double length, double width, double towards)
    {
        double cosine = Math.Abs(double.CosPi((stripes.Angle - towards) / 180));
        return stripes.Fan != 0 ? double.PositiveInfinity : 2 * (width + (cosine == 0 ? 0 : cosine * length));
    }

    /// <summary><see cref="Straighten"/>, with so many lines averaged along the stripes.</summary>
    protected static (Shear? Shear, StripeFilter Filter) Sheared(StripeFilter stripes, Shape image, Mirror mirror, int pool)
    {
        stripes = stripes.Resized(1.0 / stripes.Bin, 1.0 / stripes.Bin) with { Angle = StripeFilter.Mirrored(stripes.Angle, mirror) };
        if (stripes.IsStationary)
        {
            return (null, stripes);
        }

        Shear shear = new(Binned.ShapeOf(image, stripes.Bin), stripes.Angle, stripes.Fan, pool);
        return (shear, stripes.Resized(shear.Cosine / pool, 1 / shear.Cosine).Unpooled() with { Angle = 90, Fan = 0 });
    }
}
