namespace Vsnr.Native;

/// <summary>vsnr_options: immutable options that each change replaces whole, so a refused one changes nothing.</summary>
internal sealed unsafe class OptionsHandle(Options options) : IHandle
{
    private byte[] lent = [];

    public static string Kind => "options";

    public Options Options { get; set; } = options;

    public int FilterCount => Options.Filters?.Count ?? 0;

    /// <summary>The address of a copy of <paramref name="text"/>, which lasts until the next one.</summary>
    public nint Lend(string text)
    {
        lent = Pointers.Pinned(text);
        return (nint)Pointers.Into(lent);
    }
}
