namespace Vsnr.Filters;

/// <summary>The kernel of a <see cref="Gabor"/> filter, sampled at pixel centres as in every VSNR tool.</summary>
internal sealed class GaborPattern : Pattern
{
    /// <summary>A standard deviation so small that only the centre is left.</summary>
    public const double Point = 1e-9;

    /// <summary>Past this many standard deviations a Gaussian is below a float's precision.</summary>
    public const double Negligible = 6;

    private readonly double[] sigma;
    private readonly double frequency;
    private readonly double phase;

    // Row j gives the kernel's coordinate j (along, across, through) from the offset (x, y, z).
    private readonly double[,] rotation;

    public GaborPattern(Gabor gabor, bool volume, bool transposed)
    {
        sigma = [Math.Max(gabor.Length, Point), Math.Max(gabor.Width, Point), volume ? Math.Max(gabor.Depth, Point) : Point];
        frequency = gabor.Frequency / Math.PI;
        phase = gabor.Phase / 180;
        rotation = transposed ? new double[,] { { 0, 1, 0 }, { 1, 0, 0 }, { 0, 0, 1 } } : new double[,] { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };
        Turn(0, 1, -gabor.Angle);
        if (volume)
        {
            Turn(2, 0, gabor.TiltY);
            Turn(1, 2, gabor.TiltX);
        }

        IsSeparable = rotation.Cast<double>().Count(entry => entry != 0) == 3;
    }

    public override bool IsSeparable { get; }

    public override Streak? Streak =>
        frequency == 0 && rotation[0, 2] == 0 && sigma[0] > 2 * sigma[1] ? new(rotation[0, 0], rotation[0, 1], sigma[0]) : null;

    public override double Reach(int axis) => Norm(j => rotation[j, axis] == 0 ? 0 : rotation[j, axis] * sigma[j]);

    public override double Bandwidth(int axis) =>
        Negligible * Norm(j => rotation[j, axis] / sigma[j]) + Math.Abs(Math.PI * frequency * rotation[0, axis] / sigma[0]);

    public override double Factor(int axis, int offset)
    {
        double along = Coordinate(0, axis, offset), across = Coordinate(1, axis, offset), through = Coordinate(2, axis, offset);
        return Envelope(along, across, through) * (rotation[0, axis] == 0 ? 1 : Wave(along));
    }

    public override void SampleRow(int y, int z, Span<float> row)
    {
        // The exponent is a parabola in x, so only the stretch around its vertex needs computing.
        Span<double> start = stackalloc double[3], slope = stackalloc double[3];
        double curvature = 0, tilt = 0;
        for (int j = 0; j < 3; j++)
        {
            start[j] = Coordinate(j, 1, y) + Coordinate(j, 2, z);
            slope[j] = Coordinate(j, 0, 1);
            curvature += slope[j] * slope[j];
            tilt += slope[j] * start[j];
        }

        double vertex = curvature > 0 ? -tilt / curvature : 0, radius = Negligible / Math.Sqrt(curvature) + 1;
        int n = row.Length;
        row.Clear();
        for (double x = Math.Max(-(n / 2), Math.Floor(vertex - radius)); x < Math.Min(n - n / 2, vertex + radius); x++)
        {
            double along = start[0] + slope[0] * x;
            double envelope = Envelope(along, start[1] + slope[1] * x, start[2] + slope[2] * x);
            row[(int)(x < 0 ? x + n : x)] = envelope == 0 ? 0 : (float)(envelope * Wave(along));
        }
    }

    private static double Envelope(double along, double across, double through)
    {
        double squared = along * along + across * across + through * through;
        return squared > Negligible * Negligible ? 0 : Math.Exp(-squared / 2);
    }

    private static double Norm(Func<int, double> entry) => Math.Sqrt(Enumerable.Range(0, 3).Sum(j => entry(j) * entry(j)));

    private double Wave(double along) => frequency == 0 && phase == 0 ? 1 : double.CosPi(Math.Clamp(frequency * along + phase, -1e300, 1e300));

    /// <summary>What an offset along one axis adds to the kernel's coordinate j, in standard deviations.</summary>
    private double Coordinate(int j, int axis, int offset) => rotation[j, axis] * offset / sigma[j];

    /// <summary>Multiplies from the left by the right-handed rotation that takes axis a towards axis b.</summary>
    private void Turn(int a, int b, double degrees)
    {
        (double sin, double cos) = double.SinCosPi(degrees / 180);
        for (int axis = 0; axis < 3; axis++)
        {
            (double first, double second) = (rotation[a, axis], rotation[b, axis]);
            (rotation[a, axis], rotation[b, axis]) = (cos * first - sin * second, sin * first + cos * second);
        }
    }
}
