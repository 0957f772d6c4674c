using Vsnr.Tests.Support;
using static Vsnr.Tests.Estimation.Pictures;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Estimation;

public class LargePlaneTests
{
    private static readonly Shape Large = new(1100, 1000);
    private static readonly double[] Clean = Add(Scene(Large), White(Large, 0.05));

    private static double[] Stripes(double angle) =>
        Simulation.SimulationTests.Noise(new() { Sigma = 0.05 }, Large, new Options { Filters = [new Gabor { Length = 150, Width = 0.8, Angle = angle }] });

    [Fact]
    public void LongStripesAreBinnedAlongAndGoAsWellAsWithout()
    {
        const double angle = 70;
        double[] image = Add(Clean, Stripes(angle));
        Options found = Detect(image, Large).Options;
        Assert.All(found.Filters!, filter => Assert.Equal(2, Assert.IsType<Gabor>(filter).BinAlong));

        double cosine = Math.Max(Math.Abs(double.CosPi(angle / 180)), Math.Abs(double.SinPi(angle / 180)));
        Options single = found with { Filters = [.. found.Filters!.Cast<Gabor>().Select(gabor => gabor with { BinAlong = 1, Alpha = Math.Pow(2, 1.75) * gabor.Alpha / cosine })] };
        double binned = Score(Clean, image, Large, found);
        Assert.InRange(binned - Psnr(Clean, image), 10, 100);
        Assert.InRange(binned - Score(Clean, image, Large, single), -0.5, 2);
    }

    [Fact]
    public void WithoutPhotonNoiseTheyAreNot()
    {
        Gabor[] found = Detect(Add(Draw(Large, (x, y, _) => (x + y) / 5000.0 + (double.Hypot(x - 400, y - 600) < 200 ? 0.3 : 0)), Stripes(0)), Large).Gabors();
        Assert.NotEmpty(found);
        Assert.All(found, gabor => Assert.Equal(1, gabor.BinAlong));
    }
}
