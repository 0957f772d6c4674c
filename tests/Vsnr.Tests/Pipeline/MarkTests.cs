using Vsnr.Tests.Instruments;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Instruments.Cases;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Pipeline;

public class MarkTests
{
    private static readonly Shape Plane = new(96, 80);

    [Fact]
    public void WithoutTheOptionEveryValueButZeroCounts()
    {
        Options options = Only(new Gabor { Level = 2 });
        byte[] mask = Marked((x, _) => (Mark)(1 + x % 3));
        Assert.Equal(Solve(Striped(Plane), Plane, options).Result, Solve(Striped(Plane), Plane, options, mask: mask).Result);
    }

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Cases))]
    public void ProtectedPixelsHaveNoSayButLoseTheNoiseAroundThem(string name)
    {
        Filter filter = Cases.Filters[name];
        double[] scene = Scene(Plane), noisy = Noisy(scene, Plane, filter);
        byte[] marks = Marked((x, y) => x % 24 < 5 && y % 20 is > 8 and < 14 ? Mark.Protect : Mark.Use);
        Options options = Only(filter) with { Marks = true, KeepMean = false };
        Solved solved = Solve(noisy, Plane, options, mask: marks);
        Solved spoiled = Solve([.. noisy.Select((value, i) => value + 50 * (marks[i] - 1))], Plane, options, mask: marks);
        Assert.Equal(Where(solved.Result, marks, Mark.Use), Where(spoiled.Result, marks, Mark.Use));

        double[] unmarked = Solve(noisy, Plane, options).Noise;
        AssertClose(Where(unmarked, marks, Mark.Protect), Where(solved.Noise, marks, Mark.Protect), 0.6);
    }

    [Fact]
    public void AProtectedPieceOfALineKeepsItsHeightWhileAScarGoes()
    {
        static bool IsSpecimen(int x, int y) => y == 20 && x is >= 30 and < 60;
        double[] scene = Add(Scene(Plane), Draw(Plane, (x, y, _) => IsSpecimen(x, y) ? 1 : 0));
        double[] noisy = Add(scene, Draw(Plane, (x, y, _) => y == 50 && x is >= 10 and < 80 ? 1 : 0));
        byte[] marks = Marked((x, y) => IsSpecimen(x, y) || (y is > 45 and < 55 && x is >= 40 and < 46) ? Mark.Protect : Mark.Use);
        Options options = Only(new Shadow { Angle = 0, Sharp = true, Level = 1 }) with { Marks = true, KeepMean = false };
        Assert.InRange(Solve(noisy, Plane, options).Noise[20 * Plane.Width + 45], 0.9, 1.1);
        Assert.All(Solve(noisy, Plane, options, mask: marks).Result.Zip(scene), pair => Assert.Equal(pair.Second, pair.First, 0.2));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public void RepairContinuesAPlaneWithoutAnyFilter(int width)
    {
        double[] slope = Draw(Plane, (x, y, _) => x + 0.3 * y);
        byte[] marks = Marked((x, y) => x >= 21 && x < 21 + width && y is > 10 and < 65 ? Mark.Repair : x == 20 && y == 30 ? Mark.Ignore : Mark.Use);
        double[] spoiled = [.. slope.Select((value, i) => marks[i] == 1 ? value : i % 2 == 0 ? 1e30 : double.NaN)];
        double[] result = Solve(spoiled, Plane, Only() with { Marks = true }, mask: marks).Result;
        Assert.All(Enumerable.Range(0, slope.Length), i => Assert.Equal(marks[i] == 0 ? spoiled[i] : slope[i], result[i], marks[i] == 3 ? 0.6 : 0));
    }

    [Theory]
    [InlineData(Mirror.None)]
    [InlineData(Mirror.XY)]
    public void RepairFillsFromTheCleanedPixelsAndCountsInTheFirstComponent(Mirror mirror)
    {
        byte[] marks = Marked((x, y) => x is >= 40 and < 43 && y > 9 ? Mark.Repair : Mark.Use);
        double[] scene = Draw(Plane, (x, y, _) => 1 + 0.2 * Math.Sin(y / 5.0) + x / 500.0);
        double[] noisy = [.. Add(scene, Curtains(Plane, 0.2)).Select((value, i) => marks[i] == 3 ? 9 : value)];
        Solved solved = Solve(noisy, Plane, Only(new Gabor { Length = 40, Width = 0.3, Level = 8, Mirror = mirror }, new Dirac { Level = 0.001 }) with { Marks = true }, true, marks);
        double Worst(Mark mark) => Where(solved.Result, marks, mark).Zip(Where(scene, marks, mark), (a, b) => Math.Abs(a - b)).Max();
        Assert.InRange(Worst(Mark.Repair), 0, Math.Min(0.1, Worst(Mark.Use)));
        AssertClose(noisy, Add(solved.Result, solved.Noise), 1e-14);
        AssertClose(solved.Noise, Add(solved.Components[0], solved.Components[1]), 1e-14);
    }

    [Theory]
    [InlineData(false, 0.25)]
    [InlineData(true, 0)]
    public void ASelectedBandMeetsItsSurroundings(bool marks, double step)
    {
        double[] scene = Draw(Plane, (_, y, _) => 1 + y / 100.0), banded = Add(scene, Draw(Plane, (x, _, _) => x is >= 40 and < 48 ? 1 : 0));
        byte[] mask = Marked((x, _) => x is >= 28 and < 60 ? Mark.Use : Mark.Ignore);
        double[] result = Solve(banded, Plane, Only(new Gabor { Length = double.PositiveInfinity, Level = 50 }) with { Marks = marks }, mask: mask).Result;
        Assert.All(Enumerable.Range(0, scene.Length), i => Assert.Equal(scene[i] + step * mask[i], result[i], 0.02));
    }

    [Fact]
    public void ASelectionOfOrdinaryStripesKeepsItsMean()
    {
        byte[] mask = Marked((x, y) => x is >= 28 and < 60 && y > 20 ? Mark.Use : Mark.Ignore);
        Options options = Only(new Gabor { Level = 2 });
        Assert.Equal(Solve(Striped(Plane), Plane, options, mask: mask).Result, Solve(Striped(Plane), Plane, options with { Marks = true }, mask: mask).Result);
    }

    [Fact]
    public void NothingIsRepairedFromNothing()
    {
        double[] image = Striped(Plane);
        Assert.Equal(image, Solve(image, Plane, new Options { Marks = true }, mask: Marked((_, _) => Mark.Repair)).Result);
    }

    private static byte[] Marked(Func<int, int, Mark> mark) => [.. Draw(Plane, (x, y, _) => (int)mark(x, y)).Select(value => (byte)value)];

    private static double[] Where(double[] values, byte[] marks, Mark mark) => [.. values.Where((_, i) => marks[i] == (byte)mark)];
}
