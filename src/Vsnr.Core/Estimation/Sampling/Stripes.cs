namespace Vsnr.Estimation;

/// <summary>A direction in the plane, in degrees from 0 to 180, as a Gabor's angle.</summary>
internal readonly record struct Direction
{
    public Direction(double degrees)
    {
        Degrees = degrees - 180 * Math.Floor(degrees / 180);
        (Sin, Cos) = double.SinCosPi(Degrees / 180);
    }

    public double Degrees { get; }

    public double Cos { get; }

    public double Sin { get; }

    public bool IsAxis => Degrees % 90 == 0;

    /// <summary>Whether it is nearer to the columns than to the rows.</summary>
    public bool IsSteep => Math.Abs(Sin) > Math.Abs(Cos);

    public Direction NearestAxis => new(IsSteep ? 90 : 0);

    /// <summary>The angle to another direction, from 0 to 90 degrees.</summary>
    public double To(Direction other) => Math.Abs(Degrees - other.Degrees) is var apart && apart > 90 ? 180 - apart : apart;

    /// <summary>The parts of a vector along this direction and across it.</summary>
    public (double Along, double Across) Split((float X, float Y) vector) => (vector.X * Cos + vector.Y * Sin, vector.Y * Cos - vector.X * Sin);

    /// <summary>The longest line in this direction that fits a rectangle.</summary>
    public double Chord(int width, int height) => Math.Min(width / Math.Abs(Cos), height / Math.Abs(Sin));
}

/// <summary>Stripes of one size: white noise shaped by a Gabor kernel, with this variance in the sample's unit.</summary>
internal readonly record struct Scale(double Length, double Width, double Variance)
{
    /// <summary>Below this width a sampled kernel is one pixel wide.</summary>
    public const double Thinnest = 0.25;

    /// <summary>Off the axes, thinner stripes would be beads.</summary>
    public const double ThinnestOblique = 0.4;

    /// <summary>The width that stands for exactly one pixel.</summary>
    public const double OnePixel = 0.1;

    /// <summary>Anything with a smaller <see cref="Aspect"/> is no stripe.</summary>
    public const double LeastAspect = 5;

    /// <summary>The length over the width, or over one pixel if that is more.</summary>
    public double Aspect => Length / Math.Max(1, Width);

    /// <summary>The mean squared step from a pixel to its neighbour across the stripes.</summary>
    public double StepVariance => 2 * Variance * (1 - Math.Exp(-1 / (4 * Width * Width)));
}

/// <summary>All the stripes that share a direction.</summary>
/// <param name="Direction">Along the stripes.</param>
/// <param name="Scales">Their sizes.</param>
/// <param name="Reach">How far their ridge in the spectrum stands out to each side, in radians a pixel.</param>
internal sealed record Family(Direction Direction, IReadOnlyList<Scale> Scales, double Reach)
{
    /// <summary>The scale that the eye sees first.</summary>
    public Scale Main => Scales.MaxBy(scale => scale.StepVariance);

    public double Variance => Scales.Sum(scale => scale.Variance);

    public double StepVariance => Scales.Sum(scale => scale.StepVariance);
}
