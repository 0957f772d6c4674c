using System.Globalization;
using MathNet.Numerics.Statistics;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Simulation;

public class SimulationTests
{
    private static readonly NoiseSimulator Gaussian = new() { Seed = 7 };
    private static readonly NoiseSimulator Sparse = new() { Distribution = NoiseDistribution.Bernoulli, Gamma = 0.02, Seed = 7 };
    private static readonly Gabor Oblique = new() { Length = 6, Width = 1.5, Angle = 30 };

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(3, 24)]
    public void TheNoiseHasTheKernelsAutocorrelation(int pattern, int depth)
    {
        Filter[] filters =
        [
            Oblique,
            new Gabor { Length = 4, Width = 0.1, Angle = 0, Frequency = 3, Phase = 40 },
            new Kernel(Image.Of([1.0, 0, -2, 0.5, 3, 1], new Shape(3, 2))),
            new Gabor { Length = 3, Width = 0.7, Depth = 1.2, Angle = 70, TiltY = 35 },
        ];
        Shape shape = depth == 1 ? new(401, 397) : new(90, 80, depth), support = new(48, 48, depth);
        double[] noise = Noise(Gaussian, shape, new Options { Filters = [filters[pattern]], Volume = depth > 1 });
        double[] kernel = new PlainSolver(new double[support.Count], support).Kernel(filters[pattern]);
        double[] expected = PlainFourier.Inverse([.. PlainFourier.Forward(kernel, support).Select(value => value * System.Numerics.Complex.Conjugate(value))], support);
        foreach ((int x, int y, int z) in new[] { (1, 0, 0), (0, 1, 0), (2, 0, 0), (1, 1, 0), (4, 2, 0), (0, 2, 1 % depth), (1, 2, 2 % depth) })
        {
            Assert.Equal(expected[(z * 48 + y) * 48 + x] / expected[0], CorrelationAt(noise, shape, x, y, z), 0.04);
        }
    }

    [Fact]
    public void OneSourceDrawsTheKernelTheRightWayRound()
    {
        var shape = new Shape(200, 1);
        double[] white = Noise(Sparse, shape, new Options { Filters = [new Dirac()] });
        double[] shaped = Noise(Sparse, shape, new Options { Filters = [new Kernel(Image.Of([0.0, 2, 1], new Shape(3, 1)))], Boundary = Boundary.Periodic });
        double[] expected = [.. white.Select((value, x) => 2 * value + white[(x + 199) % 200])];
        AssertClose([.. expected.Select(value => value * Math.Sqrt(200) / Norm(expected))], shaped, 1e-5);
    }

    [Theory]
    [InlineData(Boundary.Open, 0)]
    [InlineData(Boundary.Periodic, 0.99)]
    public void OnlyPeriodicNoiseWrapsAround(Boundary boundary, double expected)
    {
        var shape = new Shape(4000, 40);
        double[] noise = Noise(Gaussian, shape, new Options { Filters = [new Gabor { Length = 6, Width = 0.1 }], Boundary = boundary });
        Assert.Equal(expected, CorrelationAt(noise, shape, 0, 39, 0), 0.05);
    }

    [Theory]
    [InlineData(0, 90, 0)]
    [InlineData(90, 0, 90)]
    [InlineData(45, 80, 80)]
    [InlineData(14.036243467926479, 80, 20)]
    public void WholeLinesNeverFade(double angle, int x, int y)
    {
        var shape = new Shape(100, 100);
        double[] noise = Noise(Gaussian, shape, new Options { Filters = [new Gabor { Length = double.PositiveInfinity, Width = 0.5, Angle = angle }] });
        Assert.Equal(1, CorrelationAt(noise, shape, x, y, 0), 1e-4);
        Assert.Equal(0, CorrelationAt(noise, shape, angle > 45 ? 4 : 0, angle > 45 ? 0 : 4, 0), 0.3);
    }

    [Fact]
    public void WhiteNoiseHasTheStatedDistribution()
    {
        var white = new Options { Filters = [new Dirac()] };
        double[] normal = Noise(Gaussian, new Shape(500, 400), white), active = [.. Noise(Sparse, new Shape(500, 400), white).Where(value => value != 0)];
        Assert.Equal(0, normal.Mean(), 0.01);
        Assert.Equal(0, normal.Kurtosis(), 0.05);
        Assert.Equal(0.02, active.Length / 200000.0, 0.001);
        Assert.Equal(-1.2, active.Kurtosis(), 0.08);
        Assert.Equal(0, active.Skewness(), 0.08);
    }

    [Fact]
    public void EachPlaneHasItsOwnNoiseOfExactlySigma()
    {
        var shape = new Shape(128, 128, 3);
        var options = new Options { Filters = [new Gabor { Length = 2 }, new Dirac()] };
        double[] noise = Noise(Gaussian with { Sigma = 0.25 }, shape, options);
        Assert.All(noise.Chunk(128 * 128), plane => Assert.Equal(0.25, Norm(plane) / 128, 1e-6));
        Assert.Equal(0, CorrelationAt(noise, shape, 0, 0, 1), 0.05);
        Assert.Equal(0, Correlation.Pearson(noise, Noise(Gaussian with { Seed = 8 }, shape, options)), 0.05);
    }

    [Fact]
    public void TheThreadsDoNotMatter()
    {
        var options = new Options { Filters = [Oblique, new Dirac(), Oblique with { Length = double.PositiveInfinity }] };
        Assert.Equal(Noise(Sparse, new Shape(131, 97, 2), options with { Threads = 1 }), Noise(Sparse, new Shape(131, 97, 2), options with { Threads = 5 }));
    }

    [Fact]
    public Task ASeedKeepsItsNoise() => Verifier.Verify(string.Join('\n',
        from simulator in new[] { Gaussian, Sparse with { Gamma = 0.5 } }
        from filter in new Filter[] { new Dirac(), Oblique }
        select string.Join(' ', Noise(simulator, new Shape(4, 2), new Options { Filters = [filter] }).Select(value => value.ToString("F2", CultureInfo.InvariantCulture)))));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheOutputsAddUpAndNaNStays(bool multiplicative)
    {
        var shape = new Shape(33, 20);
        var options = new Options { Filters = [Oblique, new Dirac()] };
        double[] scene = Scene(shape), field = Noise(Gaussian with { Sigma = 0.3 }, shape, options);
        scene[0] = double.NaN;
        double[][] outputs = [.. Enumerable.Range(0, 4).Select(_ => new double[scene.Length])];
        Image[] views = [.. outputs.Select(output => Image.Of(output, shape))];
        (Gaussian with { Sigma = 0.3 }).Apply(
            Image.Of(scene, shape), options with { Multiplicative = multiplicative }, new Outputs { Result = views[0], Noise = views[1], Components = views[2..] });
        Assert.Equal((double.NaN, 0), (outputs[0][0], outputs[1][0]));
        AssertClose([.. scene.Zip(field, (value, b) => multiplicative ? value * Math.Exp(b) : value + b).Skip(1)], outputs[0][1..], 1e-9);
        AssertClose(Add(scene, outputs[1])[1..], outputs[0][1..], 1e-12);
        AssertClose(outputs[1], Add(outputs[2], outputs[3]), 1e-12);
    }

    [Fact]
    public void SparseNoiseMayMissAPlaneAltogether()
    {
        double[] noise = Noise(Sparse with { Gamma = 0.0005 }, new Shape(16, 16, 60), new Options { Filters = [Oblique] });
        Assert.Equal([0, 1], noise.Chunk(256).Select(plane => Math.Round(Norm(plane) / 16, 4)).Distinct().Order());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 7)]
    [InlineData(13, 5)]
    public void AFilterMayBeFarLongerThanTheImage(int width, int height) =>
        Assert.Equal(Math.Sqrt(width * height), Norm(Noise(Gaussian, new Shape(width, height), new Options { Filters = [Oblique with { Length = 1e300 }] })), 1e-5);

    [Fact]
    public void BadArgumentsAreNamed()
    {
        static string Refusal(NoiseSimulator simulator, Options options) => Assert.Throws<ArgumentException>(() => Noise(simulator, new Shape(4, 4), options)).Message;
        var white = new Options { Filters = [new Dirac()] };
        Assert.StartsWith("the number of filters is 0", Refusal(Gaussian, new Options()));
        Assert.StartsWith("sigma is NaN", Refusal(Gaussian with { Sigma = double.NaN }, white));
        Assert.StartsWith("sigma is 25", Refusal(Gaussian with { Sigma = 25 }, white with { Multiplicative = true }));
        Assert.StartsWith("gamma is 2", Refusal(Sparse with { Gamma = 2 }, white));
        Assert.StartsWith("distribution is 9", Refusal(Gaussian with { Distribution = (NoiseDistribution)9 }, white));
        Assert.StartsWith("a filter is zero", Refusal(Gaussian, new Options { Filters = [new Gabor { Phase = 90 }] }));
    }

    internal static double[] Noise(NoiseSimulator simulator, Shape shape, Options options)
    {
        double[] noise = new double[shape.Count];
        simulator.Apply(Image.Of(new byte[shape.Count], shape), options, new Outputs { Result = Image.Of(noise, shape) });
        return noise;
    }

    // Over the pairs of pixels that both lie in the image.
    private static double CorrelationAt(double[] noise, Shape shape, int dx, int dy, int dz)
    {
        var overlap = new Shape(shape.Width - dx, shape.Height - dy, shape.Depth - dz);
        double At(int x, int y, int z) => noise[(z * shape.Height + y) * shape.Width + x];
        return Correlation.Pearson(Draw(overlap, At), Draw(overlap, (x, y, z) => At(x + dx, y + dy, z + dz)));
    }
}
