using CsCheck;
using MathNet.Numerics.Distributions;
using Vsnr.Tests.Simulation;
using Vsnr.Tests.Support;

namespace Vsnr.Tests.Theory;

/// <summary>The paper's results on how near to Gaussian a stationary noise is.</summary>
public class BerryEsseenTests
{
    private static readonly double Constant = 0.56 * (1 / 4.0) / Math.Pow(1 / 3.0, 1.5);

    [Fact]
    public void SimulatedNoiseIsAsNearToAGaussianAsTheBoundSays() =>
        Gen.Select(Cases.Between(0.1, 6), Cases.Between(0.1, 2), Cases.Between(0, 180), Gen.OneOf(0.05, 0.3, 1), Gen.ULong).Holds(20, sample =>
        {
            var filter = new Gabor { Length = sample.Item1, Width = sample.Item2, Angle = sample.Item3, Alpha = 1 };
            Assert.InRange(Measured(filter, sample.Item4, sample.Item5), 0, Analyse(filter, sample.Item4).BerryEsseen);
        });

    [Fact]
    public void TheAdviceTurnsWhereTheNoiseStopsLookingGaussian()
    {
        var filter = new Gabor { Length = 8, Width = 2, Alpha = 1 };
        Assert.Contains("the l2 prior serves", Analyse(filter, 0.1).Advice);
        Assert.Contains("try the l1 prior", Analyse(filter, 0.001).Advice);
        Assert.InRange(Measured(filter, 0.1, 1), 0, 0.05);
        Assert.InRange(Measured(filter, 0.001, 1), 0.2, 1);
    }

    [Fact]
    public void AnIndicatorOfNPixelsHasTheDistanceCOverRootN() => Gen.Select(Gen.Int[1, 20], Gen.Int[1, 20], Cases.Between(0.001, 1)).Holds(30, sample =>
    {
        (int width, int height, double gamma) = sample;
        var box = new Kernel(Image.Of(Enumerable.Repeat(-2.5, width * height).ToArray(), new Shape(width, height))) { Alpha = 1 };
        Assert.Equal(Math.Min(1, Constant / Math.Sqrt(gamma * width * height)), Analyse(box, gamma).BerryEsseen, 1e-9);
    });

    [Fact]
    public void AGaussianKernelObeysThePapersEstimate() => Gen.Select(Cases.Between(0.1, 12), Cases.Between(0.1, 12)).Holds(30, sample =>
    {
        static double G(double sigma) => (1 + sigma * Math.Sqrt(2 * Math.PI / 3)) / Math.Pow(Math.Max(1, sigma * Math.Sqrt(Math.PI) - 1), 1.5);
        Assert.InRange(Analyse(new Gabor { Length = sample.Item1, Width = sample.Item2, Alpha = 1 }, 1).BerryEsseen, 0.01, Constant * G(sample.Item1) * G(sample.Item2));
    });

    [Theory]
    [InlineData(1, new[] { 0.20, 0.14, 0.10, 0.08, 0.07 })]
    [InlineData(0.1, new[] { 0.62, 0.44, 0.31, 0.26, 0.22 })]
    [InlineData(0.01, new[] { 1.00, 1.00, 0.98, 0.82, 0.69 })]
    public void ThePapersTableHoldsIfItsSigmasAreVariances(double gamma, double[] printed) => Assert.All([2, 8, 32, 64, 128], (variance, i) =>
        Assert.Equal(printed[i], Analyse(new Gabor { Length = Math.Sqrt(variance), Width = Math.Sqrt(2), Alpha = 1 }, gamma).BerryEsseen, 0.02));

    [Fact]
    public void TheFormulaFallsAsTheRootOfSigma()
    {
        Assert.Equal(0.137, Analyse(new Gabor { Length = 2, Width = 2, Alpha = 1 }, 1).BerryEsseen, 5e-4);
        Assert.Equal(0.137 / 2, Analyse(new Gabor { Length = 8, Width = 2, Alpha = 1 }, 1).BerryEsseen, 5e-4);
    }

    private static Analysis Analyse(Filter filter, double gamma) =>
        Analysis.Of(Image.Of(new byte[128 * 128], new Shape(128, 128)), new Options { Filters = [filter] }, gamma: gamma);

    // The Kolmogorov distance of the pixels to a standard Gaussian.
    private static double Measured(Filter filter, double gamma, ulong seed)
    {
        var simulator = new NoiseSimulator { Distribution = NoiseDistribution.Bernoulli, Gamma = gamma, Seed = seed };
        double[] sorted = [.. SimulationTests.Noise(simulator, new Shape(256, 256), new Options { Filters = [filter] }).Order()];
        return sorted.Select((value, i) => Math.Abs(Normal.CDF(0, 1, value) - (i + 0.5) / sorted.Length)).Max();
    }
}
