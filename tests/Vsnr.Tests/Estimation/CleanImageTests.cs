using Vsnr.Tests.Support;
using static Vsnr.Tests.Estimation.Pictures;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Estimation;

public class CleanImageTests
{
    private static readonly Dictionary<string, Func<int, int, double>> Scenes = new()
    {
        ["blank"] = (_, _) => 0,
        ["discs"] = (x, y) => Truth[y * Plane.Width + x],
        ["ramp"] = (x, _) => x / 256.0,
        ["straight edges"] = (x, y) => (x > 90 ? 0.3 : 0) + (y > 150 ? 0.2 : 0) + (2 * x > y + 200 ? 0.3 : 0),
        ["two bars"] = (x, y) => (x is > 60 and < 64 ? 0.5 : 0) + (y is > 100 and < 120 ? 0.3 : 0),
        ["chequers"] = (x, y) => (x / 20 + y / 20) % 2,
        ["rings"] = (x, y) => Math.Sin(double.Hypot(x - 120, y - 110) / 2.5),
        ["lattice"] = (x, y) => Math.Cos(0.8 * x) + Math.Cos(0.4 * x + 0.693 * y) + Math.Cos(0.4 * x - 0.693 * y),
        ["blocks of compression"] = (x, y) => Truth[y / 8 * 8 * Plane.Width + x / 8 * 8],
        ["fibres"] = (x, y) => Enumerable.Range(0, 14).Sum(i =>
            Math.Exp(-Math.Pow(x - 18 * i - 0.3 * Math.Sin(7 * i) * y - 6 * Math.Sin(y / 50.0 + i), 2) / 4)),
    };

    public static TheoryData<string> Names => [.. Scenes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ComesBackUnchangedAndSaysSo(string name)
    {
        foreach (double grain in new[] { 0, 0.02 })
        {
            double[] image = Add(Draw(Plane, (x, y, _) => Scenes[name](x, y)), White(Plane, grain));
            Solved solved = Solve(image, Plane, new Options());
            Assert.Empty(solved.Report.Options.Filters!);
            Assert.Equal(image, solved.Result);
            Assert.Contains("No stripes", solved.Report.Message);
        }
    }

    [Fact]
    public void AFewPhotonsAreNoStripes()
    {
        var random = new Random(3);
        Assert.Empty(Detect([.. Truth.Select(value => random.NextDouble() < value / 4 ? 1.0 : 0)], Plane).Gabors());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(300, 1)]
    [InlineData(2, 300)]
    [InlineData(7, 7)]
    public void ATinyImageHasNoFilters(int width, int height)
    {
        var shape = new Shape(width, height);
        Assert.Empty(Detect(Striped(shape), shape).Gabors());
    }
}
