using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>Cleans a stack with filters that all have weights: plane by plane, in runs of planes, as one volume, or slab by slab.</summary>
internal sealed class Cleaner(Team team) : IDisposable
{
    private readonly RunnerPool pool = new(team);

    /// <summary>Returns the outcome of the problem that took most iterations, as converged only if all did.</summary>
    public Outcome Clean(Problem stack, Options options, Outputs outputs, ProgressMeter meter)
    {
        if (RemovesNothing(options))
        {
            using Holes holes = new(stack with { Domain = default }, options, team);
            new Composer(stack.Shape.Width, team).Write(holes.Problem, NoiseField.None, outputs, 0, holes);
            return Outcome.Untouched;
        }

        bool withComponents = outputs.Components.Count > 0;
        SlabPlan plan = PlanSlabs(stack.Shape, options, withComponents, () => Magnitude.Sum(Measure(stack, options)));
        var outcomes = new Outcome[plan.Slabs.Count];
        meter.Expect(outcomes.Length);
        pool.For(outcomes.Length, SlabShape(stack.Shape, plan.Slabs), options, withComponents, (i, runner) =>
        {
            (int start, int stop, int keepStart, int keepStop) = plan.Slabs[i];
            Outputs kept = outputs.Slab(keepStart, keepStop - keepStart);
            outcomes[i] = runner.Run(stack.Slab(start, stop - start), plan.Options, kept, keepStart - start, share => meter.Set(i, 0.95 * share));
            meter.Set(i, 1);
        });
        return Outcome.Merge(outcomes);
    }

    /// <summary>A sample of planes less the noise of filters that have weights.</summary>
    public Problem Without(Problem sample, Options options)
    {
        int depth = options.JoinsPlanes ? sample.Shape.Depth : 1;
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

    private static bool RemovesNothing(Options options) => options.Strength == 0 || options.Filters!.All(filter => filter.Level == 0);

    private static SlabPlan PlaneByPlane(Shape shape, Options options) =>
        new(options, [.. Enumerable.Range(0, shape.Depth).Select(z => new Slab(z, z + 1, z, z + 1))]);

    private static Shape SlabShape(Shape shape, IReadOnlyList<Slab> slabs) => shape with { Depth = slabs[0].Stop - slabs[0].Start };
}
