namespace Vsnr.Signal;

/// <summary>The way that stripes run through a plane: straight, as a fan, or in rings.</summary>
/// <param name="Angle">The direction of straight stripes, as <see cref="StripeFilter.Angle"/>.</param>
/// <param name="Fan">Their spread, as <see cref="StripeFilter.Fan"/>.</param>
/// <param name="Centre">If set, the stripes are rings around this column and row.</param>
internal readonly record struct Course(double Angle, double Fan = 0, (double X, double Y)? Centre = null)
{
    /// <summary>If above 0, each line carries a wave with so many pixels from crest to crest, in place of an offset.</summary>
    public double Period { get; init; }

    public static Course Around(double x, double y) => new(0, 0, (x, y));

    /// <summary>The pixels that a stripe can run for in a plane.</summary>
    public int Length(Shape plane) => Centre is not null ? Math.Min(plane.Width, plane.Height) : IsNearRows ? plane.Width : plane.Height;

    /// <summary>The pixels that a plane has across the stripes.</summary>
    public int Breadth(Shape plane) => Centre is not null ? Math.Min(plane.Width, plane.Height) : IsNearRows ? plane.Height : plane.Width;

    /// <summary>The cuts across a patch that follows the stripes: for each distance along them, the cut's middle and its step to the next stripe.</summary>
    /// <param name="plane">The plane's shape.</param>
    /// <param name="along">Where the patch lies along the stripes, from -1 to 1. At either end it touches the plane's border.</param>
    /// <param name="across">The same across the stripes.</param>
    /// <param name="length">The patch's length in pixels.</param>
    /// <param name="breadth">Its breadth.</param>
    public Func<double, Cut> Patch(Shape plane, double along, double across, double length, double breadth)
    {
        (double middleX, double middleY) = ((plane.Width - 1) / 2.0, (plane.Height - 1) / 2.0);
        if (Centre is (double centreX, double centreY))
        {
            double x = middleX + across * Math.Max(0, middleX - breadth / 2) - centreX, y = middleY + along * Math.Max(0, middleY - breadth / 2) - centreY;

            // The patch neither reaches the centre nor goes round it more than once.
            double radius = Math.Max(double.Hypot(x, y), Math.Max(0.6 * breadth, length / Math.Tau)), start = Math.Atan2(y, x);
            return distance =>
            {
                (double sin, double cos) = Math.SinCos(start + distance / radius);
                return new Cut(centreX + radius * cos, centreY + radius * sin, cos, sin);
            };
        }

        // Each cut lies in one row or column, so that it needs no interpolation.
        (double sine, double cosine) = double.SinCosPi(Angle / 180);
        (bool nearRows, double forward, double sideways) = IsNearRows ? (true, cosine, sine) : (false, sine, cosine);
        double slope = sideways / forward, spread = double.TanPi(Fan / 180) / (forward * Shear.Side(plane, Angle));
        double middle = nearRows ? middleX : middleY, first = along * (Length(plane) - length) / 2;

        // A tenth of a pixel keeps the samples of a diagonal off the pixels' borders.
        double side = across * Math.Max(0, Breadth(plane) - breadth - Math.Abs(slope) * length) / 2 + 0.1;
        double line = (side - slope * first) / (1 + spread * first);
        return distance =>
        {
            double t = Math.Floor(middle + first + distance + 0.5) - middle, stretch = 1 + spread * t, n = line * stretch + slope * t;
            return nearRows ? new Cut(middleX + t, middleY + n, 0, stretch) : new Cut(middleX + n, middleY + t, stretch, 0);
        };
    }

    private bool IsNearRows => Math.Abs(double.CosPi(Angle / 180)) > Math.Abs(double.SinPi(Angle / 180));
}

/// <summary>A straight line of samples: a point on it, and the step from one sample to the next.</summary>
internal readonly record struct Cut(double X, double Y, double StepX, double StepY);
