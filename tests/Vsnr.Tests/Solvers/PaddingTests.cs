using Vsnr.Pipeline;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Solvers;

public class PaddingTests
{
    private static readonly Shape Plane = new(260, 240);

    [Theory]
    [InlineData(90, 60, 1, false)]
    [InlineData(20, 60, 2, false)]
    [InlineData(125, double.PositiveInfinity, 0.7, false)]
    [InlineData(70, 80, 1, true)]
    public void FreeingThePaddingReachesTheSameNoiseSooner(double angle, double length, double width, bool crossed)
    {
        var stripes = new Gabor { Length = length, Width = width, Angle = angle, Level = 100 };
        Gabor[] filters = crossed ? [stripes, stripes with { Angle = 0 }] : [stripes];
        double[] image = Add(Scene(Plane), Waves(Plane, angle));

        double[] exact = Noise(image, Plane, Unfreed(filters), 1000);

        Assert.InRange(Error(exact, Noise(image, Plane, filters, 30)), 0, Error(exact, Noise(image, Plane, Unfreed(filters), 30)));
        AssertClose(exact, Noise(image, Plane, filters, 300), 0.002);
    }

    [Fact]
    public void AFilterUnderWhichFreeingOvershootsSettlesAllTheSame()
    {
        var shape = new Shape(200, 50);
        Gabor[] filters = [new Gabor { Length = 30, Width = 0.1, Angle = 1, Level = 1000 }];
        double[] image = Waves(shape, 1);

        AssertClose(Noise(image, shape, Unfreed(filters), 1000), Noise(image, shape, filters, 500), 0.005);
    }

    [Theory]
    [InlineData(300, 1, 0.0, 1.0)]
    [InlineData(1, 300, 80.0, 1.0)]
    [InlineData(300, 2, 10.0, 1.0)]
    [InlineData(3, 301, 1e-30, 1.0)]
    [InlineData(211, 17, 1e-30, 1.0)]
    [InlineData(211, 17, 0.0, 1e-6)]
    [InlineData(211, 17, 0.0, 1e-60)]
    [InlineData(211, 17, 30.0, 1e6)]
    public void ThinImagesAndOddSpacingsGiveTheSameNoise(int width, int height, double angle, double spacing)
    {
        var shape = new Shape(width, height);
        Gabor[] filters = [new Gabor { Length = 50, Angle = angle, Level = 5 }];
        double[] image = Striped(shape);
        image[image.Length / 2] = double.NaN;
        double[] Of(Gabor[] chosen) =>
            Solve(image, shape, new Options { Filters = chosen, Spacing = new(spacing, 1, 1), Tolerance = 0, MaxIterations = 600 }).Noise;

        AssertClose(Of(Unfreed(filters)), Of(filters), 0.01);
    }

    [Fact]
    public void AFanOfFiltersTakesNoMemoryForCoarseGrids()
    {
        Gabor[] fan = [.. Enumerable.Range(0, 8).Select(i => new Gabor { Length = 60, Angle = 70 + 5 * i, Level = 1 })];
        static long Bytes(Gabor[] filters) => new Plan(Plane, new Options { Filters = filters }, withComponents: false, workers: 1).Bytes;

        Assert.Equal(Bytes(Unfreed(fan)), Bytes(fan));
        Assert.True(Bytes(fan[..2]) > Bytes(Unfreed(fan[..2])));
    }

    /// <summary>The same kernels to within rounding, but a kernel with a wave gets no coarse grid.</summary>
    private static Gabor[] Unfreed(Gabor[] filters) => [.. filters.Select(filter => filter with { Frequency = 1e-9 })];

    private static double[] Waves(Shape shape, double angle)
    {
        (double sin, double cos) = double.SinCosPi(angle / 180);
        return Draw(shape, (x, y, _) => 0.05 * Enumerable.Range(1, 8).Sum(i => Math.Sin(0.11 * i * (y * cos - x * sin) + i * i)));
    }

    private static double[] Noise(double[] image, Shape shape, Gabor[] filters, int iterations) =>
        Solve(image, shape, new Options { Filters = filters, Tolerance = 0, MaxIterations = iterations }).Noise;
}
