using CsCheck;

namespace Vsnr.Tests.Settings;

/// <summary>Files in each format, and options of every kind.</summary>
internal static class Examples
{
    public const string Gpu2D = """
        #VSNR-2D
        Iteration_Number: 25
        Num_Block: 512
        Log: true
        ***
        Filter_Type: Dirac
        Noise_Level: 0.125
        ***
        Filter_Type: Gabor
        Noise_Level: 1.125
        sigmax: 0.5
        sigmay: 70.0
        Angle: -12.5
        ***
        """;

    public const string Gpu3D = """
        #VSNR-3D
        Iteration_Number: 15
        Num_Block: auto
        Log: false
        sBlock: 24
        dBlock: 6
        ***
        Filter_Type: Gabor
        Noise_Level: 4.5
        sigmaX: 2.0
        sigmaY: 9.0
        sigmaZ: 1.5
        thetaX: 10.0
        thetaY: 20.0
        thetaZ: 30.0
        ***
        """;

    public const string Macro2D = """
        Denoising_Algorithm: TV
        Iteration_Number: 60.0
        ***
        Filter_Type: Gabor
        Noise_Level: 7.0
        Sigma_X: 400.0
        Sigma_Y: 0.2
        Angle: 15.0
        Phase(psi): 45.0
        Lambda: 2.5
        ***
        """;

    public const string Macro3D = """
        Denoising_Algorithm: H1
        Iteration_Number: 35.0
        ***
        Filter_Type: Gabor
        Noise_Level: 0.25
        Sigma_X: 2.0
        Sigma_Y: 9.0
        Sigma_Z: 1.5
        Angle_X: 10.0
        Angle_Y: 20.0
        Angle_Z: 30.0
        ***
        """;

    /// <summary>The defaults as release 1.0 saved them: never edit it.</summary>
    public const string Version1Defaults = """
        vsnr_settings: 1
        detect: true
        strength: 1
        volume: false
        spacing_x: 1
        spacing_y: 1
        spacing_z: 1
        boundary: open
        multiplicative: false
        model: tv
        offset: 0
        keep_mean: true
        tolerance: 0.01
        max_iterations: 1000
        """;

    /// <summary>A file as format 2 saved it. Users have such files: never edit it.</summary>
    public const string Version2 = """
        vsnr_settings: 2
        strength: 1
        volume: false
        spacing_x: 1
        spacing_y: 1
        spacing_z: 1
        boundary: open
        multiplicative: auto
        model: tv
        offset: auto
        keep_mean: true
        tolerance: 0.01
        max_iterations: 1000

        filter: gabor
        length: 60
        width: 8
        depth: 1
        angle: 90
        frequency: 0
        phase: 0
        tilt_x: 0
        tilt_y: 0
        bin: 4
        shared: true
        mirror: xy
        prior: l2
        alpha: 2.5
        dark: 100
        pedestal: 12.5
        empty: 104
        padding: 0
        clip_low: 1
        clip_high: 4095

        """;

    /// <summary>A file as format 1 saved it. Users have such files: never edit it.</summary>
    public const string Version1 = """
        vsnr_settings: 1
        strength: 1.25
        volume: true
        spacing_x: 0.2
        spacing_y: 0.3
        spacing_z: 1.5
        boundary: periodic
        multiplicative: true
        model: h1
        offset: -100
        keep_mean: false
        tolerance: 0.001
        max_iterations: 250
        threads: 3
        memory_limit: 8000000000
        slab_depth: 40
        slab_overlap: 0

        filter: gabor
        length: Infinity
        width: 0.1
        depth: 2.5
        angle: -3.125
        frequency: 0.5
        phase: 90
        tilt_x: 4
        tilt_y: -5
        prior: l2
        alpha: 1.5E-07

        filter: dirac
        prior: linf
        level: 0.35

        filter: kernel
        kernel_width: 3
        kernel_height: 1
        kernel_depth: 2
        prior: l1
        fraction: 0.05
        precision: single
        row: 0.1 1 -2
        row: 0 3.5 1E-10

        filter: dirac
        prior: l2

        """;

