using Vsnr.Execution;
using Vsnr.Pipeline;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>A short solve on patches, which shows the scene under the stripes.</summary>
internal static class Pilot
{
    // Under a strong filter the first iterations overshoot, and what they leave would pass for the scene.
    private const double Tolerance = 0.02;
    private const int MostIterations = 50;

    /// <summary>The patches less their noise.</summary>
    public static Patch[] Clean(Patch[] inputs, IEnumerable<FilterWeight> filters, PatchStore store, Team team)
    {
        Shape shape = new(inputs[0].Width, inputs[0].Height);
        Options options = new() { Tolerance = Tolerance, MaxIterations = MostIterations };
        options = options with { Filters = [.. filters.Select(filter => filter.ToFilter(shape, 1, options))] };
        Patch[] scenes = store.Allocate(inputs.Select(input => input.Region));
        using Cleaner cleaner = new(team);
        foreach ((Patch input, Patch scene) in inputs.Zip(scenes))
        {
            cleaner.Clean(Problem.Of(input.AsImage(), null), options, new Outputs { Result = scene.AsImage() }, new ProgressMeter(null));
        }

        return scenes;
    }
}
