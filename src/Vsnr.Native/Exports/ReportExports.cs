using System.Runtime.InteropServices;

namespace Vsnr.Native;

/// <summary>The part of vsnr.h on reports.</summary>
internal static unsafe class ReportExports
{
    [UnmanagedCallersOnly(EntryPoint = "vsnr_report_free")]
    public static Status Free(nint report)
    {
        try
        {
            HandleTable.Remove<ReportHandle>(report);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_report_number")]
    public static Status Number(nint report, byte* name, double* value)
    {
        try
        {
            ReportHandle handle = HandleTable.Get<ReportHandle>(report);
            Pointers.Required(value, "value") = handle.Number(Pointers.Text(name, "name"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_report_text")]
    public static Status Text(nint report, byte* name, nint* value)
    {
        try
        {
            ReportHandle handle = HandleTable.Get<ReportHandle>(report);
            Pointers.Required(value, "value") = (nint)Pointers.Into(handle.Text(Pointers.Text(name, "name")));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_report_series")]
    public static Status Series(nint report, byte* name, nint* values, long* count)
    {
        try
        {
            double[] series = HandleTable.Get<ReportHandle>(report).Series(Pointers.Text(name, "name"));
            Pointers.Required(values, "values") = (nint)Pointers.Into(series);
            Pointers.Required(count, "count") = series.Length;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_report_options")]
    public static Status Options(nint report, nint* options)
    {
        try
        {
            Pointers.Cleared(options, "options") = HandleTable.Add(new OptionsHandle(HandleTable.Get<ReportHandle>(report).Options));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_report_count")]
    public static Status Count(nint report, byte* name, long* count)
    {
        try
        {
            ReportHandle handle = HandleTable.Get<ReportHandle>(report);
            Pointers.Required(count, "count") = handle.List(Pointers.Text(name, "name")).Length;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_report_item")]
    public static Status Item(nint report, byte* name, long index, nint* item)
    {
        try
        {
            ref nint made = ref Pointers.Cleared(item, "item");
            ReportHandle[] items = HandleTable.Get<ReportHandle>(report).List(Pointers.Text(name, "name"));
            Require.That(index >= 0 && index < items.Length, "the item's index", index, $"0 or above, and below the list's count of {items.Length}");
            made = HandleTable.Add(items[index]);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }
}
