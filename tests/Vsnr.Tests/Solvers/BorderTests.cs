using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Solvers;

public class BorderTests
{
    [Fact]
    public void OpenBordersBeatPeriodicOnesByADecibelEachAtItsBestLevel()
    {
        var shape = new Shape(150, 130);
        double[] levels = [1, 2, 4, 8, 16, 32, 64];
        double Gain(int seed)
        {
            double[] truth = Scene(shape, seed), image = Add(truth, Curtains(shape, 0.1, seed + 10));
            double Best(Boundary boundary) => levels.Max(level =>
                Psnr(truth, Solve(image, shape, new Options { Filters = [new Gabor { Length = 30, Width = 0.1, Level = level }], Boundary = boundary }).Result));
            return Best(Boundary.Open) - Best(Boundary.Periodic);
        }

        Assert.InRange(Enumerable.Range(1, 4).Average(Gain), 1, 30);
    }

    [Theory]
    [InlineData(20.0)]
    [InlineData(double.PositiveInfinity)]
    public void AlphaMeansTheSameWhenAnotherFilterAddsPadding(double length)
    {
        var shape = new Shape(60, 50);
        double[] image = Striped(shape);
        var stripes = new Gabor { Length = length, Alpha = 1e6 };

        Solved alone = Solve(image, shape, new Options { Filters = [stripes], Tolerance = 1e-4 });
        Solved padded = Solve(image, shape, new Options { Filters = [stripes, new Gabor { Length = 30, Width = 30, Level = 0 }], Tolerance = 1e-4 });

        AssertClose(alone.Noise, padded.Noise, 0.01);
    }

    [Fact]
    public void TransposingTheImageAndTheFilterTransposesTheResult()
    {
        Shape shape = new(70, 45), turned = new(45, 70);
        double[] image = Striped(shape);
        double[] Turn(double[] values) => Draw(turned, (x, y, _) => values[x * shape.Width + y]);

        Solved upright = Solve(image, shape, new Options { Filters = [new Gabor { Length = 9, Angle = 50, Level = 2 }], Tolerance = 1e-4 });
        Solved sideways = Solve(Turn(image), turned, new Options { Filters = [new Gabor { Length = 9, Angle = 40, Level = 2 }], Tolerance = 1e-4 });

        AssertClose(Turn(upright.Noise), sideways.Noise, 0.002);
    }

    [Theory]
    [InlineData(1e2)]
    [InlineData(1e6)]
    [InlineData(1e30)]
    public void AHotPixelLeavesNoHaloHoweverHot(double heat)
    {
        var shape = new Shape(120, 110);
        double[] image = Striped(shape);
        var options = new Options { Filters = [new Gabor { Length = 30, Width = 0.1, Alpha = 2000 }], Tolerance = 1e-3 };
        double[] usual = Solve(image, shape, options).Noise;
        image[55 * 120 + 60] = heat;

        double[] noise = Solve(image, shape, options).Noise;

        // The stripes are 0.1 high and the grain 0.02.
        Assert.InRange(usual.Zip(noise, (a, b) => Math.Abs(a - b)).Max(), 0, 0.003);
    }
}
