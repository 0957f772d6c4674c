using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Solvers;

public class AccuracyTests
{
    private static readonly Kernel Hook = new(Image.Of([0.0, 1, 0.5, 0, 2, 0, 0, 1, -0.5, 0.3, 1, 0], new Shape(3, 4)));

    private static readonly Dictionary<string, (Shape Shape, Filter[] Filters, Spacing Spacing)> Cases = new()
    {
        ["columns"] = (new(40, 36), [new Gabor { Length = 8, Level = 2 }], new(1, 1, 1)),
        ["rows, tall"] = (new(12, 140), [new Gabor { Length = 3, Angle = 0, Level = 1 }], new(1, 1, 1)),
        ["whole lines"] = (new(45, 21), [new Gabor { Length = double.PositiveInfinity, Width = 0.1, Level = 3 }], new(1, 1, 1)),
        ["long and thin"] = (new(32, 30), [new Gabor { Length = 1000, Width = 0.1, Angle = 87, Level = 1 }], new(1, 1, 1)),
        ["primes"] = (new(37, 29), [new Gabor { Length = 6, Angle = 65, Level = 2 }, new Dirac { Level = 0.03 }], new(1, 1, 1)),
        ["waves"] = (new(33, 31), [new Gabor { Length = 5, Width = 2, Angle = -20, Frequency = 4, Phase = 30, Level = 1 }], new(1, 1, 1)),
        ["kernel"] = (new(26, 34), [Hook with { Level = 0.3 }], new(1, 1, 1)),
        ["one row"] = (new(53, 1), [new Dirac { Level = 0.2 }], new(1, 1, 1)),
        ["volume"] = (new(16, 12, 9), [new Gabor { Length = 4, Depth = 2, Level = 2 }], new(1, 1, 1)),
        ["prime volume, spaced"] = (new(13, 11, 7), [new Gabor { Length = 4, Angle = 70, TiltX = 20, TiltY = 15, Level = 1 }, new Dirac { Alpha = 200 }], new(0.5, 0.7, 1.5)),
        ["columns, spaced"] = (new(9, 14, 8), [new Gabor { Length = 30, Level = 1 }], new(2, 1, 3)),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void NoiseAndComponentsMatchAPlainSolver(string name)
    {
        (Shape shape, Filter[] filters, Spacing spacing) = Cases[name];
        double[] image = Striped(shape);
        double smallest = Math.Min(spacing.X, spacing.Y);
        var plain = new PlainSolver(image, shape, [smallest / spacing.X, smallest / spacing.Y, smallest / spacing.Z]);
        double[] exact = plain.Noise(filters, beta: 60, iterations: 400);
        var options = new Options { Filters = filters, Boundary = Boundary.Periodic, Volume = shape.Depth > 1, Spacing = spacing };

        Solved usual = Solve(image, shape, options), converged = Solve(image, shape, options with { Tolerance = 1e-4 }, components: true);

        Assert.True(usual.Report.Converged && converged.Report.Converged);
        AssertClose(exact, usual.Noise, 0.02);
        AssertClose(exact, converged.Noise, 0.002);
        for (int i = 0; i < filters.Length; i++)
        {
            Assert.Equal(1, converged.Report.Alphas[i] / plain.Alpha(filters[i]), 1e-4);
            AssertClose(plain.Share(exact, filters[i], filters), converged.Components[i], 0.005);
        }
    }

    [Fact]
    public void HolesMatchAPlainSolverThatSkipsTheirDifferences()
    {
        var shape = new Shape(30, 28);
        double[] image = [.. Striped(shape).Select((value, i) => i % 53 == 0 || (i % 30 is > 8 and < 14 && i / 30 is > 5 and < 12) ? double.NaN : value)];
        Filter[] filters = [new Gabor { Length = 8, Level = 2 }];
        double[] exact = new PlainSolver(image, shape).Noise(filters, beta: 60, iterations: 500);

        Solved solved = Solve(image, shape, new Options { Filters = filters, Boundary = Boundary.Periodic, KeepMean = false, Tolerance = 1e-4 });

        AssertClose([.. exact.Select((value, i) => double.IsNaN(image[i]) ? 0 : value)], solved.Noise, 0.002);
    }

    [Theory]
    [InlineData(27, 25, 1, 60)]
    [InlineData(32, 16, 1, 0)]
    [InlineData(11, 10, 5, 60)]
    public void OpenBordersAreThePeriodicProblemOnAGridPaddedWithHoles(int width, int height, int depth, double angle)
    {
        var shape = new Shape(width, height, depth);
        double[] image = Striped(shape);
        Filter[] filters = [new Gabor { Length = 2, Depth = 0.6, Angle = angle, Alpha = 100 }];
        var options = new Options { Filters = filters, Volume = depth > 1, Tolerance = 1e-4 };
        Shape grid = new Filters.GridLayout(shape, filters, options).Grid;
        double[] padded = Draw(grid, (x, y, z) => x < width && y < height && z < depth ? image[(z * height + y) * width + x] : double.NaN);
        double[] exact = [.. new PlainSolver(padded, grid).Noise(filters, beta: 60, iterations: 500).Where((_, i) => !double.IsNaN(padded[i]))];

        Solved solved = Solve(image, shape, options);

        double mean = exact.Average();
        AssertClose([.. exact.Select(value => value - mean)], solved.Noise, 0.002);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void SkippingTheLinesWithoutPowerChangesNothing(int count)
    {
        // A Dirac that removes nothing has power on every line.
        var shape = new Shape(40, 44, 6);
        double[] image = Striped(shape);
        Filter[] filters = [.. Enumerable.Range(0, count).Select(i => new Gabor { Length = 4 + i, Width = 3.5, Angle = 45, Alpha = 3000 })];
        var options = new Options { Filters = filters, Volume = true, Tolerance = 1e-4 };

        Solved skipped = Solve(image, shape, options, components: true);
        Solved whole = Solve(image, shape, options with { Filters = [.. filters, new Dirac { Level = 0 }] }, components: true);

        AssertClose(whole.Noise, skipped.Noise, 0.002);
        AssertClose(whole.Components[0], skipped.Components[0], 0.002);
        AssertClose(whole.Noise, Solve(image, shape, options).Noise, 0.002);
    }

    [Fact]
    public void OnAFlatBackgroundMoreIterationsDoNotMakeItWorse()
    {
        var shape = new Shape(160, 150);
        double Bead(int x, int y, int i) => Math.Exp(-(Math.Pow(x - i * 97 % 160, 2) + Math.Pow(y - i * i * 31 % 150, 2)) / 8);
        double[] image = Add(Draw(shape, (x, y, _) => Enumerable.Range(0, 50).Sum(i => Bead(x, y, i))), Curtains(shape, 0.004));
        var options = new Options { Filters = [new Gabor { Length = 40, Width = 0.6, Alpha = 20000 }], Tolerance = 0 };
        double[] After(int iterations) => Solve(image, shape, options with { MaxIterations = iterations }).Noise;

        double[] exact = After(1500);
        double[] errors = [.. Enumerable.Range(0, 12).Select(i => Error(exact, After(45 + 7 * i)))];

        Assert.All(errors.Zip(errors.Skip(1)), pair => Assert.InRange(pair.Second, 0, 1.1 * pair.First));
        Assert.InRange(errors[^1], 0, errors[0] / 2);
    }

    [Fact]
    public void H1IsItsClosedFormInOneIteration()
    {
        var shape = new Shape(31, 24);
        double[] image = Striped(shape);
        Filter[] filters = [new Gabor { Length = 6, Angle = 80, Alpha = 20 }, new Dirac { Alpha = 30 }];

        Solved solved = Solve(image, shape, new Options { Filters = filters, Boundary = Boundary.Periodic, Model = Model.H1 });

        Assert.Equal(1, solved.Report.Iterations);
        AssertClose(new PlainSolver(image, shape).QuadraticNoise(filters), solved.Noise, 1e-5);
    }

    [Theory]
    [InlineData(Prior.L1, 1.5, 1)]
    [InlineData(Prior.LInf, 0.01, 1)]
    [InlineData(Prior.L1, 1.5, 4)]
    [InlineData(Prior.LInf, 0.01, 4)]
    public void OtherPriorsBesideAGaussianMatchAPrimalDualSolver(Prior prior, double alpha, int depth)
    {
        Shape shape = depth == 1 ? new(14, 13) : new(8, 7, depth);
        double[] image = Striped(shape);
        image[40] = double.NaN;
        Filter[] filters = [Hook with { Prior = prior, Alpha = alpha * (prior == Prior.L1 ? 3 : 1) }, new Dirac { Alpha = 150 }];
        double[][] exact = new PlainSolver(image, shape).Components(filters, primalStep: 0.001, iterations: 3000);
        var options = new Options { Filters = filters, Boundary = Boundary.Periodic, KeepMean = false, Volume = depth > 1 };

        // An l1 solve stops sooner than its tolerance says.
        Solved usual = Solve(image, shape, prior == Prior.L1 ? options with { Tolerance = 0.005 } : options);
        Solved converged = Solve(image, shape, options with { Tolerance = 1e-4 }, components: true);

        exact[0][40] = exact[1][40] = 0;
        AssertClose(Add(exact[0], exact[1]), usual.Noise, 0.02);
        AssertClose(Add(exact[0], exact[1]), converged.Noise, 0.002);
        AssertClose(exact[0], converged.Components[0], 0.005);
    }
}
