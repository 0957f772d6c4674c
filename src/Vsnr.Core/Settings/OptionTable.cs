namespace Vsnr.Settings;

/// <summary>
/// Reads and sets values by the names that settings files and the C interface use. Each setter returns checked
/// options, or throws <see cref="ArgumentException"/>.
/// </summary>
internal static class OptionTable
{
    /// <summary>The filter index that stands for the options outside every filter.</summary>
    public const int General = -1;

    private static readonly Setting<Options>[] OfOptions = GeneralOptions.All;

    public static Options SetText(Options options, int filter, string name, string value) => filter == General
        ? Checked(SetText(Find(name), options, value))
        : Replace(options, filter, old => SetText(Find(old, name), old, value));

    public static Options SetNumber(Options options, int filter, string name, double value) => filter == General
        ? Checked(SetNumber(Find(name), options, value))
        : Replace(options, filter, old => SetNumber(Find(old, name), old, value));

    public static string GetText(Options options, int filter, string name) => filter == General
        ? Readable(name).GetText(options)
        : Readable(FilterAt(options, filter), name).GetText(FilterAt(options, filter));

    /// <summary>NaN for a value that is not set.</summary>
    public static double GetNumber(Options options, int filter, string name) => filter == General
        ? GetNumber(Readable(name), options)
        : GetNumber(Readable(FilterAt(options, filter), name), FilterAt(options, filter));

    /// <summary>Appends a filter with default values, of any type but "kernel".</summary>
    public static Options AddFilter(Options options, string type) => AddFilter(options, FilterTable.Named("the filter's type", type, withPixels: false));

    public static Options AddFilter(Options options, Filter filter) => Checked(options with { Filters = [.. options.Filters ?? [], filter] });

    /// <summary>The names that the general options or one filter have, in the order of a settings file.</summary>
    public static IEnumerable<string> Names(Options options, int filter) => filter == General
        ? OfOptions.Select(setting => setting.Name)
        : FilterTable.SettingsOf(FilterAt(options, filter)).Select(setting => setting.Name);

    public static Filter FilterAt(Options options, int filter)
    {
        int count = options.Filters?.Count ?? 0;
        Require.That(filter >= 0 && filter < count, "the filter's index", filter, count == 0 ? "that of a filter, and there is none yet" : $"from 0 to {count - 1}");
        return options.Filters![filter];
    }

    private static Setting<Options> Readable(string name) => Array.Find(Readings.OfOptions, reading => reading.Name == name) ?? Find(name);

    private static Setting<Filter> Readable(Filter filter, string name) => Array.Find(Readings.OfFilter, reading => reading.Name == name) ?? Find(filter, name);

    private static Setting<Options> Find(string name) => Lookup(OfOptions, name) ?? Lookup(GeneralOptions.OfCall, name) ?? throw new ArgumentException(
        Lookup(FilterTable.All, name) is { } misplaced
            ? $"{misplaced.Name} belongs to a filter; start a filter first, then give it there"
            : $"{Words.Quote(name)} is not an option; {Words.Suggest(name, OfOptions.Select(setting => setting.Name))}");

    private static Setting<Filter> Find(Filter filter, string name) => Lookup(FilterTable.SettingsOf(filter), name) ?? throw new ArgumentException(
        Lookup(OfOptions, name) is { } misplaced
            ? $"{misplaced.Name} is a general option, not a filter's"
            : $"{Words.Quote(name)} is not a parameter of a {FilterTable.TypeOf(filter)} filter; "
                + Words.Suggest(name, FilterTable.SettingsOf(filter).Where(setting => setting.SetText is not null).Select(setting => setting.Name)));

    private static Setting<T>? Lookup<T>(Setting<T>[] settings, string name) =>
        Array.Find(settings, setting => setting.Name == name) ?? Array.Find(settings, setting => Words.Same(name, setting.Name));

    private static T SetText<T>(Setting<T> setting, T owner, string value) =>
        setting.SetText is { } set ? set(owner, value) : throw new ArgumentException($"{setting.Name} is read only; it is fixed when the filter is added");

    // A word or a read-only value refuses a number's text with the right message.
    private static T SetNumber<T>(Setting<T> setting, T owner, double value) => setting.SetNumber is { } set && !double.IsNaN(value)
        ? set(owner, value)
        : SetText(setting, owner, ValueText.Format(value));

    private static double GetNumber<T>(Setting<T> setting, T owner) =>
        setting.GetNumber is { } get ? get(owner) : throw new ArgumentException($"{setting.Name} is a word, not a number; read it as text");

    private static Options Replace(Options options, int filter, Func<Filter, Filter> change)
    {
        Filter changed = change(FilterAt(options, filter));
        changed.Validate();
        return options with { Filters = [.. options.Filters!.Select((old, i) => i == filter ? changed : old)] };
    }

    private static Options Checked(Options options)
    {
        options.Validate();
        return options;
    }
}
