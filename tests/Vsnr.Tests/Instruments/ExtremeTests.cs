using static Vsnr.Tests.Instruments.Cases;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

public class ExtremeTests
{
    private static readonly Filter[] Extremes =
    [
        new Shadow { Width = Limits.Side, Angle = 50 }, new Shadow { Width = 1e3, Length = 1e300 }, new Shadow { Width = 40 }, new Shadow { Width = 1e-300, Length = 1e-300 },
        new Shadow { Length = double.PositiveInfinity, Fan = 45, Angle = 45 }, new Shadow { Bin = 256, Fan = -45, Angle = 1e300 },
        new Shadow { Sharp = true }, new Shadow { Sharp = true, Angle = 40, Fan = 45, Bin = 2 },
        new Rings { CenterX = 0, CenterY = 0, Width = Limits.Side, Length = 1e-300 }, new Rings { CenterX = Limits.Side, CenterY = -Limits.Side, Length = 1e300 },
        new Rings { CenterX = -0.5, CenterY = 0, Width = Limits.Side, Prior = Prior.L1 }, new Rings { CenterX = 5, CenterY = -Limits.Side, Prior = Prior.L1 },
        new Lines { Width = Limits.Side }, new Lines { Width = 30, Drift = 1e-300 }, new Lines { Drift = Limits.Side }, new Lines { Gain = true, Fan = 45 }, new Lines { Period = Limits.Side },
        new Lines { Period = 2, Bin = 8 }, new Lines { Period = 2.6 }, new Lines { Period = 40, Gain = true },
        new Pickup { Period = 2 }, new Pickup { Period = Limits.Side }, new Pickup { Period = 2, Angle = 45, Bin = 3 },
        new Streaks(), new Streaks { Width = 1e-300, Angle = 45, Fan = 45 }, new Streaks { Width = Limits.Side, Bin = 3 },
        new Tiles(), new Tiles { Period = 4, PeriodAlong = 4, Overlap = Limits.Side }, new Tiles { Period = Limits.Side, PeriodAlong = 0, Overlap = 9, Angle = 45, Bin = 3 },
        new Gabor { Fan = 45, Length = double.PositiveInfinity, Width = 1e300 }, new Gabor { Fan = -1e-300, Length = 1e-300, Prior = Prior.L1 },
    ];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 23)]
    [InlineData(23, 1)]
    [InlineData(2, 2)]
    [InlineData(3, 300)]
    [InlineData(300, 3)]
    [InlineData(32, 33)]
    public void AnySizeAndAnyFilterGiveNoMoreNoiseThanTheImageHolds(int width, int height)
    {
        Shape shape = new(width, height);
        double[] image = Striped(shape);
        Assert.All(
            Cases.Filters.Values.Concat(Extremes.Select(filter => filter with { Level = 1 })),
            filter => Assert.InRange(Solve(image, shape, Only(filter) with { MaxIterations = 40 }).Noise.Max(value => double.IsNaN(value) ? double.MaxValue : Math.Abs(value)), 0, 1));
    }

    [Fact]
    public void AShadowFarWiderThanTheImageDoesNotDiverge()
    {
        (Shape shape, Random random) = (new(128, 128), new(0));
        double[] grain = Draw(shape, (_, _, _) => random.NextDouble());
        Assert.InRange(Solve(grain, shape, Only(new Shadow { Width = 1e6, Level = 1 }) with { MaxIterations = 400, Tolerance = 0 }).Noise.Max(Math.Abs), 0, 0.1);
    }

    [Fact]
    public void AnImageTooSmallToJudgeStaysUnderFiltersWithoutWeights()
    {
        Shape shape = new(30, 3);
        double[] image = Striped(shape);
        Assert.Equal(image, Solve(image, shape, Only(new Shadow(), new Gabor { BinAlong = 2 }, new Rings())).Result);
    }

    [Fact]
    public void AFractionIsSolvedWithoutBinsAlong()
    {
        Shape shape = new(40, 33);
        Gabor gabor = new() { Length = 10, Fraction = 0.02 };
        Assert.Equal(Solve(Striped(shape), shape, Only(gabor)).Result, Solve(Striped(shape), shape, Only(gabor with { BinAlong = 4 })).Result);
    }

    [Theory]
    [InlineData(7.0)]
    [InlineData(double.NaN)]
    public void AnImageOfOneValueStays(double value)
    {
        Shape shape = new(20, 17, 2);
        double[] image = Draw(shape, (_, _, _) => value);
        Assert.Equal(image, Solve(image, shape, Only([.. Cases.Filters.Values]), components: true).Result);
    }

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Cases))]
    public void OddPixelsAndWeightsLeaveTheNoiseFinite(string name)
    {
        Shape shape = new(30, 26, 2);
        double[] striped = Striped(shape);
        double[][] images =
        [
            [.. striped.Select((value, i) => i < 30 * 26 ? double.NaN : value)],
            [.. striped.Select((value, i) => i < 30 * 26 ? 1 : value)],
            [.. striped.Select((value, i) => i is 40 or 41 ? value : double.NaN)],
            [.. striped.Select((value, i) => i == 400 ? float.MaxValue : value)],
            Draw(shape, (x, y, _) => x == 9 && y == 9 ? 1 : 0),
            Draw(shape, (x, _, _) => x % 3),
        ];
        Options options = Only(Cases.Filters[name]) with { Volume = true, MaxIterations = 40 };
        Assert.All(images, image => Assert.True(Solve(image, shape, options).Noise.All(double.IsFinite)));
        Assert.All([1e-300, 1e300], strength => Assert.True(Solve(striped, shape, options with { Strength = strength }).Noise.All(double.IsFinite)));
    }

    [Fact]
    public void AStraightGridThatCannotFitIsRefused()
    {
        Shape shape = new(Limits.Side, 1);
        Assert.Throws<InsufficientMemoryException>(() => Solve(Draw(shape, (x, _, _) => x % 5), shape, Only(new Shadow { Angle = 40, Level = 1 })));
    }

    [Fact]
    public void BadValuesAreNamed()
    {
        (Filter Filter, string Message)[] mistakes =
        [
            (new Shadow { Length = 0 }, "length is 0; it must be above 0"),
            (new Shadow { Width = 1e300 }, "width is 1E+300; it must be above 0 and at most"),
            (new Shadow { Prior = Prior.L2 }, "prior is l2; for a shadow it must be l1"),
            (new Shadow { Fan = double.NaN }, "fan is NaN"),
            (new Shadow { Fraction = 0.1 }, "fraction is 0.1; it must be left out"),
            (new Gabor { Fan = -46 }, "fan is -46; it must be from -45 to 45"),
            (new Gabor { Fan = 1, Fraction = 0.1 }, "fraction is 0.1; it must be left out"),
            (new Rings { CenterX = double.NaN }, "center_x is NaN"),
            (new Rings { CenterY = 2e6 }, "center_y is 2000000"),
            (new Rings { Width = double.PositiveInfinity }, "width is Infinity"),
            (new Rings { Length = -1 }, "length is -1"),
            (new Rings { Prior = Prior.LInf }, "prior is linf; for rings it must be l2 or l1"),
            (new Lines { Width = -1 }, "width is -1"),
            (new Lines { Drift = double.NaN }, "drift is NaN"),
            (new Lines { Period = 1 }, "period is 1"),
            (new Lines { Alpha = 1 }, "alpha is 1; it must be left out for lines"),
            (new Pickup { Period = 0 }, "period is 0"),
            (new Pickup { Prior = Prior.L1 }, "prior is l1; for pickup it must be l2"),
            (new Pickup { Bin = 0 }, "bin is 0"),
        ];
        Assert.All(mistakes, mistake => Assert.StartsWith(mistake.Message, Assert.Throws<ArgumentException>(() => new Denoiser(Only(mistake.Filter))).Message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("shadow", "a shadow filter")]
    [InlineData("rings", "a rings filter")]
    [InlineData("offsets", "a lines filter")]
    [InlineData("pickup", "a pickup filter")]
    [InlineData("fan", "a gabor filter with a fan")]
    public void TheTheoryRefusesWhatIsNotStationary(string name, string kind)
    {
        Shape shape = new(16, 12);
        (Image image, Filter filter) = (Image.Of(Striped(shape), shape), Cases.Filters[name]);
        Outputs outputs = new() { Result = Image.Of(new double[shape.Count], shape) };
        Action[] calls = [() => Analysis.Of(image, Only(filter)), () => SmallAlpha.Solve(image, Only(filter), outputs), () => SmallAlpha.Solve(image, Only(new Dirac(), filter), outputs)];
        Assert.All(calls, call => Assert.Contains($"{kind} has none", Assert.Throws<ArgumentException>(call).Message, StringComparison.Ordinal));
    }
}