    private static readonly Gen<double> Finite = Gen.OneOf(Gen.Double, Gen.Long.Select(BitConverter.Int64BitsToDouble), Gen.Int[-999999, 999999].Select(i => i / 1000.0))
        .Where(double.IsFinite);

    private static readonly Gen<double> Positive = Finite.Select(Math.Abs).Where(value => value > 0);

    private static readonly Gen<double> Sigma = Gen.Frequency((9, Positive), (1, Gen.Const(double.PositiveInfinity)));

    private static readonly Gen<Filter> Pattern = Gen.OneOf(
        Gen.Const<Filter>(new Dirac()),
        Gen.Select(Sigma.Array[3], Finite.Array[5], Gen.Int[1, Limits.Bin], Gen.Bool, Gen.Enum<Mirror>(), (s, a, bin, shared, mirror) => (Filter)new Gabor
        {
            Length = s[0],
            Width = s[1],
            Depth = s[2],
            Angle = a[0],
            Frequency = a[1],
            Phase = a[2],
            TiltX = a[3],
            TiltY = a[4],
            Bin = bin,
            Shared = shared,
            Mirror = mirror,
        }),
        from sides in Gen.Int[1, 3].Array[3]
        from pixels in Gen.OneOf(Finite.Array[27], Gen.Float.Where(float.IsFinite).Select(value => (double)value).Array[27])
        let shape = new Shape(sides[0], sides[1], sides[2])
        where pixels[0] != 0
        select (Filter)new Kernel(Image.Of(pixels[..(int)shape.Count], shape)));

    private static readonly Gen<Filter> Weighted = Gen.Select(Pattern, Gen.Enum<Prior>(), Gen.Int[0, 3], Positive, Finite.Nullable().Array[4], (filter, prior, kind, weight, levels) => filter with
    {
        Prior = prior,
        Level = kind == 0 ? weight : null,
        Fraction = kind == 1 ? Math.Min(weight, 1) : null,
        Alpha = kind == 2 ? weight : null,
        Dark = levels[0],
        Pedestal = levels[0] is null ? null : weight,
        Empty = levels[1],
        Padding = levels[2],
        ClipLow = levels[3] < weight ? levels[3] : null,
        ClipHigh = levels[1] is null ? null : weight,
    });

    public static Gen<Options> AnyOptions { get; } = Gen.Select(
        Weighted.Array[0, 4], Gen.Bool.Array[9], Positive.Array[4], Finite, Gen.Int[0, Limits.Threads].Array[4], Gen.Long[0, long.MaxValue],
        (filters, flags, sizes, offset, counts, memory) => new Options
        {
            Filters = flags[0] && filters.Length == 0 ? null : filters,
            Strength = sizes[0],
            Volume = flags[1],
            Spacing = new(sizes[1], sizes[2], sizes[3]),
            Boundary = flags[2] ? Boundary.Open : Boundary.Periodic,
            Multiplicative = flags[3],
            Model = flags[4] ? Model.TV : Model.H1,
            Offset = offset,
            AutoMultiplicative = flags[7],
            AutoOffset = flags[8],
            KeepMean = flags[5],
            Tolerance = counts[0] / 1031.0,
            MaxIterations = counts[0] + 1,
            Threads = counts[1],
            MemoryLimit = memory,
            SlabDepth = counts[2],
            SlabOverlap = flags[6] ? null : counts[3],
        });

    public static string[] All => [Version1, Version2, Format3.Text, Gpu2D, Gpu3D, Macro2D, Macro3D];

    public static void AssertSame(Options expected, Options actual)
    {
        Assert.Equal(expected with { Filters = null }, actual with { Filters = null });
        Assert.Equal(expected.Filters?.ToArray(), actual.Filters?.ToArray());
    }

    public static string Refusal(string text) => Assert.Throws<ArgumentException>(() => SettingsFile.Parse(text)).Message;
}
