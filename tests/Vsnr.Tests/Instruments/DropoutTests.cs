using Vsnr.Tests.Support;
using static Vsnr.Tests.Instruments.Cases;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

public class DropoutTests
{
    private static readonly Shape Plane = new(96, 80);
    private static readonly Dropouts Rows = new() { Level = 1 };

    /// <summary>Images with flat rows that are no loss.</summary>
    public static readonly Dictionary<string, Func<int, int, double, double>> Lookalikes = new()
    {
        ["padding"] = (_, y, scene) => y is < 6 or > 70 ? 0 : scene,
        ["black frame"] = (_, _, _) => 0,
        ["data bar"] = (x, y, scene) => y < 60 ? scene : y == 60 || (y is > 65 and < 72 && x * y % 5 < 2) ? 1 : 0,
        ["saturated specimen"] = (x, y, scene) => Math.Min(1, scene + 2 * Math.Exp(-Math.Pow((y - 40 + x / 6.0) / 14, 2))),
        ["sparse counts"] = (x, y, _) => y % 3 == 0 && (x * 7 + y) % 11 == 0 ? 1 : 0,
    };

    public static TheoryData<string> LookalikeNames => [.. Lookalikes.Keys];

    [Theory]
    [InlineData(0, null)]
    [InlineData(90, 4095.0)]
    public void SimulatedLossesAreFilledAndNoOtherPixelChanges(double angle, double? saturated)
    {
        Shape shape = Plane with { Depth = 3 };
        double[] scene = Scene(shape), noisy = new double[scene.Length];
        new NoiseSimulator { Distribution = NoiseDistribution.Bernoulli, Gamma = 0.06 }
            .Apply(Image.Of(scene, shape), Only(new Dropouts { Angle = angle, ClipHigh = saturated }), new Outputs { Result = Image.Of(noisy, shape) });
        Assert.InRange(noisy.Count(value => value == (saturated ?? 0)), 0.03 * scene.Length, 0.09 * scene.Length);

        Solved solved = Solve(noisy, shape, Only(new Dropouts { Angle = angle }));
        Assert.Equal(noisy.Zip(scene, (value, truth) => value != truth), solved.Noise.Select(change => change != 0));
        Assert.InRange(Psnr(scene, solved.Result), 38, 99);
    }

    [Fact]
    public void LostLinesDoNotDisturbTheOtherFilters()
    {
        static bool IsLost(int y) => y is 20 or 21 or 50;
        Lines lines = new() { Angle = 0, Level = 1 };
        double[] noisy = Change(Noisy(Scene(Plane), Plane, lines), (_, y, value) => IsLost(y) ? 99 : value);
        byte[] mask = [.. Draw(Plane, (_, y, _) => IsLost(y) ? 0 : 1).Select(value => (byte)value)];
        Solved solved = Solve(noisy, Plane, Only(lines, Rows), components: true);
        Assert.Equal(Solve(noisy, Plane, Only(lines), mask: mask).Noise, solved.Components[0]);
        Assert.All(solved.Components[1].Zip(mask), pair => Assert.InRange(pair.First, pair.Second == 0 ? 98 : 0, pair.Second == 0 ? 99 : 0));
    }

    [Fact]
    public void TheBlurredEdgesOfABandAreFilledToo()
    {
        double[] scene = Draw(Plane, (x, y, _) => 1 + 0.2 * Math.Sin(x / 4.0) + 0.01 * Math.Sin(x * y));
        double[] noisy = Change(scene, (_, y, value) => value * Math.Clamp((Math.Abs(y - 40) - 3) / 4.0, 0, 1));
        Assert.All(Solve(noisy, Plane, Only(Rows)).Result.Zip(scene), pair => Assert.Equal(pair.Second, pair.First, 0.08));
    }

    [Fact]
    public void AHigherLevelFindsShorterParts()
    {
        double[] scene = Scene(Plane), noisy = Change(scene, (x, y, value) => y == 30 && x < 40 ? 0 : value);
        Assert.Equal(noisy, Solve(noisy, Plane, Only(Rows)).Result);
        Assert.Equal(40, Solve(noisy, Plane, Only(Rows with { Level = 2 })).Noise.Count(change => change < -0.2));
    }

    [Theory]
    [MemberData(nameof(LookalikeNames))]
    public void FlatRowsThatAreNoLossStay(string name)
    {
        double[] image = Change(Scene(Plane), Lookalikes[name]);
        Assert.Equal(image, Solve(image, Plane, Only(Rows, Rows with { Angle = 90 })).Result);
        Assert.Empty(Solve(image, Plane, new Options()).Report.Options.Filters!.OfType<Dropouts>());
    }

