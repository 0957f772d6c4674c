using CsCheck;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Theory;

/// <summary>The paper's theorems on several filters: they merge into one, and split again in closed form.</summary>
public class MergingTests
{
    [Fact]
    public void MergedFiltersGiveTheComponentsOfASolverThatDoesNotMerge() =>
        Gen.Select(Cases.Images, Cases.Filters.WithLevel(0.02, 0.2).Array[2, 3]).Holds(8, sample =>
        {
            Case image = sample.Item1;
            Filter[] filters = [.. sample.Item2.Select(filter => filter.WithAlpha(image.Plain.Alpha(filter)))];
            double[][] expected = image.Plain.Components(filters, 0.02 / filters.Min(filter => filter.Alpha!.Value), 1000);
            Solved solved = image.Solve(filters);
            AssertClose(expected.Aggregate(Add), solved.Noise, 0.002);
            Assert.All(solved.Components, (component, i) => AssertClose(expected[i], component, 0.005));
        });

    [Fact]
    public void TwoCopiesOfAFilterActAsOneWithTheReciprocalsOfTheirAlphasAdded() =>
        Gen.Select(Cases.Images, Cases.Filters.WithLevel(0.02, 1), Cases.Between(0.05, 0.95)).Holds(20, sample =>
        {
            (Case image, Filter filter, double share) = sample;
            double alpha = image.Plain.Alpha(filter);
            double[] whole = image.Solve(filter).Noise;
            AssertClose([.. whole.Select(value => share * value)], image.Solve(filter.WithAlpha(alpha / share), filter.WithAlpha(alpha / (1 - share))).Components[0], 0.002);
        });

    [Fact]
    public void TheComponentsSumToTheNoiseAndThatToTheImage() =>
        Gen.Select(Cases.Images, Cases.Filters.WithLevel(0.02, 5).Array[1, 4], Gen.Enum<Boundary>(), Gen.Bool).Holds(60, sample =>
        {
            (Case image, Filter[] filters, Boundary boundary, bool multiplicative) = sample;
            Options options = image.With(filters) with { Boundary = boundary, Multiplicative = multiplicative, Tolerance = 0.01 };
            Solved solved = Solve(image.Pixels, image.Shape, options, components: true);
            AssertClose(Solve(image.Pixels, image.Shape, options).Noise, solved.Components.Aggregate(Add), 1e-3);
            AssertClose(solved.Noise, solved.Components.Aggregate(Add), 1e-6);
            AssertClose(image.Pixels, Add(solved.Result, solved.Noise), 1e-12);
        });

    [Fact]
    public void SmallAlphaGivesTheClosedForm() =>
        Gen.Select(Cases.Images, Cases.Invertible.WithLevel(300, 3000), Cases.Filters.WithLevel(300, 3000).Array[0, 2]).Holds(30, sample =>
        {
            Case image = sample.Item1;
            Filter[] filters = [sample.Item2, .. sample.Item3];
            double[][] closed = image.ClosedForm(image.With(filters));
            Assert.All(closed[0], value => Assert.Equal(image.Pixels.Average(), value, 1e-5));
            AssertClose(image.Centred, closed[1], 1e-5);
            Assert.All(image.Solve(filters).Components, (component, i) =>
            {
                AssertClose(image.Plain.Share(image.Centred, filters[i], filters), closed[2 + i], 1e-3);
                AssertClose(closed[2 + i], component, 0.005);
            });
        });

    [Fact]
    public void TheClosedFormTakesPlanesApartAndKeepsTheirBrightness()
    {
        var stack = new Case(new Shape(7, 6, 3), 4, 1);
        double[][] closed = stack.ClosedForm(stack.With(new Dirac { Level = 1 }, new Gabor { Level = 2 }) with { Volume = false, Multiplicative = true });
        AssertClose([.. stack.Pixels.Chunk(42).SelectMany(plane => Enumerable.Repeat(plane.Average(), 42))], closed[0], 1e-6);
        AssertClose(closed[1], Add(closed[2], closed[3]), 1e-6);
    }

    [Fact]
    public void TheClosedFormIsRefusedWhereTheTheoremDoesNotApply()
    {
        var image = new Case(new Shape(8, 8), 1, 1);
        string Refusal(params Filter[] filters) => Assert.Throws<ArgumentException>(() => image.ClosedForm(image.With(filters))).Message;
        Assert.Contains("add a Dirac filter", Refusal(new Gabor { Length = double.PositiveInfinity }));
        Assert.Contains("prior l2", Refusal(new Dirac { Prior = Prior.L1 }));
        Assert.Contains("the number of filters is 0", Refusal());
        image.Pixels[3] = double.NaN;
        Assert.Contains("needs every pixel", Refusal(new Dirac()));
    }
}
