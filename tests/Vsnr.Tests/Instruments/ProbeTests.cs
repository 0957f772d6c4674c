using MathNet.Numerics.Distributions;
using static Vsnr.Tests.Instruments.Cases;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

public class ProbeTests
{
    private static readonly Shape Size = new(220, 200);

    [Theory]
    [InlineData(98, 0)]
    [InlineData(125, 0)]
    [InlineData(95, 0.5)]
    public void RowsThroughALargeIslandDoNotSink(double halfWidth, double dome)
    {
        double[] clean = Surface((x, y) => 1 - double.Hypot((x - 110) / halfWidth, (y - 90) / 55.0) is var depth ? 4 * (1 + dome * depth) * Math.Clamp(8 * depth, 0, 1) : 0);
        double[] noisy = Lined(clean, _ => 0, 0.3);
        Assert.InRange(Improvement(clean, noisy, Solve(noisy, Size, new Options())), 15, 60);
    }

    [Fact]
    public void CreepManyTimesTheSpecimensHeightGoes()
    {
        double[] clean = Surface(Particles), noisy = Lined(clean, y => 60 * Math.Exp(-y / 70.0), 0.1);
        Assert.InRange(Improvement(clean, noisy, Solve(noisy, Size, new Options())), 55, 100);
        Assert.InRange(Improvement(clean, noisy, Solve(noisy, Size, Only(new Lines { Angle = 0, Drift = 1, Level = 1 }))), 55, 100);
    }

    [Theory]
    [InlineData("tube")]
    [InlineData("gradient")]
    [InlineData("uneven light")]
    public void OtherProfilesAreNoCreep(string what)
    {
        double[] image = what switch
        {
            "tube" => Lined(Surface(Particles), y => 60 * Math.Sqrt(Math.Max(0, 1 - Math.Pow((y - 100) / 80.0, 2))), 0.1),
            "gradient" => Lined(Surface((_, _) => 0), y => 60 * Math.Exp(-y / 70.0), 0.1),
            _ => Lined(Surface(Particles), y => 60 * Math.Exp(-y / 70.0), 0),
        };
        Assert.InRange(Solve(image, Size, new Options()).Noise.Max(Math.Abs), 0, 6);
    }

    private static double Particles(int x, int y) => 1.5 * Math.Exp(-(Math.Pow((x + y / 50 * 23) % 70 - 35, 2) + Math.Pow(y % 50 - 25, 2)) / 30);

    private static double[] Surface(Func<int, int, double> height) => new Random(1) is var random ? Draw(Size, (x, y, _) => height(x, y) + Normal.Sample(random, 0, 0.08)) : [];

    private static double[] Lined(double[] clean, Func<int, double> drift, double jitter)
    {
        Random random = new(2);
        double[] offsets = [.. Enumerable.Range(0, Size.Height).Select(y => drift(y) + Normal.Sample(random, 0, jitter))];
        return Add(clean, Draw(Size, (_, y, _) => offsets[y]));
    }
}
