using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>One problem with its filters, and the outputs of its planes from <paramref name="First"/> on.</summary>
internal readonly record struct Work(Problem Problem, Options Options, int First, Outputs Outputs);

/// <summary>Cleans a stack with filters that all have weights: plane by plane, in runs of planes, as one volume, or slab by slab.</summary>
internal sealed class Cleaner(Team team) : IDisposable
{
    private readonly RunnerPool pool = new(team);

    /// <summary>Returns the outcome of the problem that took most iterations, as converged only if all did.</summary>
    /// <param name="stack">The whole stack, or the planes at <paramref name="place"/>, which are then one slab.</param>
    /// <param name="options">The filters.</param>
    /// <param name="outputs">For the same planes.</param>
    /// <param name="meter">Counts planes.</param>
    /// <param name="place">Null for a whole stack.</param>
    public Outcome Clean(Problem stack, Options options, Outputs outputs, ProgressMeter meter, Place? place = null)
    {
        if (outputs.Components.Count > 1 && (outputs.Result ?? outputs.Noise) is not null && Pass.Of(options, stack.Shape).Any(pass => pass.Indices.Length > 1))
        {
            return CleanTwice(stack, options, outputs, meter, place);
        }

        int count = stack.Shape.Depth;
        Slab held = place?.Holding(count) ?? new Slab(0, count, 0, count);
        SlabPlan plan = place is not null || !options.SolvesTogether ? new SlabPlan(options, [held])
            : PlanSlabs(stack.Shape, options, outputs.Components.Count > 0, () => Magnitude.Sum(Measure(stack, options)));
        meter.Expect(count);
        return new StackCall(this, stack, held, plan, new Schedule(plan.Options.Filters!, place?.Depth ?? count), outputs, meter).Run(team);
    }

    /// <summary>Cleans problems of one shape whose filters differ only in weight, and tells how far each has come.</summary>
    public Outcome[] Clean(Work[] works, Action<int, double> progress)
    {
        (var outcomes, Options options) = (new Outcome[works.Length], works[0].Options);
        if (RemovesNothing(options))
        {
            Composer composer = new(works[0].Problem.Shape.Width, team);
            foreach (Work work in works)
            {
                using Holes holes = new(work.Problem with { Domain = default }, options, team);
                composer.Write(holes.Problem, NoiseField.None, work.Outputs, work.First, holes);
            }

            return [Outcome.Untouched];
        }

        pool.For(works.Length, works[0].Problem.Shape, options, works[0].Outputs.Components.Count > 0, (i, runner) =>
        {
            outcomes[i] = runner.Run(works[i].Problem, works[i].Options, works[i].Outputs, works[i].First, share => progress(i, 0.95 * share));
            progress(i, 1);
        });
        return outcomes;
    }

    /// <summary>A sample of planes less the noise of filters that have weights.</summary>
    public Problem Without(Problem sample, Options options)
    {
        int depth = options.SolvesTogether ? sample.Shape.Depth : 1;
        Pass[] passes = Pass.Of(options, sample.Shape with { Depth = depth });
        double[][][] nothing = [.. Enumerable.Repeat<double[][]>([CoarseNoise.Widen([0], sample.Shape.Width, sample.Shape.Width)], depth)];
        var found = new CoarseNoise[sample.Shape.Depth / depth][];
        pool.For(found.Length, sample.Shape with { Depth = depth }, options, withComponents: false, (i, runner) =>
            found[i] = runner.Solve(sample.Slab(i * depth, depth), options, _ => { }, asRows: true).Noise.Coarse);
        return sample with
        {
            Removed = [.. sample.Removed, .. passes.Select(pass => new CoarseNoise(0, pass.Bin,
                [.. found.SelectMany(each => Array.Find(each, noise => noise.Filter == pass.Indices[0])?.Planes ?? nothing)]))],
        };
    }

    public Magnitude[] Measure(Problem stack, Options options)
    {
        var model = NoiseModel.Of(options);
        Loader loader = new(stack.Shape.Width, team);
        return [.. Enumerable.Range(0, stack.Shape.Depth).Select(z =>
        {
            using Recorded plane = new(stack.Slab(z, 1) with { Domain = model.Domain }, model.Blanks, team);
            return loader.Measure(plane.Problem)[0];
        })];
    }

    public SlabPlan PlanSlabs(Shape shape, Options options, bool withComponents, Func<Magnitude> signal)
    {
        if (RemovesNothing(options) || !options.JoinsPlanes)
        {
            return PlaneByPlane(shape, options);
        }

        if (!options.Volume)
        {
            return new SlabPlan(options, SlabPlanner.Runs(shape, options));
        }

        IReadOnlyList<Slab> slabs = SlabPlanner.Cut(shape, options, withComponents);
        if (slabs.Count == 1)
        {
            return new SlabPlan(options, slabs);
        }

        Options each = SlabPlanner.ForSlabs(options);
        if (options.Filters!.Any(filter => filter.Level is not null))
        {
            pool.For(1, SlabShape(shape, slabs), options, withComponents, (_, runner) => each = SlabPlanner.FixLevels(each, signal(), runner, SlabShape(shape, slabs)));
        }

        return new SlabPlan(each, slabs);
    }

    public void Dispose() => pool.Dispose();

    /// <summary>
    /// Parting the noise of one pass rounds it differently, and takes more memory and so other slabs. The result must not depend on
    /// whether components were asked for, so it gets a solve of its own.
    /// </summary>
    private Outcome CleanTwice(Problem stack, Options options, Outputs outputs, ProgressMeter meter, Place? place)
    {
        meter.Rounds = 2;
        Clean(stack, options, new Outputs { Components = outputs.Components }, meter, place);
        Outcome outcome = Clean(stack, options, outputs with { Components = [] }, meter, place);
        if (outputs.Noise is { } noise)
        {
            Bands.For(stack.Shape, team, (band, _) => CloseSum(noise, outputs.Components, band));
        }

        return outcome;
    }

    /// <summary>Adds what the two solves differ by to each row's largest component, so that all still sum to the noise.</summary>
    private static void CloseSum(Image noise, IReadOnlyList<Image> components, Band band)
    {
        double[] rest = new double[noise.Shape.Width];
        double[][] parts = [.. components.Select(_ => new double[rest.Length])];
        for (int y = band.First; y < band.First + band.Count; y++)
        {
            noise.ReadRow(band.Z, y, rest);
            foreach ((Image component, double[] part) in components.Zip(parts))
            {
                component.ReadRow(band.Z, y, part);
            }

            double[] largest = parts.MaxBy(Magnitude.NormOf)!;
            foreach (double[] part in parts.Where(part => part != largest))
            {
                for (int x = 0; x < rest.Length; x++)
                {
                    rest[x] -= part[x];
                }
            }

            components[Array.IndexOf(parts, largest)].WriteRow(band.Z, y, rest);
        }
    }

    private static bool RemovesNothing(Options options) => options.Strength == 0 || options.Filters!.All(filter => filter.Level == 0);

    private static SlabPlan PlaneByPlane(Shape shape, Options options) =>
        new(options, [.. Enumerable.Range(0, shape.Depth).Select(z => new Slab(z, z + 1, z, z + 1))]);

    private static Shape SlabShape(Shape shape, IReadOnlyList<Slab> slabs) => shape with { Depth = slabs[0].Stop - slabs[0].Start };
}
