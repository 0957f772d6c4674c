namespace Vsnr.Settings;

/// <summary>The options outside every filter, in the order of settings files and forms.</summary>
internal static class GeneralOptions
{
    public static readonly Setting<Options>[] All =
    [
        Setting.Choice<Options, Instrument>("instrument", o => o.Instrument, (o, v) => o with { Instrument = v }, InstrumentTable.All)
            .About("What took the picture. Only that instrument's kinds of noise are then sought, and on less evidence."),
        Setting.Switch<Options>("detect", o => o.Filters is null, (o, v) => o with { Filters = v ? null : o.Filters ?? [] })
            .About("Find the filters in the image. It holds until a filter is given.").Advanced(),
        Setting.Number<Options>("strength", o => o.Strength, (o, v) => o with { Strength = v })
            .About("Above 1 removes more, below 1 less, and 0 nothing.").Within(0),
        Setting.Switch<Options>("volume", o => o.Volume, (o, v) => o with { Volume = v })
            .About("Solve the planes together, as one 3D image."),
        Spacing("x", "along a row", s => s.X, (s, v) => s with { X = v }),
        Spacing("y", "from row to row", s => s.Y, (s, v) => s with { Y = v }),
        Spacing("z", "from plane to plane", s => s.Z, (s, v) => s with { Z = v }),
        Setting.Choice<Options, Boundary>("boundary", o => o.Boundary, (o, v) => o with { Boundary = v })
            .About("Whether opposite edges are unrelated (open), or wrap around as in other VSNR tools (periodic).").Advanced(),
        Setting.Switch<Options>("multiplicative", o => o.Multiplicative, (o, v) => o with { Multiplicative = v })
            .OrAuto(o => o.AutoMultiplicative, o => o with { AutoMultiplicative = true })
            .About("Whether the noise is a gain, which scales with the brightness, or is added. Detection decides unless it is set."),
        Setting.Choice<Options, Model>("model", o => o.Model, (o, v) => o with { Model = v }, "Total variation", "H1 (linear)")
            .About("What is assumed of the clean image. Total variation keeps edges; H1 is the linear model of the older plugins.").Advanced(),
        Setting.Number<Options>("offset", o => o.Offset, (o, v) => o with { Offset = v })
            .OrAuto(o => o.AutoOffset, o => o with { AutoOffset = true })
            .About("Added to every pixel first, and taken off at the end. For a gain it is minus the camera's dark level.", "grey levels").Advanced(),
        Setting.Switch<Options>("keep_mean", o => o.KeepMean, (o, v) => o with { KeepMean = v })
            .About("Keep the image's mean brightness.").Advanced(),
        Setting.Number<Options>("tolerance", o => o.Tolerance, (o, v) => o with { Tolerance = v })
            .About("The relative error of the removed noise at which to stop. 0 runs every iteration that is allowed.").Within(0, 1).Advanced(),
        Setting.Count<Options>("max_iterations", new Options().MaxIterations, o => o.MaxIterations, (o, v) => o with { MaxIterations = v!.Value })
            .About("The most iterations for one plane or volume.").Within(1).Advanced(),
        Setting.Count<Options>("threads", 0, o => o.Threads, (o, v) => o with { Threads = v!.Value })
            .About("0 means one for each processor. The result does not depend on it.").Within(0, Limits.Threads).Advanced(),
        Setting.Size<Options>("memory_limit", o => o.MemoryLimit, (o, v) => o with { MemoryLimit = v })
            .About("The most working memory, such as 8GB; 0 means what is free. A volume that needs more is solved in slabs.", "bytes").Within(0).Advanced(),
        Setting.Count<Options>("slab_depth", 0, o => o.SlabDepth, (o, v) => o with { SlabDepth = v!.Value })
            .About("The planes that each slab of a volume contributes. 0 leaves it to the memory limit.", "planes").Within(0).Advanced(),
        Setting.Count<Options>("slab_overlap", null, o => o.SlabOverlap, (o, v) => o with { SlabOverlap = v })
            .About("The extra planes that a slab sees on each side. They follow from the filters unless it is set.", "planes").Within(0).Advanced(),
    ];

    /// <summary>What says how to read a call's arguments, and so is in no form and no settings file.</summary>
    public static readonly Setting<Options>[] OfCall = [Setting.Switch<Options>("marks", o => o.Marks, (o, v) => o with { Marks = v })];

    private static Setting<Options> Spacing(string axis, string direction, Func<Spacing, double> get, Func<Spacing, double, Spacing> set) =>
        Setting.Number<Options>($"spacing_{axis}", o => get(o.Spacing), (o, v) => o with { Spacing = set(o.Spacing, v) })
            .About($"The size of a voxel {direction}, in any unit. Only the ratios of the three sizes matter.").Within(0).Advanced();
}
