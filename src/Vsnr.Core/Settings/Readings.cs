namespace Vsnr.Settings;

/// <summary>What hosts may ask of options and filters, so that they repeat no rule. These are read by name, but never set or saved.</summary>
internal static class Readings
{
    public static readonly Setting<Options>[] OfOptions =
    [
        new("names", _ => Settable(GeneralOptions.All)),
        Setting.ReadOnly<Options>("needs_detection", options => options.NeedsDetection ? 1 : 0),
        Setting.ReadOnly<Options>("joins_planes", options => options.JoinsPlanes ? 1 : 0),
        Setting.ReadOnly<Options>("reach", options => options.Reach),
    ];

    public static readonly Setting<Filter>[] OfFilter =
    [
        new("names", filter => Settable(filter.Kind.Settings)),
        new("kind", filter => filter.Kind.Name),
        new("filter_text", filter => filter.Kind.SentenceWithPlanes(filter)),
        Setting.ReadOnly<Filter>("more", filter => filter.Alpha is null || filter.Prior == Prior.LInf ? 1 : -1),
        Setting.ReadOnly<Filter>("reach_x", filter => filter.Kind.Margin(filter, towards: 0)),
        Setting.ReadOnly<Filter>("reach_y", filter => filter.Kind.Margin(filter, towards: 90)),
    ];

    private static string Settable<T>(Setting<T>[] settings) => string.Join(' ', settings.Where(setting => setting.SetText is not null).Select(setting => setting.Name));
}
