using System.Numerics;
using System.Runtime.InteropServices;

namespace Vsnr.Native;

/// <summary>The part of vsnr.h on status and version.</summary>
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
}
