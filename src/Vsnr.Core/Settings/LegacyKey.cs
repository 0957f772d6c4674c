namespace Vsnr.Settings;

/// <summary>The older plugins that have a parameter file.</summary>
[Flags]
internal enum Plugins
{
    None = 0,
    Gpu2D = 1,
    Gpu3D = 2,
    Macro2D = 4,
    Macro3D = 8,
    Gpu = Gpu2D | Gpu3D,
    Macro = Macro2D | Macro3D,
    Planes = Gpu2D | Macro2D,
    Volumes = Gpu3D | Macro3D,
    All = Gpu | Macro,
}

/// <summary>A key of the older parameter files.</summary>
/// <param name="Name">As the plugins write it.</param>
/// <param name="KnownTo">The plugins that read it.</param>
/// <param name="Meaning">Its name in <see cref="OptionTable"/>.</param>
/// <param name="Factor">What its value is multiplied by on the way.</param>
internal sealed record LegacyKey(string Name, Plugins KnownTo, string Meaning, double Factor = 1)
{
    public static readonly LegacyKey FilterType = new("Filter_Type", Plugins.All, "type");

    public static readonly LegacyKey Iterations = new("Iteration_Number", Plugins.All, "max_iterations");

    /// <summary>It tuned the GPU, so it means nothing now.</summary>
    public static readonly LegacyKey GpuBlocks = new("Num_Block", Plugins.Gpu, "");

    public static readonly LegacyKey NoiseLevel = new("Noise_Level", Plugins.All, "level");

    public static readonly LegacyKey[] OfFile =
    [
        new("Denoising_Algorithm", Plugins.Macro, "model"),
        new("Log", Plugins.Gpu, "multiplicative"),
        new("sBlock", Plugins.Gpu3D, "slab_depth"),
        new("dBlock", Plugins.Gpu3D, "slab_overlap"),
        Iterations,
        GpuBlocks,
    ];

    public static readonly LegacyKey[] OfGabor =
    [
        new("sigmaX", Plugins.Gpu, "length"),
        new("sigmaY", Plugins.Gpu, "width"),
        new("sigmaZ", Plugins.Gpu3D, "depth"),
        new("Sigma_X", Plugins.Macro, "length"),
        new("Sigma_Y", Plugins.Macro, "width"),
        new("Sigma_Z", Plugins.Macro3D, "depth"),
        new("Angle", Plugins.Planes, "angle"),
        new("Phase(psi)", Plugins.Macro2D, "phase"),
        new("Lambda", Plugins.Macro2D, "frequency"),
        new("thetaX", Plugins.Gpu3D, "tilt_x"),
        new("thetaY", Plugins.Gpu3D, "tilt_y"),
        new("thetaZ", Plugins.Gpu3D, "angle", -1),
        new("Angle_X", Plugins.Macro3D, "tilt_x"),
        new("Angle_Y", Plugins.Macro3D, "tilt_y"),
        new("Angle_Z", Plugins.Macro3D, "angle", -1),
    ];

    public static readonly LegacyKey[] All = [.. OfFile, FilterType, NoiseLevel, .. OfGabor];

    public bool IsSigma => Meaning is "length" or "width" or "depth";

    /// <summary>Case and spaces are free, but underscores count: they tell Sigma_X from sigmaX, and so one plugin from another.</summary>
    public static LegacyKey? Find(string typed)
    {
        string[] words = Document.WordsOf(typed);
        return Named(string.Join('_', words)) ?? Named(string.Concat(words));
    }

    private static LegacyKey? Named(string name) => Array.Find(All, key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
