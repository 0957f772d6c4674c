using System.Globalization;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Solvers;

public class FractionTests
{
    private static readonly Gabor Stripes = new() { Length = 20, Width = 0.5, Fraction = 0.06 };

    private static readonly Dictionary<string, (Shape Shape, Options Options)> Cases = new()
    {
        ["one"] = (new(90, 80), new() { Filters = [Stripes] }),
        ["three"] = (new(90, 80), new() { Filters = [Stripes, new Gabor { Length = 8, Angle = 20, Fraction = 0.01 }, new Dirac { Fraction = 0.008 }] }),
        ["two alike"] = (new(90, 80), new() { Filters = [Stripes with { Fraction = 0.04 }, Stripes with { Length = 10, Fraction = 0.02 }] }),
        ["beside a level"] = (new(90, 80), new() { Filters = [new Dirac { Level = 0.01 }, Stripes], Boundary = Boundary.Periodic }),
        ["stronger"] = (new(90, 80), new() { Filters = [Stripes with { Fraction = 0.02 }], Strength = 2 }),
        ["volume"] = (new(40, 36, 10), new() { Filters = [Stripes, new Dirac { Fraction = 0.005 }], Volume = true }),
        ["gains"] = (new(90, 80), new() { Filters = [Stripes, new Dirac { Fraction = 0.008 }], Multiplicative = true }),
        ["H1"] = (new(90, 80), new() { Filters = [Stripes], Model = Model.H1, Boundary = Boundary.Periodic }),
        ["l1"] = (new(90, 80), new() { Filters = [Stripes with { Prior = Prior.L1 }] }),
        ["linf beside l2"] = (new(90, 80), new() { Filters = [Stripes, new Dirac { Prior = Prior.LInf, Fraction = 0.005 }] }),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EachComponentHasItsNormAndTheAlphasGiveTheSameNoise(string name)
    {
        (Shape shape, Options options) = Cases[name];
        double[] image = Striped(shape);
        image[77] = double.NaN;

        Solved solved = Solve(image, shape, options, components: true);

        Assert.True(solved.Report.Converged);
        foreach ((Filter filter, double[] component) in options.Filters!.Zip(solved.Components).Where(pair => pair.First.Fraction is not null))
        {
            Assert.InRange(Norm(component) / Norm(image.Where(double.IsFinite)) / (options.Strength * filter.Fraction!.Value), 0.98, 1.02);
        }

        Filter[] found = [.. options.Filters!.Zip(solved.Report.Alphas, (filter, alpha) => filter.WithAlpha(alpha))];
        AssertClose(Solve(image, shape, options with { Filters = found, Strength = 1, Tolerance = 1e-3 }).Noise, solved.Noise, 0.03);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(20)]
    [InlineData(double.PositiveInfinity)]
    public void TooLargeAFractionIsRefusedWithOneThatCanBeReached(double length)
    {
        var shape = new Shape(64, 60);
        double[] image = Striped(shape);
        Solved With(double fraction) => Solve(image, shape, new Options { Filters = [Stripes with { Length = length, Fraction = fraction }] });

        string message = Assert.Throws<ArgumentException>(() => With(0.9)).Message;

        Assert.StartsWith("fraction is 0.9, which cannot be reached", message, StringComparison.Ordinal);
        double largest = double.Parse(message.Split(' ')[^1], CultureInfo.InvariantCulture);
        Assert.InRange(Norm(With(largest).Noise) / Norm(image) / largest, 0.98, 1.02);
        Assert.Throws<ArgumentException>(() => With(1.1 * largest));
    }
}
