using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Solvers;

public class SparseTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 90)]
    [InlineData(3, 90)]
    public void WholeLinesMatchTheSameKernelSolvedAtEveryPixel(int depth, double angle)
    {
        // A length of 10⁹ gives the samples of an infinite one, but its split keeps a λ for each pixel.
        var shape = new Shape(44, 37, depth);
        double[] image = Add(Striped(shape), Draw(shape, (x, y, _) => (angle == 0 ? y : x) % 13 == 5 ? 0.8 : 0));
        image[100] = double.NaN;
        Options With(double length) => new()
        {
            Filters = [new Gabor { Length = length, Width = 0.6, Angle = angle, Prior = Prior.L1, Level = 4 }, new Gabor { Length = 3, Angle = angle, Level = 0.1 }],
            Boundary = Boundary.Periodic,
            Volume = depth > 1,
            Tolerance = 1e-4,
        };

        Solved exact = Solve(image, shape, With(1e9), components: true), lines = Solve(image, shape, With(double.PositiveInfinity), components: true);

        Assert.True(Norm(exact.Components[0]) > Norm(exact.Components[1]));
        AssertClose(exact.Noise, lines.Noise, 0.002);
        AssertClose(exact.Components[0], lines.Components[0], 0.005);
        AssertClose(exact.Noise, Solve(image, shape, With(double.PositiveInfinity) with { Tolerance = 0.01 }).Noise, 0.02);
    }

    [Fact]
    public void TheDefaultToleranceStopsEarlyAndAFineOneGoesOn()
    {
        var shape = new Shape(72, 80);
        double[] image = Add(Striped(shape), Draw(shape, (x, y, _) => x % 11 == 3 && y >= x * 7 % 50 ? 0.3 * Math.Exp((x * 7 % 50 - y) / 20.0) : 0));
        var tail = new Kernel(Image.Of(Draw(new Shape(1, 121), (_, y, _) => y < 60 ? 0 : Math.Exp((60 - y) / 20.0)), new Shape(1, 121)));
        var options = new Options { Filters = [tail with { Prior = Prior.L1, Level = 10 }] };
        double[] exact = Solve(image, shape, options with { Tolerance = 0, MaxIterations = 2000 }).Noise;

        Solved usual = Solve(image, shape, options), fine = Solve(image, shape, options with { Tolerance = 1e-3 });

        Assert.True(usual.Report.Converged);
        Assert.InRange(usual.Report.Iterations, 1, 50);
        AssertClose(exact, usual.Noise, 0.05);
        AssertClose(exact, fine.Noise, 0.002);
    }
}
