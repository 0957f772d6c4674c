namespace Vsnr.Tests.Settings;

/// <summary>Every type and parameter that format 3 added.</summary>
internal static class Format3
{
    /// <summary>A file as format 3 saves it: never edit it.</summary>
    public const string Text = """
        vsnr_settings: 3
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
        shared: true
        bin_along: 3
        fan: -7.5
        bin: 4
        mirror: xy
        prior: l2
        alpha: 2.5
        dark: 100
        pedestal: 12.5
        empty: 104
        padding: 0
        clip_low: 1
        clip_high: 4095

        filter: shadow
        length: Infinity
        width: 1.5
        angle: 181
        sharp: true
        fan: 3
        bin: 2
        mirror: y
        prior: l1
        level: 1

        filter: rings
        center_x: -20.25
        center_y: 300
        length: 45
        width: 2
        prior: l1
        alpha: 9

        filter: rings
        length: Infinity
        width: 0.7
        prior: l2

        filter: lines
        width: 0.5
        angle: 0
        gain: true
        drift: 0.25
        period: 12.5
        fan: 0
        bin: 1
        mirror: none
        prior: l2
        level: 2

        filter: pickup
        period: 6.4
        angle: 0
        fan: 0
        bin: 1
        mirror: none
        prior: l2

        """;

    public static Options Options { get; } = new()
    {
        Filters =
        [
            new Gabor { Width = 8, Fan = -7.5, Bin = 4, Shared = true, BinAlong = 3, Mirror = Mirror.XY, Alpha = 2.5, Dark = 100, Pedestal = 12.5, Empty = 104, Padding = 0, ClipLow = 1, ClipHigh = 4095 },
            new Shadow { Length = double.PositiveInfinity, Width = 1.5, Angle = 181, Sharp = true, Fan = 3, Bin = 2, Mirror = Mirror.Y, Level = 1 },
            new Rings { CenterX = -20.25, CenterY = 300, Length = 45, Width = 2, Prior = Prior.L1, Alpha = 9 },
            new Rings(),
            new Lines { Width = 0.5, Angle = 0, Gain = true, Drift = 0.25, Period = 12.5, Level = 2 },
            new Pickup { Period = 6.4 },
        ],
    };
}
