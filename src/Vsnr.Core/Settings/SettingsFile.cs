using System.Text;
using Vsnr.Settings;

namespace Vsnr;

/// <summary>Reads and writes settings files, and reads the parameter files of the older VSNR plugins.</summary>
public static class SettingsFile
{
    /// <summary>The key of the line that gives the format's version.</summary>
    internal const string VersionKey = "vsnr_settings";

    /// <summary>The key that starts a filter.</summary>
    internal const string FilterKey = "filter";

    /// <summary>The key that starts a channel's settings.</summary>
    internal const string ChannelKey = "channel";

    internal const int Version = 4;

    // A file is often used on another computer, so these are written only where the caller set them.
    private static readonly string[] AboutTheMachine = ["threads", "memory_limit", "slab_depth", "slab_overlap"];

    /// <summary>Reads a file's bytes, in UTF-8, UTF-16, UTF-32 or a code page.</summary>
    /// <exception cref="ArgumentException">The file cannot be understood; the message gives the line.</exception>
    public static Options Parse(ReadOnlySpan<byte> bytes) => Only(ParseChannels(bytes));

    /// <summary>Reads a file's text.</summary>
    /// <exception cref="ArgumentException">The text cannot be understood; the message gives the line.</exception>
    public static Options Parse(string text) => Only(ParseChannels(text));

    /// <summary>Reads the options of each channel from a file's bytes. A single one serves any number of channels.</summary>
    /// <exception cref="ArgumentException">The file cannot be understood; the message gives the line.</exception>
    public static IReadOnlyList<Options> ParseChannels(ReadOnlySpan<byte> bytes)
    {
        RequireWithinLimit(bytes.Length);
        return ParseChannels(TextDecoder.Decode(bytes));
    }

    /// <summary>Reads the options of each channel from a file's text. A single one serves any number of channels.</summary>
    /// <exception cref="ArgumentException">The text cannot be understood; the message gives the line.</exception>
    public static IReadOnlyList<Options> ParseChannels(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        RequireWithinLimit(text.Length);
        var document = new Document(text);
        if (!document.Lines.Any())
        {
            throw new ArgumentException("the settings file is empty; it needs at least one \"name: value\" line");
        }

        return LegacyReader.Recognises(document) ? [LegacyReader.Read(document)] : SettingsReader.Read(document);
    }

    /// <summary>The text of a settings file, from which <see cref="Parse(string)"/> gives the same options exactly.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the kernels are too large for a file.</exception>
    public static string Format(Options options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return FormatChannels([options]);
    }

    /// <summary>The text of a settings file, from which <see cref="ParseChannels(string)"/> gives the same options exactly.</summary>
    /// <exception cref="ArgumentException">There is no channel, an option is out of range, or the kernels are too large for a file.</exception>
    public static string FormatChannels(IReadOnlyList<Options> channels)
    {
        ArgumentNullException.ThrowIfNull(channels);
        Require.That(channels.Count > 0, "the number of channels", channels.Count, "at least 1");
        var text = new StringBuilder();
        Write(text, VersionKey, ValueText.Format(Version));
        for (int channel = 0; channel < channels.Count; channel++)
        {
            if (channels.Count > 1)
            {
                Write(text.Append('\n'), ChannelKey, ValueText.Format(channel));
            }

            WriteOptions(text, channels[channel]);
        }

        return text.Length <= Limits.SettingsBytes ? text.ToString() : throw KernelText.TooLarge();
    }

    internal static void Write(StringBuilder text, string name, string value) => text.Append(name).Append(": ").Append(value).Append('\n');

    private static Options Only(IReadOnlyList<Options> channels) => channels.Count == 1 ? channels[0] : throw new ArgumentException(
        $"the file has settings for each of {channels.Count} channels, and only one set can be used here; keep one channel's lines");

    private static void WriteOptions(StringBuilder text, Options options)
    {
        options.Validate();
        foreach (string name in OptionTable.Names(options, OptionTable.General))
        {
            string value = OptionTable.GetText(options, OptionTable.General, name);
            bool implied = name == "detect"
                ? options.Filters is { Count: > 0 }
                : AboutTheMachine.Contains(name) && value == OptionTable.GetText(new Options(), OptionTable.General, name);
            if (!implied)
            {
                Write(text, name, value);
            }
        }

        for (int filter = 0; filter < (options.Filters?.Count ?? 0); filter++)
        {
            WriteFilter(text.Append('\n'), options, filter);
        }
    }

    private static void WriteFilter(StringBuilder text, Options options, int filter)
    {
        Write(text, FilterKey, OptionTable.GetText(options, filter, "type"));
        foreach (string name in OptionTable.Names(options, filter).Where(name => name != "type"))
        {
            string value = OptionTable.GetText(options, filter, name);
            if (value != ValueText.Auto)
            {
                Write(text, name, value);
            }
        }

        if (options.Filters![filter] is Kernel kernel)
        {
            KernelText.Write(text, kernel);
        }
    }

    private static void RequireWithinLimit(int size) => Require.That(
        size <= Limits.SettingsBytes, "the settings file's size in bytes", size, $"at most {Limits.SettingsBytes}; check that it is the right file, or crop its kernels");
}
