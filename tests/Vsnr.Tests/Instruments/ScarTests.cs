using Vsnr.Tests.Support;
using static Vsnr.Tests.Instruments.Cases;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

public class ScarTests
{
    private static readonly Shape Size = new(90, 120);
    private static readonly Shadow Sharp = new() { Sharp = true, Level = 1 };

    // Among them are a short one, a thick one, one that relaxes, and two that reach the border.
    private static readonly (int Column, int Thickness, int Top, int Length, double Height, double Fade)[] Marks =
        [(8, 1, 21, 12, 1, 0), (19, 3, 50, 17, -2, 0), (33, 2, 10, 61, 3, 0.03), (47, 1, 0, 30, -1, 0), (47, 1, 70, 25, 1, 0), (87, 1, 95, 25, 2, 0)];

    private static readonly double[] Scars = Draw(Size, (x, y, _) => Marks
        .Where(mark => x >= mark.Column && x < mark.Column + mark.Thickness && y >= mark.Top && y < mark.Top + mark.Length)
        .Sum(mark => mark.Height * Math.Exp(-mark.Fade * (y - mark.Top))));

    [Fact]
    public void ScarsGoAndNoOtherPixelChanges()
    {
        double[] noise = Noise(Add(Specimen(), Scars), Sharp);
        AssertClose(Scars, noise, 0.04);
        Assert.All(noise.Where((_, i) => Scars[i] == 0), value => Assert.Equal(0, value));
    }

    [Fact]
    public void ABlurredLineIsTheSpecimen()
    {
        double[] strands = Draw(Size, (x, _, _) => 3 * Math.Exp(-Math.Pow(x - 30, 2) / 2) - 3 * Math.Exp(-Math.Pow(x - 60.5, 2) / 4));
        Assert.All(Noise(Add(Specimen(), strands), Sharp), value => Assert.Equal(0, value));
    }

    [Fact]
    public void AHigherLevelFindsFainterScars()
    {
        double[] faint = Draw(Size, (x, y, _) => x == 40 && y is > 20 and < 100 ? 0.06 : 0), flat = Specimen(relief: 0);
        Assert.Equal(0, Norm(Noise(Add(flat, faint), Sharp with { Level = 0.1 })));
        AssertClose(faint, Noise(Add(flat, faint), Sharp with { Level = 2 }), 0.4);
    }

    [Fact]
    public void AScarIsFollowedOnBothSidesOfAPixelThatDoesNotCount()
    {
        double[] image = Add(Specimen(), Scars);
        int gap = 40 * Size.Width + 33;
        image[gap] = double.NaN;
        double[] noise = Noise(image, Sharp);
        Assert.All([gap - Size.Width, gap + Size.Width], i => Assert.Equal(Scars[i], noise[i], 0.15));
    }

    [Fact]
    public void TheThreadsDoNotMatter()
    {
        double[] image = Add(Specimen(), Scars);
        Assert.Equal(Solve(image, Size, Only(Sharp) with { Threads = 1 }).Result, Solve(image, Size, Only(Sharp) with { Threads = 3 }).Result);
    }

    [Fact]
    public void SimulatedScarsAreSharpWhateverTheirWidth()
    {
        double[] noisy = Noisy(Specimen(), Size, Sharp with { Length = 20, Width = 3 });
        Assert.InRange(Improvement(Specimen(), noisy, Solve(noisy, Size, Only(Sharp with { Level = 2 }))), 3, 60);
    }

    private static double[] Specimen(double relief = 1)
    {
        Random random = new(1);
        return Draw(Size, (x, y, _) => relief * Math.Sin(x / 14.0) * Math.Cos(y / 9.0) + 0.05 * random.NextDouble());
    }

    private static double[] Noise(double[] image, Shadow filter) => Solve(image, Size, Only(filter) with { KeepMean = false }).Noise;
}
