namespace Vsnr.Native;

/// <summary>vsnr_status. These numbers never change; 5, no engine, comes from the loader.</summary>
internal enum Status
{
    Ok = 0,
    InvalidArgument = 1,
    InvalidHandle = 2,
    OutOfMemory = 3,
    Cancelled = 4,
    InternalError = 6,
}
