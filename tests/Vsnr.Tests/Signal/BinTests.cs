using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Signal;

public class BinTests
{
    private static readonly Shape Size = new(70, 53);
    private static readonly Gabor Wide = new() { Length = 40, Width = 6, Bin = 4, Level = 3 };
    private static readonly Gabor Thin = new() { Length = 20, Width = 0.5, Level = 2 };

    [Theory]
    [InlineData(2, false)]
    [InlineData(3, true)]
    [InlineData(4, false)]
    public void ABinnedPassIsThePlainSolveOfTheMeansEnlarged(int bin, bool gain)
    {
        double[] image = Striped(Size), signal = gain ? [.. image.Select(value => Math.Log(value))] : image;
        Shape small = new((Size.Width + bin - 1) / bin, (Size.Height + bin - 1) / bin);
        double[] means = Draw(small, (x, y, _) => signal.Where((_, i) => i % Size.Width / bin == x && i / Size.Width / bin == y).Average());
        Options options = new() { KeepMean = false, Tolerance = 1e-4 };
        double[] coarse = Solve(means, small, options with { Filters = [new Gabor { Length = 40.0 / bin, Width = 6.0 / bin, Alpha = 20 }] }).Noise;
        double[] enlarged = Draw(Size, (x, y, _) => Interpolate(coarse, small, (x + 0.5) / bin - 0.5, (y + 0.5) / bin - 0.5));

        Solved solved = Solve(image, Size, options with { Filters = [Wide with { Bin = bin, Level = null, Alpha = 20, Dark = gain ? 0 : null }] });

        AssertClose(gain ? [.. image.Zip(enlarged, (pixel, noise) => pixel * (1 - Math.Exp(-noise)))] : enlarged, solved.Noise, 1e-3);
    }

    [Fact]
    public void TheFinePassSolvesWhatTheCoarseOneLeftInEitherOrder()
    {
        double[] image = Striped(Size);
        Options options = new() { KeepMean = false, Tolerance = 1e-4 };
        Gabor thin = Thin with { Level = null, Alpha = 50 };
        Solved first = Solve(image, Size, options with { Filters = [Wide] }), second = Solve(first.Result, Size, options with { Filters = [thin] });

        Solved both = Solve(image, Size, options with { Filters = [thin, Wide] }, components: true);

        AssertClose(second.Noise, both.Components[0], 1e-3);
        AssertClose(first.Noise, both.Components[1], 1e-3);
        Assert.Equal([50, first.Report.Alphas[0]], both.Report.Alphas, (a, b) => Math.Abs(a / b - 1) < 1e-6);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.1)]
    public void ComponentsOfAllPassesSumToTheNoiseAndTheMeanIsKept(double? dark)
    {
        double[] image = Striped(Size);
        Options options = new() { Filters = [Thin with { Dark = dark }, Wide, Wide with { Bin = 2, Width = 2 }, new Dirac { Level = 0.01 }, Wide with { Angle = 0 }] };

        Solved solved = Solve(image, Size, options, components: true);

        Assert.All(solved.Components, part => Assert.InRange(Norm(part) / Norm(solved.Noise), 1e-3, 1.5));
        AssertClose(solved.Noise, solved.Components.Aggregate(Add), 1e-12);
        AssertClose(image, Add(solved.Result, solved.Noise), 1e-12);
        AssertClose(Solve(image, Size, options).Noise, solved.Noise, 1e-3);
        Assert.Equal(image.Average(), solved.Result.Average(), 1e-7);
    }

    [Fact]
    public void APassOfLevelZeroRemovesNothing()
    {
        double[] image = Striped(Size);

        AssertClose(Solve(image, Size, new() { Filters = [Thin] }).Noise, Solve(image, Size, new() { Filters = [Thin, Wide with { Level = 0 }] }).Noise, 1e-5);
        AssertClose(Solve(image, Size, new() { Filters = [Wide] }).Noise, Solve(image, Size, new() { Filters = [Thin with { Level = 0 }, Wide] }).Noise, 1e-5);
    }

    [Fact]
    public void AFractionIsMetInABinnedPass()
    {
        double[] image = Striped(Size);

        Assert.InRange(Norm(Solve(image, Size, new() { Filters = [Wide with { Level = null, Fraction = 0.02 }] }).Noise) / Norm(image), 0.018, 0.022);
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(1, 9, 1)]
    [InlineData(9, 1, 2)]
    [InlineData(3, 2, 3)]
    [InlineData(17, 5, 2)]
    [InlineData(65, 33, 1)]
    public void OddAndTinyShapesTakeTheWholeModel(int width, int height, int depth)
    {
        Shape shape = new(width, height, depth);
        double[] image = Striped(shape);
        foreach ((int bin, bool volume, Boundary boundary) in new[] { (2, false, Boundary.Open), (7, true, Boundary.Open), (3, false, Boundary.Periodic), (Limits.Bin, false, Boundary.Open) })
        {
            Gabor everything = Wide with { Bin = bin, Shared = true, Mirror = Mirror.XY, Dark = 0.1, Pedestal = 0.05, Empty = 0.15, Padding = 0, ClipHigh = 5 };

            Solved solved = Solve(image, shape, new() { Filters = [everything, Thin], Volume = volume, Boundary = boundary }, components: true);

            Assert.All(solved.Result, value => Assert.InRange(value, 0.1, 2));
            Assert.Equal(image.Average(), solved.Result.Average(), 1e-6);
            Assert.Equal(solved.Noise, solved.Components.Aggregate(Add), (a, b) => Math.Abs(a - b) < 1e-12);
        }
    }

    /// <summary>Cubic convolution as Keys defines it, with a = -1/2 and the edge values repeated.</summary>
    private static double Interpolate(double[] values, Shape shape, double x, double y)
    {
        static double Weight(double s) => s < 1 ? 1.5 * s * s * s - 2.5 * s * s + 1 : s < 2 ? -0.5 * s * s * s + 2.5 * s * s - 4 * s + 2 : 0;
        return (from j in Enumerable.Range((int)y - 3, 7)
                from i in Enumerable.Range((int)x - 3, 7)
                select Weight(Math.Abs(x - i)) * Weight(Math.Abs(y - j))
                    * values[Math.Clamp(j, 0, shape.Height - 1) * shape.Width + Math.Clamp(i, 0, shape.Width - 1)]).Sum();
    }
}
