using Vsnr.Settings;
using static System.FormattableString;

namespace Vsnr.Kinds;

/// <summary>Makes the settings of filters, and holds those that kinds share. A number with no range of its own must be finite.</summary>
internal static class Parameter
{
    /// <summary>The direction of a <see cref="StripeFilter"/>.</summary>
    public static Setting<Filter> Angle { get; } = Number<StripeFilter>("angle", s => s.Angle, (s, v) => s with { Angle = v })
        .About("Degrees: 0 along rows, 90 along columns, clockwise on screen.", "degrees");

    /// <summary>What every <see cref="StripeFilter"/> has besides its angle.</summary>
    public static Setting<Filter>[] OfStripes { get; } =
    [
        Number<StripeFilter>("fan", s => s.Fan, (s, v) => s with { Fan = v }).From(-Limits.Fan, Limits.Fan).Advanced()
            .About("Degrees of turn from the middle of the image to its side. Above 0 the stripes spread as they run, and below 0 they converge.", "degrees"),
        Count<StripeFilter>("bin", 1, s => s.Bin, (s, v) => s with { Bin = v }).From(1, Limits.Bin).Advanced()
            .About("Pixels along each side of a bin. Wide stripes in a noisy image show better in bins, and the result stays sharp.", "pixels"),
        Setting.Choice<Filter, Mirror>("mirror", f => ((StripeFilter)f).Mirror, (f, v) => (StripeFilter)f with { Mirror = v }, "None", "Left and right", "Top and bottom", "Both")
            .ForTheCall("Solves on a mirrored view. Detection picks it, so that the result does not depend on which way up the image was saved."),
    ];

    public static Setting<Filter>[] OfEveryFilter { get; } =
    [
        new("type", f => f.Kind.Type),
        Setting.Choice<Filter, Prior>("prior", f => f.Prior, (f, v) => f with { Prior = v }, "Gaussian", "Sparse", "Uniform").Advanced()
            .About("Gaussian (l2) suits many stripes of similar strength, sparse (l1) a few strong ones, and uniform (linf) stripes of bounded strength."),
        Optional<Filter>("level", f => f.Level, (f, v) => f with { Level = v }).From(0)
            .About("Higher removes more. With no weight, one is estimated from the image."),
        Optional<Filter>("fraction", f => f.Fraction, (f, v) => f with { Fraction = v }).Positive(1).Advanced()
            .About("The noise's norm over the image's. It is a weight, to give in place of a level."),
        Optional<Filter>("alpha", f => f.Alpha, (f, v) => f with { Alpha = v }).Positive().Advanced()
            .About("The weight of the prior, as in the paper. Higher removes less, except under the uniform prior."),
        Optional<Filter>("dark", f => f.Dark, (f, v) => f with { Dark = v })
            .ForTheCall("The value of a pixel that got no light. The noise is then a gain on what the pixels hold above it."),
        Optional<Filter>("pedestal", f => f.Pedestal, (f, v) => f with { Pedestal = v }).From(0)
            .ForTheCall("Added under the logarithm. With a dark level, it keeps the darkest pixels' noise from drowning the gain."),
        Optional<Filter>("empty", f => f.Empty, (f, v) => f with { Empty = v })
            .ForTheCall("The brightness up to which the field is empty. Such pixels do not count, and stay as they are."),
        Optional<Filter>("padding", f => f.Padding, (f, v) => f with { Padding = v })
            .ForTheCall("The value of the padding. Such pixels stay as they are if they reach the border along their row or column."),
        Optional<Filter>("clip_low", f => f.ClipLow, (f, v) => f with { ClipLow = v })
            .ForTheCall("The value up to which pixels are clipped. They do not count, and stay as they are."),
        Optional<Filter>("clip_high", f => f.ClipHigh, (f, v) => f with { ClipHigh = v })
            .ForTheCall("The value from which pixels are clipped. They do not count, and stay as they are."),
        Planes("first_plane", f => f.FirstPlane, (f, v) => f with { FirstPlane = v }).About("The first plane of a stack that the filter is for, counted from 0."),
        Planes("last_plane", f => f.LastPlane, (f, v) => f with { LastPlane = v }).About("The last plane of a stack that the filter is for, counted from 0."),
        Optional<Filter>("growth", f => f.Growth, (f, v) => f with { Growth = v }).From(1e-6, 1e6).Advanced()
            .About("Its strength in its last plane over that in its first."),
        Planes("of_planes", f => f.OfPlanes, (f, v) => f with { OfPlanes = v })
            .About("The depth of the stack that its planes refer to. In another stack, the filters for the most planes clean all.", "planes"),
        Optional<Filter>("blank_plane", f => f.BlankPlane, (f, v) => f with { BlankPlane = v }).From(0)
            .ForTheCall("The contrast up to which a plane recorded nothing. It stays as it is, and no other plane looks at it."),
        Optional<Filter>("coupling", f => f.Coupling, (f, v) => f with { Coupling = v }).From(0, 1).Advanced()
            .About("How much neighbouring planes say about the specimen. Only volumes use it."),
        Optional<Filter>("pooling", f => f.Pooling, (f, v) => f with { Pooling = v }).From(0, 1).Advanced()
            .About("The share of a plane's noise that is taken from its neighbours. Only volumes use it, and a Gabor has a depth instead."),
    ];

