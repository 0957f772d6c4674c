namespace Vsnr.Settings;

/// <summary>The table of kinds as settings files and the C interface see it: by type.</summary>
internal static class FilterTable
{
    /// <summary>The values of every type.</summary>
    public static Setting<Filter>[] All => [.. KindTable.All.SelectMany(kind => kind.Settings)];

    /// <summary>A filter of a type, with default values. "kernel" is a choice only if its pixels can follow.</summary>
    public static Filter Named(string key, string type, bool withPixels)
    {
        Kind[] types = [.. KindTable.All.DistinctBy(kind => kind.Type).Where(kind => withPixels || !kind.NeedsPixels)];
        return types[ValueText.Choice(key, type, [.. types.Select(kind => kind.Type)])].Usual;
    }

    public static string TypeOf(Filter filter) => filter.Kind.Type;

    public static Setting<Filter>[] SettingsOf(Filter filter) => filter.Kind.Settings;
}
