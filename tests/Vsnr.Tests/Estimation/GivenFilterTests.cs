using Vsnr.Tests.Support;
using static Vsnr.Tests.Estimation.Pictures;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Estimation;

public class GivenFilterTests
{
    private static readonly Gabor Curtain = new() { Length = 30 };

    private static readonly Kernel Drawn = new(Image.Of(
        Draw(new Shape(9, 151), (x, y, _) => 7 * Math.Exp(-(Math.Pow(x - 4, 2) + Math.Pow((y - 75) / 30.0, 2)) / 2)), new Shape(9, 151)));

    private static readonly Dictionary<string, (Func<double[]> Noise, Options Options)> Cases = new()
    {
        ["the true Gabor"] = (Curtains, new() { Filters = [Curtain] }),
        ["a kernel"] = (Curtains, new() { Filters = [Drawn] }),
        ["too short"] = (() => Stripes(Plane, Whole, 0.1, 90, 0.05), new() { Filters = [Curtain] }),
        ["l1"] = (Curtains, new() { Filters = [Curtain with { Prior = Prior.L1 }] }),
        ["linf"] = (Curtains, new() { Filters = [Curtain with { Prior = Prior.LInf }] }),
        ["H1"] = (Curtains, new() { Filters = [Curtain], Model = Model.H1 }),
        ["white"] = (() => White(Plane, 0.08), new() { Filters = [new Dirac()] }),
        ["white and stripes"] = (() => Add(Curtains(), White(Plane, 0.05)), new() { Filters = [Curtain, new Dirac()] }),
        ["a wave"] = (() => Draw(Plane, (x, y, _) => 0.1 * Math.Sin(x + 3 * Math.Sin(y / 30.0))),
            new() { Filters = [new Gabor { Length = 10, Width = 10, Angle = 0, Frequency = 10 }] }),
        ["sparse"] = (() => Draw(Plane, (x, y, _) => x % 50 == 20 ? Math.Exp(-Math.Pow((y - x) / 10.0, 2) / 2) : 0),
            new() { Filters = [new Gabor { Length = 10, Width = 0.1, Prior = Prior.L1 }] }),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheWeightIsNearTheBestAndTheShapeIsKept(string name)
    {
        Options options = Cases[name].Options with { MaxIterations = 60 };
        double[] image = Add(Truth, Cases[name].Noise());
        Solved solved = Solve(image, Plane, options);
        Assert.Equal(options.Filters, solved.Report.Options.Filters!.Select(filter => filter with { Alpha = null }));
        AssertImproves(Truth, image, solved, 3);
        Assert.InRange(BestScore(Truth, image, Plane, solved.Report.Options) - Psnr(Truth, solved.Result), 0, 4);
    }

    [Fact]
    public void AnAbsentPatternRemovesNextToNothingAndIsNamed()
    {
        double[] image = Add(Truth, Curtains());
        Solved solved = Solve(image, Plane, new Options { Filters = [Curtain, Curtain with { Angle = 20 }] }, components: true);
        Assert.InRange(Norm(solved.Components[1]) / Norm(solved.Components[0]), 0, 1e-4);
        Assert.StartsWith("The pattern of filter 2 was not found", solved.Report.Message);
    }

    [Fact]
    public void AWeightThatIsGivenIsKept()
    {
        Filter weighted = new Dirac { Level = 0.01 };
        IReadOnlyList<Filter> resolved = Detect(Add(Truth, Curtains()), Plane, new Options { Filters = [weighted, Curtain] }).Options.Filters!;
        Assert.Equal(weighted, resolved[0]);
        Assert.Equal(Detect(Add(Truth, Curtains()), Plane, new Options { Filters = [Curtain] }).Gabors()[0], resolved[1]);
    }

    private static double[] Curtains() => Stripes(Plane, 30, 1, 90, 0.05);
}
