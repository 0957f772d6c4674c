using Vsnr.Tests.Support;
using static Vsnr.Tests.Instruments.Cases;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

public class PassTests
{
    private static readonly Shape Size = new(53, 41, 5);

    // The two Gabors with a fan share a pass, and so do the two rings.
    private static readonly Filter[] Mixed =
    [
        Cases.Filters["pickup"], Cases.Filters["fan"], new Shadow { Width = 2, Bin = 2, Level = 1 }, Cases.Filters["rings"], new Gabor { Angle = 0, Length = 9, Level = 0.2 },
        Cases.Filters["gains"], (Gabor)Cases.Filters["fan"] with { Width = 2 }, Cases.Filters["arcs"], (Rings)Cases.Filters["rings"] with { Length = 20 },
    ];

    private static readonly Dictionary<string, Options> Modes = new()
    {
        ["planes"] = Only(Mixed),
        ["gain"] = Only(Mixed) with { Multiplicative = true },
        ["dark level"] = Only([.. Mixed.Select(filter => filter with { Dark = 0.1, Pedestal = 0.05, ClipHigh = 0.85 })]),
        ["volume"] = Only(Mixed) with { Volume = true, Spacing = new(1, 2, 3), Boundary = Boundary.Periodic },
        ["slabs"] = Only(Mixed) with { Volume = true, SlabDepth = 1, SlabOverlap = 1 },
        ["shared"] = Only([.. Mixed, new Gabor { Shared = true, Fan = 5, Level = 1 }]) with { SlabDepth = 3 },
        ["h1"] = Only(Mixed) with { Model = Model.H1, KeepMean = false },
    };

    public static TheoryData<string> ModeNames => [.. Modes.Keys];

    [Theory]
    [MemberData(nameof(ModeNames))]
    public void ComponentsSumToTheNoiseAndHolesStay(string mode)
    {
        Options options = Modes[mode] with { MaxIterations = 15 };
        double[] image = Noisy(Scene(Size), Size, Mixed);
        byte[] mask = [.. Draw(Size, (x, y, _) => x + y > 12 ? 1 : 0).Select(value => (byte)value)];
        (image[700], image[3000]) = (double.NaN, double.PositiveInfinity);

        Solved solved = Solve(image, Size, options, components: true, mask);

        AssertClose(solved.Noise, solved.Components.Aggregate(Add), 1e-12);
        Assert.All(solved.Components, part => Assert.InRange(Norm(part), 1e-6, 10));
        Assert.Equal(image.Zip(solved.Noise, (pixel, noise) => pixel - noise), solved.Result);
        Assert.Equal(0, Norm(solved.Noise.Where((_, i) => mask[i] == 0 || !double.IsFinite(image[i]))));
        AssertClose(solved.Noise, Solve(image, Size, options, components: false, mask).Noise, 0.01);
        if (options is { KeepMean: true, SlabDepth: 0 })
        {
            Assert.Equal(0, solved.Noise.Average(), 1e-7);
        }
    }

