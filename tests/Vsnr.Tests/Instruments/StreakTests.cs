using static Vsnr.Tests.Instruments.Cases;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

public class StreakTests
{
    private static readonly Shape Size = new(333, 301);
    private static readonly Streaks Usual = new() { Level = 1 };
    private static readonly double[] Clean = Scene(Size, 4);

    [Theory]
    [InlineData(0.8)]
    [InlineData(3)]
    [InlineData(8)]
    public void OneFilterTakesStripesOfAnyWidth(double width)
    {
        double[] noisy = Noisy(Clean, Size, new Gabor { Width = width, Length = 80 });
        Assert.InRange(Improvement(Clean, noisy, Solve(noisy, Size, Only(Usual))), 5, 60);
    }

    [Fact]
    public void WiderStripesThanTheWidthStay()
    {
        double[] noisy = Noisy(Clean, Size, new Gabor { Width = 8, Length = 80 });
        Assert.InRange(Improvement(Clean, noisy, Solve(noisy, Size, Only(Usual with { Width = 1.5 }))), -0.5, 1);
    }

    [Fact]
    public void PlanesAndPlacesWithoutStripesHardlyChange()
    {
        double[] stripes = Curtains(Size, 0.1), inCorner = Draw(Size, (x, y, _) => x < 100 ? stripes[y * Size.Width + x] : 0);
        double[] noise = Solve([.. Add(Clean, inCorner), .. Clean], Size with { Depth = 2 }, Only(Usual)).Noise;
        AssertClose(inCorner, noise[..Clean.Length], 0.4);
        Assert.InRange(Norm(noise.Take(Clean.Length).Where((_, i) => i % Size.Width > 150)), 0, 0.15 * Norm(inCorner));
        Assert.InRange(Norm(noise[Clean.Length..]), 0, 0.25 * Norm(inCorner));
    }

    [Fact]
    public void AHotPixelAndAVeryBrightCellLeaveTheNoiseAsItWas()
    {
        double[] noisy = Noisy(Clean, Size, Usual), bright = Draw(Size, (x, y, _) => (x, y) == (70, 50) ? 1e4 : double.Hypot(x - 200, y - 150) < 9 ? 100 : 0);
        AssertClose(Solve(noisy, Size, Only(Usual)).Noise, Solve(Add(noisy, bright), Size, Only(Usual)).Noise, 0.2);
    }

    [Fact]
    public void ShadowsGoRightUpToADarkField()
    {
        Random random = new(5);
        double[] light = Draw(Size, (x, y, _) => double.Hypot(x - 166, y - 150) < 120 ? 1000 * Clean[y * Size.Width + x] : 0), floor = Draw(Size, (_, _, _) => 100 + 6 * random.NextDouble());
        double[] gains = Noisy(new double[light.Length], Size, Usual), noisy = Add(floor, [.. light.Zip(gains, (value, gain) => value * Math.Exp(3 * gain))]);
        Assert.InRange(Improvement(Add(floor, light), noisy, Solve(noisy, Size, Only(Usual with { Dark = 103, Pedestal = 25 }))), 4, 60);
    }
}
