namespace Vsnr.Settings;

/// <summary>Reads the parameter files of VSNR GPU 2D, VSNR GPU 3D, VSNR_Macro_2D and VSNR_Macro_3D.</summary>
internal sealed class LegacyReader
{
    private static readonly string[] Types = ["gabor", "dirac"];

    private readonly Dictionary<LegacyKey, Line> general = [];
    private readonly List<Dictionary<LegacyKey, Line>> filters = [];

    // The plugins that know every key so far, and the line that last narrowed them down.
    private Plugins plugins = Plugins.All;
    private Line witness;

    /// <summary>The first line decides, unless its key is in neither format: then it is a slip, to be explained in the terms of the rest.</summary>
    public static bool Recognises(Document document)
    {
        string first = document.Lines.First().Key;
        return !SettingsReader.CanStart(first)
            && (LegacyKey.Find(first) is { Name: not "Angle" } || document.Lines.Any(line => LegacyKey.Find(line.Key) == LegacyKey.FilterType));
    }

    public static Options Read(Document document)
    {
        var reader = new LegacyReader();
        Line? header = document.PluginHeader;
        if (header is { } given)
        {
            reader.Narrow(given, given.Value == "2" ? Plugins.Planes : Plugins.Volumes);
        }

        foreach (Line line in document.Lines)
        {
            reader.Sort(line);
        }

        if (header is not null && !reader.Is(Plugins.Macro))
        {
            reader.plugins &= Plugins.Gpu;
        }

        if (reader.filters.Count == 0)
        {
            throw document.Lines.Last().Error("the file ends without a filter; it needs at least one Filter_Type line");
        }

        return reader.filters.Aggregate(reader.GeneralOptions(), reader.AddFilter);
    }

    // The message must show the key that is in the file, which the table does not know.
    private static Options Set(Line line, string name, Func<Options> set)
    {
        try
        {
            return set();
        }
        catch (ArgumentException error)
        {
            throw line.Error(Words.Same(line.Key, name) ? error.Message : $"{line.Key}, read as {name}: {error.Message}", error);
        }
    }

    private bool Is(Plugins kind) => (plugins & ~kind) == Plugins.None;

    private void Narrow(Line line, Plugins knownTo)
    {
        if ((plugins & knownTo) == Plugins.None)
        {
            throw line.Error($"{line.Key} and {witness.Key} (line {witness.Number}) belong to different plugins, which read their files differently; keep to one");
        }

        if (!Is(knownTo))
        {
            (plugins, witness) = (plugins & knownTo, line);
        }
    }

    private void Sort(Line line)
    {
        LegacyKey key = LegacyKey.Find(line.Key) ?? throw line.Error($"{Words.Quote(line.Key)} is not a key of the older VSNR plugins; "
            + Words.Suggest(line.Key, LegacyKey.All.Where(known => (known.KnownTo & plugins) != Plugins.None).Select(known => known.Name)));
        line = line with { Key = key.Name };
        Narrow(line, key.KnownTo);
        if (key == LegacyKey.FilterType)
        {
            filters.Add(filters.Count < Limits.Filters ? [] : throw line.Error($"there are too many filters; the most is {Limits.Filters}"));
        }

        Dictionary<LegacyKey, Line> section = LegacyKey.OfFile.Contains(key)
            ? general
            : filters.LastOrDefault() ?? throw line.Error($"{key.Name} belongs to a filter; put a Filter_Type line above it");
        if (!section.TryAdd(key, line))
        {
            throw line.Repeats(section[key]);
        }
    }

    // With only Dirac filters, the keys may fit several plugins. What they leave open keeps its default.
    private Options GeneralOptions()
    {
        var options = new Options { Boundary = Boundary.Periodic, Volume = Is(Plugins.Volumes), Offset = Is(Plugins.Gpu) ? 1 : 0 };
        foreach (LegacyKey key in LegacyKey.OfFile.Where(general.ContainsKey))
        {
            Line line = general[key];

            // H1 took no iterations, so its files may ask for none.
            bool unused = key == LegacyKey.Iterations && options.Model == Model.H1 && line.Value is "0" or "0.0" or "0,0";
            if (key == LegacyKey.GpuBlocks)
            {
                line.Blame(() => ValueText.IsAuto(line.Value) ? 0 : ValueText.Whole(key.Name, ValueText.Number(key.Name, line.Value)));
            }
            else if (!unused)
            {
                options = Set(line, key.Meaning, () => OptionTable.SetText(options, OptionTable.General, key.Meaning, line.Value));
            }
        }

        // The plugins leave the logarithm's mean as it is, not the image's.
        return options with { AutoMultiplicative = false, KeepMean = !options.Multiplicative };
    }

    private Options AddFilter(Options options, Dictionary<LegacyKey, Line> lines)
    {
        Line start = lines[LegacyKey.FilterType];
        options = start.Blame(() => OptionTable.AddFilter(options, Types[ValueText.Choice("the filter's type", start.Value, Types)]));
        int index = options.Filters!.Count - 1;
        bool gabor = options.Filters[index] is Gabor;
        foreach ((LegacyKey key, Line line) in lines.Where(entry => entry.Key != LegacyKey.FilterType).OrderBy(entry => entry.Value.Number))
        {
            if (!gabor && key != LegacyKey.NoiseLevel)
            {
                throw line.Error($"{key.Name} is given for a Dirac filter, which has only a Noise_Level");
            }

            // VSNR_Macro_3D's envelope is exp(-(x/σ)²). Adding 0 turns -0 into 0.
            double number = line.Blame(() => ValueText.Number(key.Name, line.Value));
            double value = (number > 0 && key.IsSigma && Is(Plugins.Macro3D) ? number / Math.Sqrt(2) : number * key.Factor) + 0;
            string name = key == LegacyKey.NoiseLevel && options.Model == Model.H1 ? "fraction" : key.Meaning;
            options = Set(line, name, () => OptionTable.SetNumber(options, index, name, value));
        }

        LegacyKey[] keys = gabor ? [LegacyKey.NoiseLevel, .. LegacyKey.OfGabor.Where(key => Is(key.KnownTo))] : [LegacyKey.NoiseLevel];
        if (gabor && !int.IsPow2((int)plugins))
        {
            throw start.Error("this Gabor filter is incomplete; it needs its sigmas and its angle");
        }

        return Array.Find(keys, key => !lines.ContainsKey(key) && !MayBeLeftOut(key, options)) is { } missing
            ? throw start.Error($"this filter has no {missing.Name}")
            : options;
    }

    // The plugins gave a missing value that of the filter before, so 0 is certain only while those were 0.
    private static bool MayBeLeftOut(LegacyKey key, Options options) =>
        key.Meaning is "phase" or "frequency" or "tilt_x" or "tilt_y"
        && Enumerable.Range(0, options.Filters!.Count).All(i => options.Filters[i] is not Gabor || OptionTable.GetNumber(options, i, key.Meaning) == 0);
}