    [Fact]
    public void EachPassWorksOnWhatTheCoarserAndEarlierOnesLeft()
    {
        Shape plane = Size with { Depth = 1 };
        Filter[] filters = [Cases.Filters["pickup"], Cases.Filters["offsets"], new Shadow { Width = 2, Bin = 2, Level = 1 }];
        double[] image = Noisy(Scene(plane), plane, filters), left = image;
        Solved together = Solve(image, plane, Only(filters) with { KeepMean = false }, components: true);
        foreach (int i in new[] { 2, 0, 1 })
        {
            Solved alone = Solve(left, plane, Only(filters[i]) with { KeepMean = false });
            AssertClose(alone.Noise, together.Components[i], 1e-4);
            left = alone.Result;
        }
    }

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Cases))]
    public void WhatIsMaskedHasNoSay(string name)
    {
        Shape plane = Size with { Depth = 1 };
        double[] image = Noisy(Scene(plane), plane, Cases.Filters[name]), hole = Draw(plane, (x, y, _) => x == 7 || double.Hypot(x - 30, y - 15) < 6 ? 1 : 0);
        Assert.Equal(
            Solve([.. image.Zip(hole, (value, inside) => inside > 0 ? double.NaN : value)], plane, Only(Cases.Filters[name])).Noise,
            Solve([.. image.Zip(hole, (value, inside) => value + 1e6 * inside)], plane, Only(Cases.Filters[name]), mask: [.. hole.Select(inside => (byte)(1 - inside))]).Noise);
    }

    [Theory]
    [InlineData("oblique shadow")]
    [InlineData("arcs")]
    [InlineData("gains")]
    [InlineData("pickup")]
    public void AVolumeIsSolvedPlaneByPlane(string name)
    {
        Options options = Only(Cases.Filters[name]) with { KeepMean = false };
        double[] image = Noisy(Scene(Size), Size, Cases.Filters[name]), expected = Solve(image, Size, options).Noise;
        AssertClose(expected, Solve(image, Size, options with { Volume = true }).Noise, 0.01);
        AssertClose(expected, Solve(image, Size, options with { Volume = true, SlabDepth = 2, SlabOverlap = 0 }).Noise, 0.01);
    }

    [Theory]
    [InlineData(260, 200, 1)]
    [InlineData(40, 33, 6)]
    public void NeitherTheThreadsNorAnEarlierCallChangeABit(int width, int height, int depth)
    {
        Shape shape = new(width, height, depth);
        Options options = Only([.. Mixed, Cases.Filters["oblique shadow"], Cases.Filters["bars"], new Gabor { Angle = 20, BinAlong = 3, Level = 1 }]) with { Threads = 1, MaxIterations = 22 };
        double[] image = Striped(shape), result = new double[image.Length];
        using var reused = new Denoiser(options with { Threads = 3 });

        reused.Denoise(Image.Of(Draw(shape, (x, y, _) => x > y + 9 ? double.NaN : x * y % 7 * 1e9), shape), Image.Of(result, shape));
        reused.Denoise(Image.Of(image, shape), Image.Of(result, shape));

        Assert.Equal(Solve(image, shape, options).Result, result);
    }

    [Theory]
    [InlineData(Mirror.X, 155, 21.5, 21)]
    [InlineData(Mirror.Y, -25, 30.5, 19)]
    [InlineData(Mirror.XY, 205, 21.5, 19)]
    public void AMirrorIsTheSolveOfTheMirroredImage(Mirror mirror, double angle, double x, double y)
    {
        Shape plane = Size with { Depth = 1 };
        Filter[] Filters(Mirror view, double towards, double column, double row) =>
        [
            new Shadow { Angle = towards, Fan = 7, Mirror = view, Level = 2 }, new Lines { Angle = towards, Bin = 2, Level = 1 }, new Pickup { Angle = towards, Level = 1 },
            new Gabor { Angle = towards, Fan = -9, Level = 1 }, new Rings { CenterX = column, CenterY = row, Level = 1 },
        ];
        double[] image = Noisy(Scene(plane), plane, Filters(Mirror.None, 25, 30.5, 21));

        Solved expected = Solve(Mirrored(image, plane, mirror), plane, Only(Filters(Mirror.None, angle, x, y)));

        Assert.Equal(Mirrored(expected.Result, plane, mirror), Solve(image, plane, Only(Filters(mirror, 25, 30.5, 21))).Result);
    }

    [Theory]
    [InlineData(0, Mirror.None)]
    [InlineData(90, Mirror.X)]
    [InlineData(180, Mirror.None)]
    [InlineData(270, Mirror.None)]
    [InlineData(0, Mirror.Y)]
    public void AFanKeepsAGaborsTilt(double angle, Mirror mirror)
    {
        Shape shape = new(32, 32, 10);
        Gabor sheet = new() { Length = 6, Width = 0.7, Depth = 3, Angle = angle, TiltX = 40, TiltY = 10, Mirror = mirror, Alpha = 30 };
        Options options = new() { Volume = true, Model = Model.H1, MaxIterations = 20 };
        double[] image = Add(Scene(shape), Simulation.SimulationTests.Noise(new() { Sigma = 0.1 }, shape, options with { Filters = [sheet] }));
        AssertClose(Solve(image, shape, options with { Filters = [sheet] }).Noise, Solve(image, shape, options with { Filters = [sheet with { Fan = 1e-6 }] }).Noise, 0.05);
    }

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Cases))]
    public void AMemoryLimitThatIsTooLowIsNamed(string name) => Assert.Contains(
        "but memory_limit is",
        Assert.Throws<InsufficientMemoryException>(() => Solve(Striped(Size), Size, Only(Cases.Filters[name]) with { MemoryLimit = 10_000 })).Message,
        StringComparison.Ordinal);

    // In slabs a level refers to the norm of the image, and otherwise to that of its straightened copy.
    [Theory]
    [InlineData(null, 1e5, 0.04)]
    [InlineData(0.3, null, 0.15)]
    public void AMemoryLimitCutsAVolumeIntoSlabs(double? level, double? alpha, double tolerance)
    {
        Shape shape = new(24, 20, 40);
        Options options = Only(Cases.Filters["shadow"], new Rings { CenterX = 3, CenterY = 4, Level = level, Alpha = alpha }) with { Volume = true, SlabOverlap = 2, MaxIterations = 20 };
        long whole = new Vsnr.Pipeline.Plan(shape, options, withComponents: false, workers: 1).Bytes;
        double[] image = Striped(shape);
        using var denoiser = new Denoiser(options with { MemoryLimit = whole / 2 });

        Assert.InRange(denoiser.PlanSlabs(shape, denoiser.Measure(Image.Of(image, shape))).Slabs.Count, 3, 10);
        AssertClose(Solve(image, shape, options).Noise, Solve(image, shape, denoiser.Options).Noise, tolerance);
    }

    [Fact]
    public void ACancelEndsTheCallAndTheDenoiserStillWorks()
    {
        Shape plane = new(150, 120);
        Options options = Only(Cases.Filters["oblique shadow"], Cases.Filters["rings"]);
        double[] image = Striped(plane), result = new double[image.Length];
        using var cancellation = new CancellationTokenSource();
        List<double> shares = [];
        using var denoiser = new Denoiser(options) { Progress = done => (done is > 0 and < 1 ? cancellation : null)?.Cancel() };

        Assert.Throws<OperationCanceledException>(() => denoiser.Denoise(Image.Of(image, plane), Image.Of(result, plane), cancellation: cancellation.Token));

        denoiser.Progress = shares.Add;
        denoiser.Denoise(Image.Of(image, plane), Image.Of(result, plane));
        Assert.Equal(Solve(image, plane, options).Result, result);
        Assert.Equal(shares.Order(), shares);
    }
}
