using CsCheck;
using Vsnr.Tests.Support;

namespace Vsnr.Tests.Theory;

/// <summary>A small instance of the paper's problem.</summary>
internal sealed record Case(Shape Shape, int Seed, double SpacingZ)
{
    public double[] Pixels { get; } = Samples.Striped(Shape, Seed);

    public Image Image => Image.Of(Pixels, Shape);

    public PlainSolver Plain => new(Pixels, Shape, [1, 1, 1 / SpacingZ]);

    public double[] Centred => [.. Pixels.Select(value => value - Pixels.Average())];

    public Options With(params Filter[] filters) => new()
    {
        Filters = filters,
        Volume = Shape.Depth > 1,
        Spacing = new(1, 1, SpacingZ),
        Boundary = Boundary.Periodic,
        Tolerance = 1e-4,
        MaxIterations = 20000,
        Threads = 1,
    };

    public Solved Solve(params Filter[] filters) => Samples.Solve(Pixels, Shape, With(filters), components: true);

    /// <summary>The result, the noise and the components of <see cref="SmallAlpha"/>.</summary>
    public double[][] ClosedForm(Options options)
    {
        double[][] images = [.. Enumerable.Range(0, 2 + options.Filters!.Count).Select(_ => new double[Pixels.Length])];
        Image[] views = [.. images.Select(image => Image.Of(image, Shape))];
        SmallAlpha.Solve(Image, options, new Outputs { Result = views[0], Noise = views[1], Components = views[2..] });
        return images;
    }
}

/// <summary>Generators of images and filters.</summary>
internal static class Cases
{
    public static readonly Gen<Case> Images = Gen.Select(
        Gen.OneOf(Gen.Select(Gen.Int[5, 13], Gen.Int[5, 13], (x, y) => new Shape(x, y)), Gen.Int[3, 6].Array[3].Select(n => new Shape(n[0], n[1], n[2]))),
        Gen.Int[0, 1000],
        Gen.OneOf(1, 2.5),
        (shape, seed, spacing) => new Case(shape, seed, spacing));

    /// <summary>Filters whose spectrum is nowhere zero.</summary>
    public static readonly Gen<Filter> Invertible = Gen.OneOf(
        Gen.Const<Filter>(new Dirac()),
        Gen.Select(Between(0.3, 0.7), Between(0.2, 0.5), Between(0, 180), (length, width, angle) =>
            (Filter)new Gabor { Length = length, Width = width, Depth = 0.4, Angle = angle }),
        Between(-0.6, 0.6).Array[4].Select(values => (Filter)new Kernel(Image.Of([3, .. values[..3]], new Shape(2, 2)))));

    public static readonly Gen<Filter> Filters = Gen.Frequency(
        (1, Invertible),
        (2, Gen.Select(Gen.OneOf(1.5, 4, double.PositiveInfinity), Between(0.1, 1.5), Gen.OneOf(0, 90, 25.0, 140), Gen.OneOf(0, 1.5), (length, width, angle, wave) =>
            (Filter)new Gabor { Length = length, Width = width, Angle = angle, Frequency = wave, Phase = 20 * wave })));

    /// <summary>Evenly spread, where CsCheck's own doubles gather near 0.</summary>
    public static Gen<double> Between(double low, double high) => Gen.Int[0, 1000].Select(i => low + (high - low) * i / 1000);

    public static Gen<Filter> WithLevel(this Gen<Filter> filters, double lowest, double highest) =>
        filters.Select(Between(0, 1), (filter, place) => filter with { Level = lowest * Math.Pow(highest / lowest, place) });
}
