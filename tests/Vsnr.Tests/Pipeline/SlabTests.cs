using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Pipeline;

public class SlabTests
{
    private static readonly Shape Size = new(48, 44, 150);
    private static readonly Options Whole = new() { Filters = [new Gabor { Length = 15, Width = 0.5, Depth = 2, Level = 5 }], Volume = true };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SlabsMatchTheWholeVolumeAndShowNoSeam(bool multiplicative)
    {
        // The later planes are brighter, so a weight taken slab by slab would differ.
        double[] image = [.. Striped(Size).Select((value, i) => value * (1 + 0.5 * i / Size.Count))];
        Options whole = Whole with { Multiplicative = multiplicative }, limited = whole with { MemoryLimit = 8_000_000 };
        double[] exact = Solve(image, Size, whole).Noise, noise = Solve(image, Size, limited).Noise;

        Assert.InRange(Error(exact, noise), 1e-6, 0.02);
        double[] Step(double[] values, int z) => [.. values.Skip(z * 48 * 44).Take(48 * 44).Select((value, i) => value - values[(z - 1) * 48 * 44 + i])];
        Assert.All(Plan(limited, image).Slabs.Skip(1), slab => Assert.InRange(Norm(Step(noise, slab.KeepStart)) / Norm(Step(exact, slab.KeepStart)), 0.95, 1.05));
    }

    [Fact]
    public void ACallerWhoFollowsThePlanGetsTheSamePixels()
    {
        double[] image = Striped(Size);
        Options options = Whole with { SlabDepth = 33, SlabOverlap = 6 };
        SlabPlan plan = Plan(options, image);

        IEnumerable<double> stitched = plan.Slabs.SelectMany(slab =>
            Solve(image[(slab.Start * 48 * 44)..(slab.Stop * 48 * 44)], Size with { Depth = slab.Stop - slab.Start }, plan.Options)
                .Result[((slab.KeepStart - slab.Start) * 48 * 44)..((slab.KeepStop - slab.Start) * 48 * 44)]);

        Assert.Equal(5, plan.Slabs.Count);
        Assert.Equal(Solve(image, Size, options).Result, stitched);
    }

    [Fact]
    public void SlabsCoverEveryDepthOnceWithTheirOverlap()
    {
        foreach ((int depth, int kept, int overlap) in from d in Enumerable.Range(1, 40) from k in Enumerable.Range(1, 9) from o in Enumerable.Range(0, 5) select (d, k, o))
        {
            IReadOnlyList<Slab> slabs = Vsnr.Pipeline.SlabPlanner.Cut(new Shape(4, 4, depth), Whole with { SlabDepth = kept, SlabOverlap = overlap }, false);

            Assert.Equal(Enumerable.Range(0, depth), slabs.SelectMany(slab => Enumerable.Range(slab.KeepStart, slab.KeepStop - slab.KeepStart)));
            Assert.All(slabs, slab => Assert.True(
                slab.KeepStop > slab.KeepStart && slab.Start <= Math.Max(0, slab.KeepStart - overlap) && slab.Start >= 0
                && slab.Stop >= Math.Min(depth, slab.KeepStop + overlap) && slab.Stop <= Math.Min(depth, slab.Start + kept + 2 * overlap)));
        }
    }

    [Fact]
    public void WhatCannotBeDoneInSlabsIsRefused()
    {
        double[] image = Striped(Size);

        Assert.Matches("needs .* MB of memory, but memory_limit is 1 MB", Assert.Throws<InsufficientMemoryException>(() => Solve(image, Size, Whole with { MemoryLimit = 1_000_000 })).Message);
        Assert.Matches("fraction needs the whole volume", Assert.Throws<ArgumentException>(() => Solve(image, Size, Whole with { Filters = [new Dirac { Fraction = 0.01 }], SlabDepth = 20 })).Message);
    }

    private static SlabPlan Plan(Options options, double[] image)
    {
        using var denoiser = new Denoiser(options);
        return denoiser.PlanSlabs(Size, denoiser.Measure(Image.Of(image, Size)));
    }
}
