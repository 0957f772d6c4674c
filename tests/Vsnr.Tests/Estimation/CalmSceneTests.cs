using Vsnr.Tests.Support;
using static Vsnr.Tests.Estimation.Pictures;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Estimation;

/// <summary>Scenes that are flat, or that the stripes dwarf.</summary>
public class CalmSceneTests
{
    private static readonly Shape Large = new(420, 400);

    [Theory]
    [InlineData(90)]
    [InlineData(60)]
    public void TheLengthIsRightHoweverFarTheStripesExceedTheScene(double angle)
    {
        double[] image = Add(Stripes(Large, 90, 1, angle, 1), White(Large, 0.003));
        Assert.InRange(Detect(image, Large).Gabors()[0].Length, 75, 95);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(90, 2)]
    [InlineData(131, 3)]
    public void WideStripesOverBeadsAreRemoved(double angle, int seed)
    {
        var random = new Random(seed);
        (int X, int Y)[] beads = [.. Enumerable.Range(0, 250).Select(_ => (random.Next(Large.Width), random.Next(Large.Height)))];
        double[] truth = Draw(Large, (x, y, _) =>
            beads.Where(bead => Math.Abs(x - bead.X) < 9).Sum(bead => Math.Exp(-Math.Pow(double.Hypot(x - bead.X, y - bead.Y), 2) / 8)));
        double[] image = Add(truth, Stripes(Large, 200, 4.5, angle, 0.2, seed));
        AssertImproves(truth, image, Solve(image, Large, new Options()), 15);
    }
}
