using System.Runtime.InteropServices;

namespace Vsnr.Native;

/// <summary>The part of vsnr.h on settings files that hold several channels.</summary>
internal static unsafe class SettingsExports
{
    [UnmanagedCallersOnly(EntryPoint = "vsnr_settings_parse")]
    public static Status Parse(byte* bytes, long size, nint* report)
    {
        try
        {
            ref nint made = ref Pointers.Cleared(report, "report");
            IReadOnlyList<Options> channels = SettingsFile.ParseChannels(FileOf(bytes, size));
            made = HandleTable.Add(new ReportHandle().With("channels", channels.Select(options => new ReportHandle(options))));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_settings_format")]
    public static Status Format(nint* channels, int count, nint* report)
    {
        try
        {
            ref nint made = ref Pointers.Cleared(report, "report");
            Require.That(count >= 1, "the number of channels", count, "at least 1");
            nint[] handles = new ReadOnlySpan<nint>(Pointers.NotNull(channels, "channels"), count).ToArray();
            string text = SettingsFile.FormatChannels([.. handles.Select(handle => HandleTable.Get<OptionsHandle>(handle).Options)]);
            made = HandleTable.Add(new ReportHandle().With("text", text));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    public static ReadOnlySpan<byte> FileOf(byte* bytes, long size)
    {
        Require.That(size is >= 0 and <= Limits.SettingsBytes, "the size of the settings file", size, $"from 0 to {Limits.SettingsBytes} bytes");
        return size == 0 ? [] : new(Pointers.NotNull(bytes, "bytes"), (int)size);
    }
}
