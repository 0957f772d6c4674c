namespace Vsnr.Settings;

/// <summary>Reads the current format: general options anywhere, and after each "filter:" line that filter's parameters.</summary>
/// <remarks>A "channel:" line starts one channel's settings. What stands before the first holds for every channel.</remarks>
internal sealed class SettingsReader
{
    private static readonly string[] GeneralKeys = [SettingsFile.VersionKey, .. OptionTable.Names(new Options(), OptionTable.General)];

    private readonly Dictionary<string, Line> generalLines = [];
    private readonly Dictionary<string, Line> filterLines = [];
    private Options options = new();
    private Line filterStart;
    private KernelText? kernel;

    private int Current => (options.Filters?.Count ?? 0) - 1;

    public static bool CanStart(string key) => Words.Same(key, SettingsFile.FilterKey) || IsChannel(key) || IsGeneral(key);

    /// <summary>The options of each channel, or the one set of a file that names none.</summary>
    public static List<Options> Read(Document document)
    {
        List<SettingsReader> channels = [];
        SettingsReader common = new(), reader = common;
        foreach (Line line in document.Lines)
        {
            if (!IsChannel(line.Key))
            {
                reader.Read(line);
                continue;
            }

            int number = line.Blame(() => ValueText.Whole(line.Key, ValueText.Number(line.Key, line.Value)));
            if (number != channels.Count)
            {
                throw line.Error($"channel is {number}; it must be {channels.Count}, since channels are listed in order and counted from 0");
            }

            reader.EndFilter();
            channels.Add(reader = new SettingsReader { options = common.options });
        }

        reader.EndFilter();
        return [.. channels.DefaultIfEmpty(common).Select(each => each.options)];
    }

    private static bool IsChannel(string key) => Words.Same(key, SettingsFile.ChannelKey);

    private static bool IsGeneral(string key) => GeneralKeys.Any(known => Words.Same(key, known));

    private static int VersionIn(Line line)
    {
        int version = line.Blame(() => ValueText.Whole(SettingsFile.VersionKey, ValueText.Number(SettingsFile.VersionKey, line.Value)));
        if (version is < 1 or > SettingsFile.Version)
        {
            throw line.Error(version > SettingsFile.Version
                ? $"the file has format {version}, from a newer VSNR; this one reads formats up to {SettingsFile.Version}, so update it"
                : $"{SettingsFile.VersionKey} is {version}; it must be from 1 to {SettingsFile.Version}");
        }

        return version;
    }

    private static void RequireFirst(Dictionary<string, Line> seen, Line line)
    {
        if (!seen.TryAdd(Words.Fold(line.Key), line))
        {
            throw line.Repeats(seen[Words.Fold(line.Key)]);
        }
    }

    private void Read(Line line)
    {
        if (kernel is not null && Words.Same(line.Key, KernelText.RowKey))
        {
            line.Blame(() => kernel.Take(line));
        }
        else if (Words.Same(line.Key, SettingsFile.FilterKey))
        {
            EndFilter();
            StartFilter(line);
        }
        else if (filterStart == default || IsGeneral(line.Key))
        {
            ReadGeneral(line);
        }
        else
        {
            RequireFirst(filterLines, line);
            options = line.Blame(() => kernel?.Take(line) == true ? options : OptionTable.SetText(options, Current, line.Key, line.Value));
        }
    }

    private void ReadGeneral(Line line)
    {
        RequireFirst(generalLines, line);
        if (Words.Same(line.Key, SettingsFile.VersionKey))
        {
            // Format 1 knew no "auto": what it left out of these two meant false and 0.
            options = VersionIn(line) == 1 ? options with { AutoMultiplicative = false, AutoOffset = false } : options;
            return;
        }

        Options changed = line.Blame(() => OptionTable.SetText(options, OptionTable.General, line.Key, line.Value));
        options = filterStart == default || changed.Filters is not null
            ? changed
            : throw line.Error($"detect is true, but line {filterStart.Number} gives a filter; remove one or the other");
    }

    private void StartFilter(Line line)
    {
        if (options.Filters is null && generalLines.TryGetValue("detect", out Line detect))
        {
            throw line.Error($"a filter is given, but detect is true on line {detect.Number}; remove one or the other");
        }

        options = line.Blame(() => OptionTable.AddFilter(options, FilterTable.Named(SettingsFile.FilterKey, line.Value, withPixels: true)));
        kernel = options.Filters![Current].Kind.NeedsPixels ? new KernelText() : null;
        filterStart = line;
        filterLines.Clear();
    }

    private void EndFilter()
    {
        if (kernel is not null)
        {
            Filter[] filters = [.. options.Filters!];
            filters[^1] = filterStart.Blame(() => kernel.Build(filters[^1]));
            options = options with { Filters = filters };
        }
    }
}
