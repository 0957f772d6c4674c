using MathNet.Numerics.Statistics;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Simulation;

public class InstrumentNoiseTests
{
    private static readonly NoiseSimulator Gaussian = new() { Seed = 7 };
    private static readonly NoiseSimulator Sparse = new() { Distribution = NoiseDistribution.Bernoulli, Gamma = 0.004, Seed = 7 };
    private static readonly Shape Size = new(121, 101);

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(90, 0, 1)]
    [InlineData(180, -1, 0)]
    [InlineData(270, 0, -1)]
    public void AShadowStartsAtOnceAndFadesTowardsItsAngle(double angle, int dx, int dy)
    {
        double[] noise = Noise(Sparse, new Shadow { Angle = angle, Length = 20, Width = 0.01 });
        double[] sources = Draw(new Shape(119, 99), (x, y, _) => At(noise, x + 1, y + 1) - Math.Exp(-1 / 20.0) * At(noise, x + 1 - dx, y + 1 - dy));
        Assert.InRange(sources.Count(source => Math.Abs(source) > 1e-3), 25, 75);
    }

    [Theory]
    [InlineData(null, null, 60, 50)]
    [InlineData(20.5, 70.25, 20.5, 70.25)]
    [InlineData(-400.0, 30.0, -400, 30)]
    public void WholeRingsDependOnTheRadiusAlone(double? centerX, double? centerY, double x0, double y0)
    {
        double[] noise = Noise(Gaussian, new Rings { CenterX = centerX, CenterY = centerY, Width = 1.5 });
        Assert.InRange(ScatterAlong(noise, (x, y) => double.Hypot(x - x0, y - y0)), 0, 0.05);
    }

    [Fact]
    public void ArcsFadeClockwiseAndHaveNoSeam()
    {
        double[] noise = Noise(Sparse with { Gamma = 0.005 }, new Rings { Prior = Prior.L1, Length = 40, Width = 1 }, new Shape(401, 401));
        double Step(int from, int to) => Norm(Enumerable.Range(230, 170).Select(x => noise[401 * to + x] - noise[401 * from + x]));
        double[] growth = [.. Enumerable.Range(230, 170).Select(x => Math.Abs(noise[401 * 203 + x]) - Math.Abs(noise[401 * 197 + x]))];
        Assert.InRange(Step(197, 203), 0, 0.5 * Norm(noise.Skip(401 * 197 + 230).Take(170)));
        Assert.InRange(growth.Count(change => change < 0), 110, 170);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(-20)]
    public void AFanFollowsTheRaysFromOnePoint(double fan)
    {
        double distance = 60.5 / double.TanPi(fan / 180);
        foreach (StripeFilter filter in new StripeFilter[] { new Lines { Width = 2 }, new Gabor { Length = double.PositiveInfinity, Width = 2 } })
        {
            Assert.InRange(ScatterAlong(Noise(Gaussian, filter with { Fan = fan }), (x, y) => (x - 60) / (1 + (y - 50) / distance)), 0, 0.05);
        }
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(3, 0, 0.973)]
    [InlineData(0, 50, 0.999)]
    public void NeighbouringLinesAreAlikeAsWidthAndDriftSay(double width, double drift, double expected)
    {
        double[] noise = Noise(Gaussian, new Lines { Width = width, Drift = drift }, new Shape(8000, 2));
        Assert.Equal(noise[..8000], noise[8000..]);
        Assert.Equal(expected, Correlation.Pearson(noise[..7999], noise[1..8000]), expected == 0 ? 0.04 : 0.005);
    }

    [Fact]
    public void BarsRepeat()
    {
        double[] noise = Noise(Gaussian, new Lines { Angle = 0, Period = 12.5 });
        AssertClose(noise[..(50 * 121)], noise[(25 * 121)..(75 * 121)], 1e-5);
        Assert.InRange(Error(noise[..(50 * 121)], noise[(6 * 121)..(56 * 121)]), 0.5, 2);
    }

    [Fact]
    public void GainsActOnTheDistanceFromTheMean()
    {
        double[] scene = Scene(Size), noise = new double[scene.Length];
        Gaussian.Apply(Image.Of(scene, Size), new Options { Filters = [new Lines { Gain = true }] }, new Outputs { Noise = Image.Of(noise, Size) });
        double mean = scene.Average();
        double[] expected = [.. Noise(Gaussian, new Lines()).Zip(scene, (gain, pixel) => gain * (pixel - mean))];
        AssertClose([.. expected.Select(value => value * Math.Sqrt(Size.Count) / Norm(expected))], noise, 1e-5);
        Assert.Equal(0, Norm(Noise(Gaussian, new Lines { Gain = true })));
    }

    [Fact]
    public void PickupIsOneWaveWithANewPhaseInEachLine()
    {
        double[] noise = Noise(Gaussian, new Pickup { Period = 7.3 });
        double[] rest = Draw(new Shape(119, 101), (x, y, _) => At(noise, x, y) + At(noise, x + 2, y) - 2 * double.CosPi(2 / 7.3) * At(noise, x + 1, y));
        Assert.Equal(0, rest.Max(Math.Abs), 1e-5);
        Assert.All(noise.Chunk(121), line => Assert.Equal(1, Norm(line) / 11, 0.02));
        Assert.Equal(0, Correlation.Pearson(noise[..^121], noise[121..]), 0.2);
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(1, 9, 1)]
    [InlineData(9, 1, 1)]
    [InlineData(37, 22, 3)]
    public void EveryTypeHasExactlySigmaOnAnyThreads(int width, int height, int depth)
    {
        Shape shape = new(width, height, depth);
        Filter[] filters =
        [
            new Shadow { Angle = 200, Fan = 9 }, new Shadow { Length = double.PositiveInfinity, Width = 1e6 }, new Rings { Length = 30 }, new Rings { Prior = Prior.L1 },
            new Lines { Angle = 33, Drift = 1, Width = 1e6 }, new Lines { Period = 2 }, new Pickup { Angle = 100, Bin = 4 }, new Gabor { Fan = -45, Angle = 10 },
        ];
        Assert.All(filters, filter =>
        {
            Options options = new() { Filters = [filter, new Dirac()], Volume = depth > 1, Threads = 1 };
            double[] noise = SimulationTests.Noise(Gaussian, shape, options with { Filters = [filter] });
            Assert.Equal(1, Norm(noise) / Math.Sqrt(shape.Count), 1e-5);
            Assert.Equal(SimulationTests.Noise(Gaussian, shape, options), SimulationTests.Noise(Gaussian, shape, options with { Threads = 3 }));
        });
    }

    private static double At(double[] values, int x, int y) => values[y * Size.Width + x];

    private static double[] Noise(NoiseSimulator simulator, Filter filter, Shape? shape = null) => SimulationTests.Noise(simulator, shape ?? Size, new Options { Filters = [filter] });

    // The difference between pixels that are next to each other in a coordinate, which is small if the noise depends on nothing else.
    private static double ScatterAlong(double[] noise, Func<int, int, double> coordinate)
    {
        double[] sorted = [.. Draw(Size, (x, y, _) => coordinate(x, y)).Zip(noise).OrderBy(pixel => pixel.First).Select(pixel => pixel.Second)];
        return Error(sorted[1..], sorted[..^1]);
    }
}
