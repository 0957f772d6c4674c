using Vsnr.Tests.Support;
using static Vsnr.Tests.Instruments.Cases;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

public class RemovalTests
{
    private static readonly Shape Size = new(112, 96);
    private static readonly double[] Clean = Scene(Size);

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Cases))]
    public void AFilterRemovesWhatItSimulated(string name) => Assert.InRange(Gained(Cases.Filters[name], Cases.Filters[name]), 5, 60);

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    [InlineData(160)]
    [InlineData(290)]
    public void AShadowsSenseMatters(double angle)
    {
        Shadow shadow = new() { Angle = angle, Length = 15, Level = 3 };
        Assert.InRange(Gained(shadow, shadow) - Gained(shadow, shadow with { Angle = angle + 180 }), 2, 60);
    }

    [Theory]
    [InlineData("oblique shadow")]
    [InlineData("fan")]
    public void AFansSignMatters(string name)
    {
        var fan = (StripeFilter)Cases.Filters[name];
        Assert.InRange(Gained(fan, fan) - Gained(fan, fan with { Fan = -fan.Fan }), 2, 60);
    }

    [Fact]
    public void RingsGoFromTheFarEndsOfANarrowImage()
    {
        Shape strip = new(300, 8);
        Rings rings = new() { CenterX = 150, CenterY = 3, Width = 1, Alpha = 1e3 };
        double[] scene = Draw(strip, (_, y, _) => y / 100.0), noisy = Noisy(scene, strip, rings);
        Assert.InRange(Improvement(scene, noisy, Solve(noisy, strip, Only(rings))), 10, 60);
    }

    [Fact]
    public void BinnedFiltersRemoveWideNoise() => Assert.All<StripeFilter>(
        [new Shadow { Width = 3, Length = 60, Level = 3 }, new Lines { Angle = 0, Period = 17, Level = 1 }, new Gabor { Width = 3, Fan = 10, Alpha = 3000 }],
        filter => Assert.InRange(Gained(filter, filter with { Bin = 2 }), 3, 60));

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Cases))]
    public void TheUnitAndTheOffsetDoNotMatter(string name)
    {
        Filter filter = Cases.Filters[name];
        double[] noisy = Noisy(Clean, Size, filter), expected = Solve(noisy, Size, Only(filter)).Noise;
        foreach ((double unit, double offset) in new[] { (1e-20, 0.0), (4000.0, -1e9) })
        {
            Solved solved = Solve([.. noisy.Select(value => unit * value + offset)], Size, Only(filter with { Alpha = filter.Alpha / unit }));
            AssertClose(expected, [.. solved.Noise.Select(value => value / unit)], 0.01);
        }
    }

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Cases))]
    public void AGainAboveADarkLevelIsFoundOnTheLogarithm(string name)
    {
        Filter filter = Cases.Filters[name];
        double[] noisy = Noisy(Clean, Size, filter), expected = Solve(noisy, Size, Only(filter) with { KeepMean = false }).Result;
        Solved solved = Solve([.. noisy.Select(value => 100 + Math.Exp(value))], Size, Only(filter with { Dark = 100 }) with { KeepMean = false });
        AssertClose(expected, [.. solved.Result.Select(value => Math.Log(value - 100))], 1e-3);
    }

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Cases))]
    public void LevelZeroRemovesNothingBesideAnotherFilter(string name)
    {
        Filter filter = Cases.Filters[name] with { Level = 0, Alpha = null };
        Solved solved = Solve(Noisy(Clean, Size, filter), Size, Only(filter, new Dirac { Level = 0.01 }), components: true);
        Assert.InRange(Norm(solved.Components[0]), 0, 1e-6 * Norm(solved.Components[1]));
    }

    [Fact]
    public void AShadowsAlphaIsReportedAndGivesTheSameResult()
    {
        Filter filter = Cases.Filters["shadow"] with { Level = 1 };
        double[] noisy = Noisy(Clean, Size, filter);
        Solved byLevel = Solve(noisy, Size, Only(filter) with { Strength = 2 });
        AssertClose(byLevel.Noise, Solve(noisy, Size, Only(filter with { Level = null, Alpha = byLevel.Report.Alphas[0] })).Noise, 1e-4);
        Assert.Equal(byLevel.Noise, Solve(noisy, Size, Only(filter with { Level = 2 })).Noise);
    }

    private static double Gained(Filter simulated, Filter removed)
    {
        double[] noisy = Noisy(Clean, Size, simulated);
        return Improvement(Clean, noisy, Solve(noisy, Size, Only(removed)));
    }
}