    /// <summary><see cref="OfStripes"/>, for a type that takes neither a fan nor bins.</summary>
    public static IEnumerable<Setting<Filter>> OnSingleLines(string type) => OfStripes.Select(setting => setting.Name switch
    {
        "fan" => setting with { Rule = new(fan => fan == 0, $"0 for {type}") },
        "bin" => setting with { Rule = new(bin => bin == 1, $"1 for {type}") },
        _ => setting,
    });

    public static Setting<Filter> Number<T>(string name, Func<T, double> get, Func<T, double, T> set)
        where T : Filter => Setting.Number<Filter>(name, f => get((T)f), (f, v) => set((T)f, v));

    public static Setting<Filter> Optional<T>(string name, Func<T, double?> get, Func<T, double?, T> set)
        where T : Filter => Setting.Optional<Filter>(name, f => get((T)f), (f, v) => set((T)f, v));

    public static Setting<Filter> Count<T>(string name, int auto, Func<T, int> get, Func<T, int, T> set)
        where T : Filter => Setting.Count<Filter>(name, auto, f => get((T)f), (f, v) => set((T)f, v!.Value));

    public static Setting<Filter> Switch<T>(string name, Func<T, bool> get, Func<T, bool, T> set)
        where T : Filter => Setting.Switch<Filter>(name, f => get((T)f), (f, v) => set((T)f, v));

    /// <summary>Finite, and within these bounds or on them.</summary>
    public static Setting<Filter> From(this Setting<Filter> setting, double least, double most = double.PositiveInfinity) => setting.Within(least, most) with
    {
        Rule = new(
            value => double.IsFinite(value) && value >= least && value <= most,
            double.IsFinite(most) ? Invariant($"from {least} to {most}") : Invariant($"a finite number, {least} or above")),
    };

    /// <summary>Finite, above 0, and no more than this.</summary>
    public static Setting<Filter> Positive(this Setting<Filter> setting, double most = double.PositiveInfinity) => setting.Within(0, most) with
    {
        Rule = new(
            value => double.IsFinite(value) && value > 0 && value <= most,
            double.IsFinite(most) ? Invariant($"above 0 and at most {most}") : "a finite number above 0"),
    };

    public static Setting<Filter> PositiveOrInfinite(this Setting<Filter> setting) => setting.Within(0) with { Rule = new(value => value > 0, "above 0") };

    /// <summary>Within its range, or 0 to turn it off.</summary>
    public static Setting<Filter> OrZero(this Setting<Filter> setting) =>
        setting with { Least = 0, Rule = new(value => value == 0 || setting.Rule!.Allows(value), $"{setting.Rule!.Text}, or 0") };

    /// <summary>Throws <see cref="ArgumentException"/> if a filter's value is out of range. The first sentence of the help says what it means.</summary>
    public static void Check(Setting<Filter> setting, Filter filter)
    {
        if (setting.GetNumber?.Invoke(filter) is not { } value || (setting.Rule?.Allows ?? double.IsFinite)(value) || ValueText.IsAuto(setting.GetText(filter)))
        {
            return;
        }

        string meaning = char.ToLowerInvariant(setting.Help[0]) + setting.Help[1..].Split(". ")[0].TrimEnd('.');
        Require.That(false, setting.Name, value, $"{setting.Rule?.Text ?? "a finite number"} ({meaning})");
    }

    private static Setting<Filter> Planes(string name, Func<Filter, int?> get, Func<Filter, int?, Filter> set) => Setting.Count(name, null, get, set).From(0).Advanced();

    private static Setting<Filter> ForTheCall(this Setting<Filter> setting, string help) => setting.About(help).Advanced().Shared();
}
