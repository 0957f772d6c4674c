namespace Vsnr;

/// <summary>The largest inputs that the library accepts. Past them it refuses at once.</summary>
public static class Limits
{
    /// <summary>The most pixels along one axis of an image or a kernel.</summary>
    public const int Side = 1 << 20;

    /// <summary>The most filters in one set of options.</summary>
    public const int Filters = 64;

    /// <summary>The most pixels along each side of a bin.</summary>
    public const int Bin = 256;

    /// <summary>The most degrees by which a fan turns to either side.</summary>
    public const int Fan = 45;

    /// <summary>The most planes on each side that a filter looks at.</summary>
    public const int Reach = 12;

    /// <summary>The most threads in one call.</summary>
    public const int Threads = 1024;

    /// <summary>The most bytes in a settings file.</summary>
    public const int SettingsBytes = 64 << 20;
}
