using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Pipeline;

public class SharedTests
{
    private const int Plane = 40 * 36;

    private static readonly Shape Size = new(40, 36, 11);
    private static readonly Gabor Stripes = new() { Length = 15, Width = 0.5, Alpha = 40, Shared = true };

    [Fact]
    public void SharedStripesAreThoseOfAVolumeWithInfiniteDepthAndNoDifferencesAlongZ()
    {
        double[] image = Striped(Size);
        Gabor deep = Stripes with { Shared = false, Depth = double.PositiveInfinity, Alpha = 40 * Math.Pow(Size.Depth, 1.5) };

        Solved solved = Solve(image, Size, new() { Filters = [Stripes], Tolerance = 1e-3 });

        AssertClose(Solve(image, Size, new() { Filters = [deep], Volume = true, Spacing = new(1, 1, 1e6), Tolerance = 1e-3 }).Noise, solved.Noise, 5e-3);
        AssertClose(solved.Noise[..Plane], solved.Noise[^Plane..], 1e-5);
        Assert.Equal(40, solved.Report.Alphas[0], 1e-3);
    }

    [Fact]
    public void AnUnsharedFilterBesideThemStaysInItsOwnPlane()
    {
        double[] scene = Scene(Size with { Depth = 1 }), curtains = Curtains(Size with { Depth = 1 }, 0.1);
        double[] image = Draw(Size, (x, y, z) => scene[y * 40 + x] + (z == 4 ? curtains[y * 40 + x] : 0));

        double[] own = Solve(image, Size, new() { Filters = [Stripes, Stripes with { Shared = false, Depth = 5 }] }, components: true).Components[1];

        AssertClose(own[(9 * Plane)..(10 * Plane)], own[(5 * Plane)..(6 * Plane)], 0.05);
        Assert.True(Norm(own[(4 * Plane)..(5 * Plane)]) > 3 * Norm(own[(5 * Plane)..(6 * Plane)]));
    }

    [Fact]
    public void OnePlaneHasNothingToShare()
    {
        Shape one = Size with { Depth = 1 };

        Assert.Equal(Solve(Striped(one), one, new() { Filters = [Stripes with { Shared = false }] }).Result, Solve(Striped(one), one, new() { Filters = [Stripes] }).Result);
    }

    [Theory]
    [InlineData(false, 4, 0)]
    [InlineData(false, 0, 600_000)]
    [InlineData(true, 3, 0)]
    public void ACallerWhoFollowsThePlanGetsTheSamePixels(bool volume, int slabDepth, long memoryLimit)
    {
        double[] image = Striped(Size);
        Filter[] filters = [Stripes with { Dark = 0.1, ClipHigh = 0.8, Mirror = Mirror.Y }, Stripes with { Alpha = null, Level = 1, Width = 3, Bin = 2 }];
        Options options = new() { Filters = filters, Volume = volume, SlabDepth = slabDepth, SlabOverlap = 1, MemoryLimit = memoryLimit };
        using var denoiser = new Denoiser(options);
        SlabPlan plan = denoiser.PlanSlabs(Size, volume ? denoiser.Measure(Image.Of(image, Size)) : new double[2 * Size.Depth]);

        IEnumerable<double> stitched = plan.Slabs.SelectMany(slab =>
            Solve(image[(slab.Start * Plane)..(slab.Stop * Plane)], Size with { Depth = slab.Stop - slab.Start }, plan.Options)
                .Result[((slab.KeepStart - slab.Start) * Plane)..((slab.KeepStop - slab.Start) * Plane)]);

        Assert.InRange(plan.Slabs.Count, 2, 6);
        Assert.Equal(Solve(image, Size, options).Result, stitched);
    }

    [Theory]
    [InlineData(64, 0, 64)]
    [InlineData(2048, 0, 16)]
    [InlineData(10_000, 0, 1)]
    [InlineData(2048, 70, 70)]
    public void RunsAreAsFewAsAllowedAndKeepEveryPlaneOnce(int side, int slabDepth, int longest)
    {
        Options options = new() { Filters = [Stripes], SlabDepth = slabDepth };
        for (int depth = 1; depth < 200; depth++)
        {
            IReadOnlyList<Slab> runs = Vsnr.Pipeline.SlabPlanner.Runs(new Shape(side, side, depth), options);

            Assert.Equal((depth + longest - 1) / longest, runs.Count);
            Assert.Equal(Enumerable.Range(0, depth), runs.SelectMany(run => Enumerable.Range(run.KeepStart, run.KeepStop - run.KeepStart)));
            Assert.All(runs, run => Assert.True(run.Stop - run.Start == runs[0].Stop && run.Start >= 0 && run.Start <= run.KeepStart && run.Stop == run.KeepStop));
            Assert.InRange(runs[0].Stop, 1, longest);
        }
    }

    [Fact]
    public void ALimitThatNoPlaneFitsIsRefused() => Assert.Contains(
        "memory_limit is", Assert.Throws<InsufficientMemoryException>(() => Solve(Striped(Size), Size, new() { Filters = [Stripes], MemoryLimit = 1000 })).Message);
}
