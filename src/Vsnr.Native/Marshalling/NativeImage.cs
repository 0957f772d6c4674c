using System.Runtime.InteropServices;

namespace Vsnr.Native;

/// <summary>vsnr_image. Fields may only be added at the end, and every released size must stay accepted.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct NativeImage
{
    public readonly uint StructSize;
    public readonly PixelType Type;
    public readonly long Width;
    public readonly long Height;
    public readonly long Depth;
    public readonly nint Data;
    public readonly nint* Planes;
    public readonly long XStride;
    public readonly long YStride;
    public readonly long ZStride;
}
