namespace Vsnr.Signal;

/// <summary>
/// The one of an image's eight mirrored and transposed views in which it is judged: that whose bright half lies to the right and,
/// less so, below. Forward differences, tiles and bins all have a first corner, and so the same corner is first however the image was saved.
/// </summary>
internal readonly record struct Orientation(Mirror Mirror, bool Transposed)
{
    private const int Lines = 48;

    public static Orientation Of(Problem planes)
    {
        static int[] Places(int side) => [.. Enumerable.Range(0, Lines / 2).Select(i => (int)((2L * i + 1) * side / (2 * Lines))).SelectMany(place => new[] { place, side - 1 - place })];

        (int width, int height, int depth) = planes.Shape;
        (RowReader reader, int[] columns) = (new(width), Places(width));
        List<(int X, int Y, double Value)> probes = [];
        foreach ((int z, int y) in Enumerable.Range(0, depth).SelectMany(z => Places(height).Select(y => (z, y))))
        {
            reader.Read(planes, z, y);
            probes.AddRange(columns.Select(x => (2 * x + 1 - width, 2 * y + 1 - height, reader.Values[x])).Where(probe => !double.IsNaN(probe.Item3)));
        }

        // Whole numbers, so that the order of the sum cannot matter.
        double median = Statistics.Median(probes.Select(probe => probe.Value));
        long right = probes.Sum(probe => (long)probe.X * probe.Value.CompareTo(median)), down = probes.Sum(probe => (long)probe.Y * probe.Value.CompareTo(median));
        return new Orientation((right < 0 ? Mirror.X : 0) | (down < 0 ? Mirror.Y : 0), Math.Abs(down) * width > Math.Abs(right) * height);
    }

    public Problem View(Problem planes)
    {
        (Mirror mirror, bool transposed) = this;
        return planes.View(image => transposed ? image.Mirrored(mirror).Transposed() : image.Mirrored(mirror));
    }

    public Options View(Options options) => Transposed ? options with { Spacing = options.Spacing with { X = options.Spacing.Y, Y = options.Spacing.X } } : options;

    /// <summary>The angle of lines in the view, in the image.</summary>
    public double InImage(double degrees) => Rounded(Turned(degrees) % 180, 180);

    /// <summary>A filter that was found in a view of this size, for the image.</summary>
    public Filter InImage(Filter filter, Shape view) => filter.Kind.InImage(filter, this, view);

    /// <summary>The angle towards which something runs in the view, in the image.</summary>
    public double HeadingInImage(double degrees) => Rounded(Turned(degrees), 360);

    /// <summary>A place in a view of this size, in the image.</summary>
    public (double X, double Y) InImage(double x, double y, Shape view) =>
        Transposed ? Geometry.Mirrored(y, x, new Shape(view.Height, view.Width), Mirror) : Geometry.Mirrored(x, y, view, Mirror);

    /// <summary>An angle just short of a turn reads better as one just below 0.</summary>
    private static double Rounded(double angle, double turn) => Math.Round(angle - (angle > turn - 1 ? turn : 0), 3);

    private double Turned(double degrees) => (StripeFilter.Mirrored(Transposed ? 90 - degrees : degrees, Mirror) + 720) % 360;
}
