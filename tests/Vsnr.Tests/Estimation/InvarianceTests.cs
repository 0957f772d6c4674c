using CsCheck;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Estimation.Pictures;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Estimation;

public class InvarianceTests
{
    private static readonly double[] Curtained = Under(40, 1, 70);

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e30, 0)]
    [InlineData(255, -1000)]
    [InlineData(1000, 1e9)]
    public void TheUnitOnlyScalesAlphaAndTheOffsetChangesNothing(double unit, double offset)
    {
        Gabor plain = Assert.Single(Detect(Curtained, Plane).Gabors());
        Gabor moved = Assert.Single(Detect([.. Curtained.Select(value => value * unit + offset)], Plane).Gabors());
        Assert.Equal(plain with { Alpha = null }, moved with { Alpha = null });
        Assert.Equal(1, moved.Alpha!.Value * unit / plain.Alpha!.Value, 0.002);
    }

    [Fact]
    public void TheThreadsChangeNothing()
    {
        var shape = new Shape(200, 180, 5);
        double[] image = Add(Scene(shape), Stripes(shape, 30, 1, 10, 0.05));
        Gabor[] alone = Detect(image, shape, new Options { Threads = 1 }).Gabors();
        Assert.NotEmpty(alone);
        Assert.Equal(alone, Detect(image, shape, new Options { Threads = 3 }).Gabors());
        Assert.Equal(alone, Detect(image, shape, new Options { Threads = 8 }).Gabors());
    }

    [Fact]
    public void TheFiltersPassedBackGiveTheSamePixels()
    {
        Solved automatic = Solve(Curtained, Plane, new Options { Strength = 2 });
        Assert.Equal(Detect(Curtained, Plane).Gabors(), automatic.Report.Gabors());
        Assert.Equal(automatic.Result, Solve(Curtained, Plane, SettingsFile.Parse(SettingsFile.Format(automatic.Report.Options))).Result);
    }

    [Fact]
    public void AMaskIsLikeNaNAndWholeLinesStayWhole()
    {
        static bool Hidden(int x, int y) => double.Hypot(x - 100, y - 120) < 50 || (x * 7 + y * 13) % 41 == 0;
        double[] image = Under(Whole, 0.1, 90);
        byte[] mask = [.. Draw(Plane, (x, y, _) => Hidden(x, y) ? 0 : 1).Select(value => (byte)value)];
        double[] Holed(double filling) => [.. image.Select((value, i) => mask[i] == 0 ? filling : value)];

        IReadOnlyList<Filter> masked = Detect(Holed(1e6), Plane, mask: mask).Options.Filters!;
        Assert.Equal(masked, Detect(Holed(double.NaN), Plane).Options.Filters!);
        Assert.Equal(masked, Detect(Holed(double.NegativeInfinity), Plane).Options.Filters!);
        AssertWholeColumns(masked[0]);
    }

    [Fact]
    public void AFlatBackgroundAndAHotPixelHardlyChangeTheWeight()
    {
        double[] image = Under(20, 1, 90), spoilt = [.. image.Select((value, i) => i / Plane.Width < 110 ? 0 : value)];
        spoilt[180 * Plane.Width + 200] = 1e25;
        Gabor plain = Detect(image, Plane).Gabors()[0], found = Detect(spoilt, Plane).Gabors()[0];
        AssertAngle(90, found, 0.5);
        Assert.InRange(found.Alpha!.Value / plain.Alpha!.Value, 0.3, 3);
    }

    [Fact]
    public void FindsLinesBelowOneGreyLevel()
    {
        double[] counts = [.. Add(White(Plane, 0.7), Stripes(Plane, Whole, 0.1, 0, 0.25)).Select(value => Math.Round(100 + value))];
        Assert.Equal(0, Assert.IsType<Lines>(Assert.Single(Detect(counts, Plane).Options.Filters!)).Angle);
    }

    [Fact]
    public void OddImagesAndFiltersGetValidWeights()
    {
        static Gen<T> Any<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

        Gen<int> side = Any(1, 8, 9, 17, 33, 64);
        Gen<double> size = Any(1e-3, 1, 30, Whole);
        Gen<Filter[]?> filters = Gen.OneOf(
            Gen.Const((Filter[]?)null),
            Gen.Select(size, size, Gen.Double[-360, 360], Gen.Enum<Prior>(), (length, width, angle, prior) =>
                (Filter[]?)[new Gabor { Length = length, Width = width, Angle = angle, Prior = prior }, new Dirac()]));
        Gen.Select(side, side, Gen.Int[1, 4], Any(0, 0.5, 1), filters, Gen.Bool, Gen.Bool).Holds(150, drawn =>
        {
            (int width, int height, int depth, double holes, Filter[]? given, bool volume, bool gains) = drawn;
            var (shape, random) = (new Shape(width, height, depth), new Random(1));
            double[] image = [.. Striped(shape).Select(value => random.NextDouble() < holes ? double.NaN : value - 0.4)];
            Options resolved = Detect(image, shape, new Options { Filters = given, Volume = volume, Multiplicative = gains }).Options;
            resolved.Validate();
            Assert.All(resolved.Filters!, filter => Assert.NotNull(filter is Lines ? filter.Level : filter.Alpha));
        });
    }
}
