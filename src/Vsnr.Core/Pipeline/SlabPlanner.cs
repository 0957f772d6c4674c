using Vsnr.Signal;
using Vsnr.Solvers;

namespace Vsnr.Pipeline;

/// <summary>Cuts a volume into overlapping slabs that fit a memory limit, and gives them one weight.</summary>
internal static class SlabPlanner
{
    // Slabs are sized as if for this many threads, so that the cut, and with it the result, does not depend on them.
    private const int PlannedWorkers = 4;

    // Planes that share their stripes are solved in runs of at most so many planes and pixels. More would gain little.
    private const int LongestRun = 64;
    private const long RunPixels = 1 << 26;

    /// <summary>
    /// Runs of equally many planes of a stack whose stripes are shared, with the planes beside them that the filters look at. If the filters
    /// only look, the cut changes no result, and the runs are long enough that few planes are read twice.
    /// </summary>
    public static IReadOnlyList<Slab> Runs(Shape shape, Options options)
    {
        (int depth, int reach, int usual) = (shape.Depth, options.Reach, (int)Math.Clamp(RunPixels / (shape.Count / shape.Depth), 1, LongestRun));
        int most = options.SlabDepth > 0 ? options.SlabDepth
            : !options.SolvesTogether ? Math.Max(usual, 4 * reach)
            : Deepest(1, usual, planes =>
                options.MemoryLimit == 0 || new Plan(shape with { Depth = planes + 2 * reach }, options, withComponents: false, PlannedWorkers).Bytes <= options.MemoryLimit);
        int count = (depth - 1) / most + 1, solved = (depth - 1) / count + 1;
        return [.. Enumerable.Range(0, count).Select(i => new Slab(
            Math.Max(0, Math.Min(i * solved, depth - solved) - reach), Math.Min((i + 1) * solved + reach, depth), i * solved, Math.Min((i + 1) * solved, depth)))];
    }

    public static IReadOnlyList<Slab> Cut(Shape shape, Options options, bool withComponents)
    {
        int depth = shape.Depth;
        (int solved, int overlap) = Size(shape, options, withComponents);
        if (solved == depth)
        {
            return [new Slab(0, depth, 0, depth)];
        }

        // The outer slabs need no overlap at the volume's ends. Evening the slabs out makes them as thin as their number allows.
        int inner = depth - 2 * overlap, count = (inner - 1) / (solved - 2 * overlap) + 1, stride = (inner - 1) / count + 1;
        solved = stride + 2 * overlap;
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            int start = Math.Min(i * stride, depth - solved);
            return new Slab(start, start + solved, i == 0 ? 0 : i * stride + overlap, i == count - 1 ? depth : (i + 1) * stride + overlap);
        })];
    }

    /// <summary>The options for each slab, but for <see cref="FixLevels"/>.</summary>
    public static Options ForSlabs(Options options)
    {
        if (options.Filters!.Any(filter => filter.Fraction is not null))
        {
            throw new ArgumentException(
                "a fraction needs the whole volume at once, but this one is cut into slabs; give level or alpha, or raise memory_limit");
        }

        // An added noise has next to no mean, and taking it off slab by slab would only leave steps. A gain's logarithm
        // needs a real shift to keep the brightness, and it is much the same in every slab.
        return options with { KeepMean = options.KeepMean && NoiseModel.Of(options).Domain.IsGain, MemoryLimit = 0, SlabDepth = 0, SlabOverlap = null };
    }

    /// <summary>Turns every level into the α that it means for the whole volume, whose signal this is.</summary>
    public static Options FixLevels(Options options, Magnitude signal, Runner runner, Shape slab)
    {
        Pass[] passes = Pass.Of(options, slab);
        Filter Fixed(Filter filter, int i)
        {
            int pass = Array.FindIndex(passes, each => each.IsSpectral && each.Indices.Contains(i));
            if (pass < 0)
            {
                return filter;
            }

            int place = Array.IndexOf(passes[pass].Indices, i);
            var unit = new Weights(filter.Prior, options.Model, runner.Work(pass).Spectra[place], 1);
            double alpha = filter.Level is { } level ? unit.ToAlpha(unit.FromLevel(level, signal.Rms)) / passes[pass].AlphaScales[place] : double.NaN;
            return double.IsNormal(alpha) ? filter.WithAlpha(alpha) : filter;
        }

        return options with { Filters = [.. options.Filters!.Select(Fixed)] };
    }

    /// <summary>The most planes in a slab, and its overlap on each side.</summary>
    private static (int Solved, int Overlap) Size(Shape shape, Options options, bool withComponents)
    {
        // A plane feels others through the kernel, and further through the total variation: about 1 % at the usual overlap.
        int depth = shape.Depth;
        int reach = (int)Math.Min(depth, Math.Ceiling(options.Filters!.Max(filter => filter.Kind.PlanesReached(filter))));
        int least = Math.Min(depth, options.SlabOverlap ?? Math.Max(options.Reach, 8 + 3 * reach)), usual = options.SlabOverlap ?? 20 + 4 * reach;
        if (options.SlabDepth > 0)
        {
            return ((int)Math.Min(depth, options.SlabDepth + 2L * usual), usual);
        }

        bool Fits(int planes) =>
            options.MemoryLimit == 0 || new Plan(shape with { Depth = planes }, options, withComponents, PlannedWorkers).Bytes <= options.MemoryLimit;
        int solved = Deepest(Math.Min(2 * least + 1, depth), depth, Fits);
        return (solved, options.SlabOverlap ?? Math.Max(least, Math.Min(Math.Max(usual, solved / 8), solved * 2 / 5)));
    }

    private static int Deepest(int low, int high, Func<int, bool> fits)
    {
        if (fits(high))
        {
            return high;
        }

        while (high - low > 1)
        {
            int middle = low + (high - low) / 2;
            (low, high) = fits(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }
}
