using System.Numerics;
using System.Runtime.InteropServices;

namespace Vsnr.Native;

/// <summary>The part of vsnr.h on status, version and what the library knows.</summary>
internal static unsafe class LibraryExports
{
    private static readonly byte[] VersionText = Pointers.Pinned(typeof(LibraryExports).Assembly.GetName().Version!.ToString(3));

    [UnmanagedCallersOnly(EntryPoint = "vsnr_version")]
    public static byte* Version() => Pointers.Into(VersionText);

    /// <summary>Named after the vectors that this engine was really compiled for, not after its file.</summary>
    [UnmanagedCallersOnly(EntryPoint = "vsnr_engine")]
    public static byte* Engine() => Pointers.Constant(Vector<float>.Count switch
    {
        16 => "avx512"u8,
        8 => "avx2"u8,
        _ => "baseline"u8,
    });

    [UnmanagedCallersOnly(EntryPoint = "vsnr_last_error")]
    public static byte* LastError() => Failure.Message;

    [UnmanagedCallersOnly(EntryPoint = "vsnr_describe")]
    public static Status Describe(nint* report)
    {
        try
        {
            Pointers.Cleared(report, "report") = HandleTable.Add(Description.Report());
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_palette")]
    public static Status JudgePalette(double* colours, int count, nint* report)
    {
        try
        {
            ref nint made = ref Pointers.Cleared(report, "report");
            Require.That(count is >= 1 and <= 65536, "the number of colours", count, "from 1 to 65536");
            made = HandleTable.Add(new ReportHandle(Palette.Of([.. new ReadOnlySpan<double>(Pointers.NotNull(colours, "colours"), 3 * count)])));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }
}
