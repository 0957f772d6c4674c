using CsCheck;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Pipeline;

public class RepeatabilityTests
{
    private static readonly Gabor Stripes = new() { Length = 15, Level = 3 };

    private static readonly Dictionary<string, (Shape Shape, Options Options)> Cases = new()
    {
        ["plane"] = (new(230, 210), new() { Filters = [Stripes] }),
        ["freed padding"] = (new(230, 210), new() { Filters = [Stripes with { Length = 50 }, Stripes with { Length = 70, Angle = 25 }], Tolerance = 1e-3 }),
        ["periodic primes"] = (new(199, 211), new() { Filters = [Stripes with { Angle = 30 }, new Dirac { Level = 0.02 }], Boundary = Boundary.Periodic }),
        ["stack"] = (new(60, 50, 9), new() { Filters = [Stripes], Multiplicative = true }),
        ["volume"] = (new(45, 40, 30), new() { Filters = [Stripes, new Dirac { Level = 0.02 }], Volume = true }),
        ["periodic volume"] = (new(45, 40, 30), new() { Filters = [Stripes], Volume = true, Boundary = Boundary.Periodic }),
        ["slabs"] = (new(30, 30, 70), new() { Filters = [Stripes], Volume = true, MemoryLimit = 2_000_000 }),
        ["fractions"] = (new(230, 210), new() { Filters = [Stripes with { Level = null, Fraction = 0.05 }, new Dirac { Fraction = 0.005 }] }),
        ["bins and blanks"] = (new(230, 210), new() { Filters = [Stripes with { Dark = 0.1, Pedestal = 0.1, Empty = 0.35, Padding = 0, Mirror = Mirror.X }, Stripes with { Width = 4, Bin = 3 }] }),
        ["shared runs"] = (new(90, 80, 13), new() { Filters = [Stripes with { Shared = true, ClipHigh = 0.9 }, Stripes with { Width = 4, Bin = 2 }], SlabDepth = 5 }),
        ["l1"] = (new(230, 210), new() { Filters = [Stripes with { Prior = Prior.L1 }], MaxIterations = 25 }),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheThreadCountChangesNoBit(string name)
    {
        (Shape shape, Options options) = Cases[name];
        double[] image = Striped(shape);
        Solved alone = Solve(image, shape, options with { Threads = 1 });

        Assert.InRange(Norm(alone.Noise) / Norm(image), 0.01, 0.2);
        Assert.All([2, 3, 7], threads => Assert.Equal(alone.Result, Solve(image, shape, options with { Threads = threads }).Result));
    }

    [Fact]
    public void APlaneComesOutTheSameInAStackAloneAndFromAUsedDenoiser()
    {
        Shape stack = new(70, 45, 5), plane = stack with { Depth = 1 };
        double[] image = Striped(stack), result = new double[plane.Count];
        var options = new Options { Filters = [Stripes, new Dirac { Level = 0.01, Prior = Prior.LInf }] };
        double[][] together = [.. Solve(image, stack, options).Result.Chunk(result.Length)];

        using var denoiser = new Denoiser(options);
        denoiser.Denoise(Image.Of(Striped(new Shape(9, 8)), new Shape(9, 8)), Image.Of(new double[72], new Shape(9, 8)));
        foreach (int z in new[] { 3, 0, 4 })
        {
            denoiser.Denoise(Image.Of(image, stack).Slab(z, 1), Image.Of(result, plane));
            Assert.Equal(together[z], result);
        }
    }

    [Fact]
    public void AnySmallProblemKeepsItsMeanAndItsHolesAndSumsItsComponents()
    {
        Gen<double> sigma = OneOf(1e-300, 0.1, 1, 4, 1000, double.PositiveInfinity);
        Gen<Filter> filter = Gen.Select(sigma, sigma, sigma, OneOf(0, 90, 180, 33.0), Gen.Enum<Prior>(), OneOf(0, 1e-6, 1, 50, 1e12), (length, width, depth, angle, prior, level) =>
            (Filter)new Gabor { Length = length, Width = width, Depth = depth, Angle = angle, Prior = prior, Level = level });
        Gen<Options> options = Gen.Select(filter.Array[1, 3], Gen.Bool, Gen.Enum<Boundary>(), Gen.Bool, Gen.Enum<Model>(), (filters, volume, boundary, gains, model) =>
            new Options { Filters = filters, Volume = volume, Boundary = boundary, Multiplicative = gains, Model = model, MaxIterations = 60 });
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 40], Gen.Int[1, 5], options).Holds(400, problem =>
        {
            var shape = new Shape(problem.Item1, problem.Item2, problem.Item3);
            double[] image = [.. Striped(shape).Select((value, i) => i % 17 == 5 ? double.NaN : value)];

            Solved solved = Solve(image, shape, problem.Item4, components: true);

            Assert.Equal(image.Select(double.IsFinite), solved.Result.Select(double.IsFinite));
            Assert.Equal(0, solved.Noise.Average(), 1e-9);
            Assert.InRange(Norm(solved.Noise), 0, Norm(image.Where(double.IsFinite)));
            Assert.InRange(Norm(solved.Noise.Select((value, i) => value - solved.Components.Sum(part => part[i]))), 0, 1e-9);
        });
    }

    private static Gen<double> OneOf(params double[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);
}
