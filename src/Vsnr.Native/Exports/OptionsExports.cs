using System.Runtime.InteropServices;
using Vsnr.Settings;

namespace Vsnr.Native;

/// <summary>The part of vsnr.h on options and filters.</summary>
internal static unsafe class OptionsExports
{
    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_create")]
    public static Status Create(nint* options)
    {
        try
        {
            Pointers.Cleared(options, "options") = HandleTable.Add(new OptionsHandle(new Options()));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_free")]
    public static Status Free(nint options)
    {
        try
        {
            HandleTable.Remove<OptionsHandle>(options);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_set_number")]
    public static Status SetNumber(nint options, int filter, byte* name, double value)
    {
        try
        {
            OptionsHandle handle = HandleTable.Get<OptionsHandle>(options);
            handle.Options = OptionTable.SetNumber(handle.Options, filter, Pointers.Text(name, "name"), value);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_set_text")]
    public static Status SetText(nint options, int filter, byte* name, byte* value)
    {
        try
        {
            OptionsHandle handle = HandleTable.Get<OptionsHandle>(options);
            handle.Options = OptionTable.SetText(handle.Options, filter, Pointers.Text(name, "name"), Pointers.Text(value, "value"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_get_number")]
    public static Status GetNumber(nint options, int filter, byte* name, double* value)
    {
        try
        {
            OptionsHandle handle = HandleTable.Get<OptionsHandle>(options);
            Pointers.Required(value, "value") = OptionTable.GetNumber(handle.Options, filter, Pointers.Text(name, "name"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_get_text")]
    public static Status GetText(nint options, int filter, byte* name, nint* value)
    {
        try
        {
            OptionsHandle handle = HandleTable.Get<OptionsHandle>(options);
            Pointers.Required(value, "value") = handle.Lend(OptionTable.GetText(handle.Options, filter, Pointers.Text(name, "name")));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_add_filter")]
    public static Status AddFilter(nint options, byte* type, int* filter)
    {
        try
        {
            OptionsHandle handle = HandleTable.Get<OptionsHandle>(options);
            handle.Options = OptionTable.AddFilter(handle.Options, Pointers.Text(type, "type"));
            Pointers.SetIfWanted(filter, handle.FilterCount - 1);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_add_kernel")]
    public static Status AddKernel(nint options, NativeImage* kernel, int* filter)
    {
        try
        {
            OptionsHandle handle = HandleTable.Get<OptionsHandle>(options);
            handle.Options = OptionTable.AddFilter(handle.Options, new Kernel(new CallImages().Input(kernel, "kernel")));
            Pointers.SetIfWanted(filter, handle.FilterCount - 1);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_filter_count")]
    public static Status FilterCount(nint options, int* count)
    {
        try
        {
            OptionsHandle handle = HandleTable.Get<OptionsHandle>(options);
            Pointers.Required(count, "count") = handle.FilterCount;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_get_kernel")]
    public static Status GetKernel(nint options, int filter, NativeImage* kernel)
    {
        try
        {
            Kernel source = OptionTable.FilterAt(HandleTable.Get<OptionsHandle>(options).Options, filter) as Kernel
                ?? throw new ArgumentException($"filter {filter} is not a kernel");
            Copy(source, new CallImages().Output(kernel, "kernel"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_parse")]
    public static Status Parse(byte* bytes, long size, nint* options)
    {
        try
        {
            ref nint made = ref Pointers.Cleared(options, "options");
            made = HandleTable.Add(new OptionsHandle(SettingsFile.Parse(SettingsExports.FileOf(bytes, size))));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_options_format")]
    public static Status Format(nint options, nint* text)
    {
        try
        {
            OptionsHandle handle = HandleTable.Get<OptionsHandle>(options);
            Pointers.Required(text, "text") = handle.Lend(SettingsFile.Format(handle.Options));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    private static void Copy(Kernel source, Image destination)
    {
        Shape shape = source.Shape;
        if (destination.Shape != shape)
        {
            throw new ArgumentException($"the image for the kernel is {destination.Shape}; it must be {shape}");
        }

        for (int row = 0; row < shape.Rows; row++)
        {
            destination.WriteRow(row / shape.Height, row % shape.Height, source.Values.Slice(row * shape.Width, shape.Width));
        }
    }
}
