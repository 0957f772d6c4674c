namespace Vsnr.Settings;

/// <summary>The types of filter, and the names of their values in settings files and the C interface.</summary>
internal static class FilterTable
{
    private const string KernelType = "kernel";

    private static readonly Setting<Filter>[] OfEveryFilter =
    [
        new("type", TypeOf),
        Setting.Choice<Filter, Prior>("prior", f => f.Prior, (f, v) => f with { Prior = v }),
        Optional<Filter>("level", f => f.Level, (f, v) => f with { Level = v }),
        Optional<Filter>("fraction", f => f.Fraction, (f, v) => f with { Fraction = v }),
        Optional<Filter>("alpha", f => f.Alpha, (f, v) => f with { Alpha = v }),
        Optional<Filter>("dark", f => f.Dark, (f, v) => f with { Dark = v }),
        Optional<Filter>("pedestal", f => f.Pedestal, (f, v) => f with { Pedestal = v }),
        Optional<Filter>("empty", f => f.Empty, (f, v) => f with { Empty = v }),
        Optional<Filter>("padding", f => f.Padding, (f, v) => f with { Padding = v }),
        Optional<Filter>("clip_low", f => f.ClipLow, (f, v) => f with { ClipLow = v }),
        Optional<Filter>("clip_high", f => f.ClipHigh, (f, v) => f with { ClipHigh = v }),
    ];

    private static readonly Setting<Filter> Angle = Number<StripeFilter>("angle", s => s.Angle, (s, v) => s with { Angle = v });

    private static readonly Setting<Filter>[] OfStripes =
    [
        Number<StripeFilter>("fan", s => s.Fan, (s, v) => s with { Fan = v }),
        Setting.Count<Filter>("bin", 1, f => ((StripeFilter)f).Bin, (f, v) => (StripeFilter)f with { Bin = v!.Value }),
        Setting.Choice<Filter, Mirror>("mirror", f => ((StripeFilter)f).Mirror, (f, v) => (StripeFilter)f with { Mirror = v }),
        .. OfEveryFilter,
    ];

    private static readonly Setting<Filter>[] OfKernel =
    [
        Setting.ReadOnly<Filter>("kernel_width", f => ((Kernel)f).Shape.Width),
        Setting.ReadOnly<Filter>("kernel_height", f => ((Kernel)f).Shape.Height),
        Setting.ReadOnly<Filter>("kernel_depth", f => ((Kernel)f).Shape.Depth),
        .. OfEveryFilter,
    ];

    private static readonly (string Name, Filter Usual, Setting<Filter>[] Settings)[] Types =
    [
        ("gabor", new Gabor(),
        [
            Number<Gabor>("length", g => g.Length, (g, v) => g with { Length = v }),
            Number<Gabor>("width", g => g.Width, (g, v) => g with { Width = v }),
            Number<Gabor>("depth", g => g.Depth, (g, v) => g with { Depth = v }),
            Angle,
            Number<Gabor>("frequency", g => g.Frequency, (g, v) => g with { Frequency = v }),
            Number<Gabor>("phase", g => g.Phase, (g, v) => g with { Phase = v }),
            Number<Gabor>("tilt_x", g => g.TiltX, (g, v) => g with { TiltX = v }),
            Number<Gabor>("tilt_y", g => g.TiltY, (g, v) => g with { TiltY = v }),
            Setting.Switch<Filter>("shared", f => ((Gabor)f).Shared, (f, v) => (Gabor)f with { Shared = v }),
            Setting.Count<Filter>("bin_along", 1, f => ((Gabor)f).BinAlong, (f, v) => (Gabor)f with { BinAlong = v!.Value }),
            .. OfStripes,
        ]),
        ("dirac", new Dirac(), OfEveryFilter),
        ("shadow", new Shadow(),
        [
            Number<Shadow>("length", s => s.Length, (s, v) => s with { Length = v }),
            Number<Shadow>("width", s => s.Width, (s, v) => s with { Width = v }),
            Angle,
            Setting.Switch<Filter>("sharp", f => ((Shadow)f).Sharp, (f, v) => (Shadow)f with { Sharp = v }),
            .. OfStripes,
        ]),
        ("rings", new Rings(),
        [
            Optional<Rings>("center_x", r => r.CenterX, (r, v) => r with { CenterX = v }),
            Optional<Rings>("center_y", r => r.CenterY, (r, v) => r with { CenterY = v }),
            Number<Rings>("length", r => r.Length, (r, v) => r with { Length = v }),
            Number<Rings>("width", r => r.Width, (r, v) => r with { Width = v }),
            .. OfEveryFilter,
        ]),
        ("lines", new Lines(),
        [
            Number<Lines>("width", l => l.Width, (l, v) => l with { Width = v }),
            Angle,
            Setting.Switch<Filter>("gain", f => ((Lines)f).Gain, (f, v) => (Lines)f with { Gain = v }),
            Number<Lines>("drift", l => l.Drift, (l, v) => l with { Drift = v }),
            Number<Lines>("period", l => l.Period, (l, v) => l with { Period = v }),
            .. OfStripes,
        ]),
        ("pickup", new Pickup(), [Number<Pickup>("period", p => p.Period, (p, v) => p with { Period = v }), Angle, .. OfStripes]),
    ];

    /// <summary>The values of every type.</summary>
    public static Setting<Filter>[] All => [.. Types.SelectMany(type => type.Settings), .. OfKernel];

    /// <summary>A filter of a type, with default values. "kernel" is a choice only if there is one to stand for it.</summary>
    public static Filter Named(string key, string type, Filter? kernel)
    {
        int index = ValueText.Choice(key, type, [.. Types.Select(each => each.Name), .. kernel is null ? [] : new[] { KernelType }]);
        return index < Types.Length ? Types[index].Usual : kernel!;
    }

    public static string TypeOf(Filter filter) => filter is Kernel ? KernelType : Types.First(type => type.Usual.GetType() == filter.GetType()).Name;

    public static Setting<Filter>[] SettingsOf(Filter filter) => filter is Kernel ? OfKernel : Types.First(type => type.Usual.GetType() == filter.GetType()).Settings;

    private static Setting<Filter> Number<T>(string name, Func<T, double> get, Func<T, double, T> set)
        where T : Filter => Setting.Number<Filter>(name, f => get((T)f), (f, v) => set((T)f, v));

    private static Setting<Filter> Optional<T>(string name, Func<T, double?> get, Func<T, double?, T> set)
        where T : Filter => Setting.Optional<Filter>(name, f => get((T)f), (f, v) => set((T)f, v));
}