    [Fact]
    public void ClippedSpecksAreFilledButABrightObjectStays()
    {
        static bool IsLamp(int x, int y) => (x is >= 10 and < 20 && y is >= 10 and < 20) || (x, y) == (30, 50);
        double[] scene = Draw(Plane, (x, y, _) => IsLamp(x, y) ? 1 : 0.6 + y / 240.0 + 0.01 * Math.Sin(x * y));
        double[] noisy = Change(scene, (x, y, value) => IsLamp(x, y) ? 1 : Math.Min(1, value + (x % 7 == 3 ? 0.2 : 0)));
        Gabor columns = new() { Length = double.PositiveInfinity, Width = 0.1, Prior = Prior.L1, Alpha = 10, ClipHigh = 1 };
        double Worst(params Filter[] filters) => Solve(noisy, Plane, Only(filters) with { KeepMean = false }).Result.Zip(scene, (a, b) => Math.Abs(a - b)).Max();
        Assert.InRange(Worst(columns), 0.15, 0.25);
        Assert.InRange(Worst(columns, new Dropouts { Angle = 90, Clipped = true, Level = 1 }), 0, 0.04);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(9)]
    public void LostColumnsAndTheCurtainsBesideThemAreFoundTogether(double value)
    {
        double[] noisy = Change(Striped(Plane), (x, _, pixel) => x is 30 or 31 or 70 ? value : pixel);
        Solved solved = Solve(noisy, Plane, new Options());
        Assert.Equal(3 * Plane.Height, solved.Report.Findings.Single(finding => finding.Code == FindingCode.PixelsFilled).Values["pixels"]);
        Assert.InRange(Psnr(Scene(Plane), solved.Result), Psnr(Scene(Plane), Striped(Plane)) + 5, 99);
        Assert.Equal(solved.Result, Solve(noisy, Plane, SettingsFile.Parse(SettingsFile.Format(solved.Report.Options))).Result);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void AFlashInOneFrameOfAMovieIsFoundAndFilledFromTheNextFrames(int top)
    {
        Shape movie = Plane with { Depth = 30 };
        double[] still = Estimation.Pictures.Stripes(Plane, 2, 2, 0, 0.1), grain = Estimation.Pictures.White(movie, 0.01, 5);
        double[] scene = [.. grain.Select((value, i) => 0.5 + value + still[i % still.Length])], noisy = [.. scene];
        noisy.AsSpan((int)(3 * Plane.Count) + top * Plane.Width, 20 * Plane.Width + 40).Fill(4);
        Solved solved = Solve(noisy, movie, new Options());
        Assert.Contains(solved.Report.Options.Filters!, filter => filter is Dropouts { Angle: 0, FirstPlane: null });
        Assert.All(Solve(noisy, movie, Only(Rows)).Result.Zip(scene), pair => Assert.Equal(pair.Second, pair.First, 0.06));
    }

    [Fact]
    public void TheGutterOfAMontageIsOnlyOffered()
    {
        double[] montage = Change(Scene(Plane), (_, y, value) => y < 38 ? value : y < 41 ? 2 : 1.5 - value / 2);
        Solved solved = Solve(montage, Plane, new Options());
        Assert.Empty(solved.Report.Options.Filters!.OfType<Dropouts>());
        using Denoiser denoiser = new();
        Assert.Contains(denoiser.Suggest(Image.Of(montage, Plane)), way => way.Options.Filters!.OfType<Dropouts>().Any());
    }

    [Fact]
    public void ColumnsThatRunIntoSaturationGetTheirSpecksFilled()
    {
        Shape shape = new(200, 160);
        Random random = new(3);
        double[] offsets = [.. Enumerable.Range(0, shape.Width).Select(_ => 0.3 * random.NextDouble() - 0.15)];
        double[] scene = Draw(shape, (x, y, _) => 0.68 + 0.3 * Math.Sin(y / 12.0 + x / 40.0) + 0.01 * random.NextDouble());
        double[] noisy = [.. scene.Select((value, i) => Math.Min(1, value + offsets[i % shape.Width]))];
        Solved solved = Solve(noisy, shape, new Options());
        Options without = Only([.. solved.Report.Options.Filters!.Where(filter => filter is not Dropouts { Clipped: true })]);
        Assert.InRange(Improvement(scene, noisy, solved), Improvement(scene, noisy, Solve(noisy, shape, without)) + 1, 99);
    }

    [Fact]
    public void ObliqueLinesAreRefused() =>
        Assert.StartsWith("angle is 30; it must be a multiple of 90", Assert.Throws<ArgumentException>(new Dropouts { Angle = 30 }.Validate).Message, StringComparison.Ordinal);

    private static double[] Change(double[] image, Func<int, int, double, double> pixel) => Draw(Plane, (x, y, _) => pixel(x, y, image[y * Plane.Width + x]));
}
