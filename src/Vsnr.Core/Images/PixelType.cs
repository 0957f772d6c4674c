using System.Diagnostics.CodeAnalysis;

namespace Vsnr;

/// <summary>How one pixel is stored, in the machine's byte order. The numbers are those of the C interface.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "The members stand for exactly these types.")]
public enum PixelType
{
    /// <summary>An unsigned 8-bit integer.</summary>
    UInt8 = 1,

    /// <summary>A signed 8-bit integer.</summary>
    Int8 = 2,

    /// <summary>An unsigned 16-bit integer.</summary>
    UInt16 = 3,

    /// <summary>A signed 16-bit integer.</summary>
    Int16 = 4,

    /// <summary>An unsigned 32-bit integer.</summary>
    UInt32 = 5,

    /// <summary>A signed 32-bit integer.</summary>
    Int32 = 6,

    /// <summary>A 32-bit float.</summary>
    Float32 = 7,

    /// <summary>A 64-bit float.</summary>
    Float64 = 8,
}
