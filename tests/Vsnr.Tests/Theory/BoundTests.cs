using CsCheck;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Theory;

/// <summary>The paper's theorems on the norm of the removed noise.</summary>
public class BoundTests
{
    [Fact]
    public void AlphaIsThatOfAlgorithm1AndOfTheSolver() => Gen.Select(Cases.Images, Cases.Filters.WithLevel(0.01, 50)).Holds(60, sample =>
    {
        (Case image, Filter filter) = sample;
        double alpha = Analysis.Of(image.Image, image.With(filter)).Alpha;
        Assert.Equal(1, alpha / image.Plain.Alpha(filter), 1e-4);
        Assert.Equal(1, alpha / Solve(image.Pixels, image.Shape, image.With(filter) with { MaxIterations = 1 }).Report.Alphas[0], 1e-4);
    });

    [Fact]
    public void EachComponentObeysItsUpperBound() => Gen.Select(Cases.Images, Cases.Filters.WithLevel(0.001, 3).Array[1, 3]).Holds(60, sample =>
    {
        (Case image, Filter[] filters) = sample;
        Assert.All(image.Solve(filters).Components, (component, i) =>
            Assert.InRange(Norm(component), 1e-9, Analysis.Of(image.Image, image.With(filters), i).UpperBound));
    });

    [Theory]
    [InlineData(1, 2)]
    [InlineData(4, 3)]
    public void ACheckerboardMeetsTheCorrectedBoundAndExceedsThePrintedOneByRootD(int depth, int dimensions)
    {
        const double Level = 0.05;
        var shape = new Shape(8, 6, depth);
        double[] board = Draw(shape, (x, y, z) => (x + y + z) % 2);
        Options options = new Case(shape, 0, 1).With(new Dirac { Level = Level });
        double removed = Norm(Solve(board, shape, options).Noise), printedBound = Level * Norm(board);
        Assert.Equal(Math.Sqrt(dimensions), removed / printedBound, 1e-3);
        Assert.Equal(1, removed / Analysis.Of(Image.Of(board, shape), options).UpperBound, 1e-3);
    }

    [Fact]
    public void TheCurvesLieBetweenTheBounds() => Gen.Select(Cases.Images, Cases.Invertible.WithLevel(0.01, 1)).Holds(30, sample =>
    {
        (Case image, Filter filter) = sample;
        var analysis = Analysis.Of(image.Image, image.With(filter), points: 6);
        Assert.True(analysis.LowerBounds[^1] > 0);
        Assert.All(analysis.Norms, (norm, i) =>
        {
            // Where the lower bound does not hold yet, α is small enough for the closed form.
            double least = double.IsNaN(analysis.LowerBounds[i]) ? Norm(image.Centred) : analysis.LowerBounds[i];
            Assert.InRange(norm, 0.998 * least, analysis.UpperBounds[i]);
        });
    });

    [Fact]
    public void TheLowerBoundIsExactForAWaveThatJustSaturatesTheDualField()
    {
        // For u0 = ±1 on alternate columns and ψ = 3δ: b₁ = u0/3, A⁺b₁ = ∇u0/36, and ‖b‖ = 18 √n / α from α = 18 up.
        var shape = new Shape(6, 5);
        var image = Image.Of(Draw(shape, (x, _, _) => x % 2 * 2 - 1), shape);
        Analysis At(double alpha) => Analysis.Of(image, new Case(shape, 0, 1).With(new Kernel(Image.Of([3.0], new Shape(1, 1))) { Alpha = alpha }), points: 1);
        Assert.Equal(18 * Math.Sqrt(30) / 40, At(40).LowerBound, 1e-5);
        Assert.Equal(At(40).LowerBound, At(40).Norms[0], 2e-3);
        Assert.Equal(double.NaN, At(17.9).LowerBound);
        Assert.Contains("Below alpha 18,", At(40).Advice);
    }

    [Fact]
    public void ACurvesPointIsTheNormOfASolve() => Gen.Select(Cases.Images, Cases.Filters.WithLevel(0.01, 3)).Holds(15, sample =>
    {
        (Case image, Filter filter) = sample;
        double norm = Analysis.Of(image.Image, image.With(filter) with { Boundary = Boundary.Open }, points: 1).Norms[0];
        Assert.Equal(1, norm / Norm(image.Solve(filter).Noise), 2e-3);
    });
}
