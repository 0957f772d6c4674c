using static Vsnr.Tests.Instruments.Cases;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

/// <summary>Something far brighter than the scene must not change the noise that is found around it.</summary>
public class BrightObjectTests
{
    private static readonly Shape Size = new(160, 140);

    private static readonly Filter[] Filters =
    [
        .. Cases.Filters.Values,
        new Gabor { Length = 40, Alpha = 3000 },
        new Gabor { Length = 40, Prior = Prior.L1, Level = 2 },
        new Gabor { Length = 40, Width = 40, Frequency = 30, Alpha = 1e6 },
        new Dirac { Alpha = 200 },
        new Shadow { Sharp = true, Length = 20, Width = 0.1, Angle = 0, Level = 1 },
    ];

    public static TheoryData<int> Indices => [.. Enumerable.Range(0, Filters.Length)];

    /// <summary>A kernel is solved as a Gabor is, two kinds only fill pixels, and two need a stack.</summary>
    [Fact]
    public void EveryKindWithASolverIsChecked() =>
        Assert.Equal(["clipped_specks", "dropouts", "flicker", "kernel", "waver"], KindTable.All.Except(Filters.Select(filter => filter.Kind)).Select(kind => kind.Name).Order());

    [Theory]
    [MemberData(nameof(Indices))]
    public void NeitherAHotPixelNorABrightCellSpreads(int index)
    {
        (Filter filter, Random random) = (Filters[index], new(7));
        double[] noisy = Noisy(Scene(Size), Size, filter), usual = Solve(noisy, Size, Only(filter)).Noise;
        double Change(double[] bright, int x, int y, double radius)
        {
            double[] noise = Solve(Add(noisy, bright), Size, Only(filter)).Noise;
            int[] around = [.. Enumerable.Range(0, noise.Length).Where(i => double.Hypot(i % Size.Width - x, i / Size.Width - y) > radius)];
            return MathNet.Numerics.Statistics.Statistics.StandardDeviation(around.Select(i => noise[i] - usual[i])) / Norm(usual) * Math.Sqrt(usual.Length);
        }

        // The hot pixel is one of those at which the line solvers sample the plane.
        (int hotX, int hotY) = LineSolvers.Probes.Over(Size.Width, Size.Height).ElementAt(1500);
        double hot = Change(Draw(Size, (x, y, _) => (x, y) == (hotX, hotY) ? 1000 : 0), hotX, hotY, 0);
        double cell = Change(Draw(Size, (x, y, _) => double.Hypot(x - 100, y - 70) < 8 ? 200 + 100 * random.NextDouble() : 0), 100, 70, 12);
        Assert.True(hot < 0.1 && cell < 0.3, $"the noise of {filter.Kind.Name} changes by {hot:P0} beside a hot pixel, and by {cell:P0} beside a cell");
    }
}
