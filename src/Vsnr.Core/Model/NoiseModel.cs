namespace Vsnr;

/// <summary>The variable in which the noise is added: the pixel plus an offset, or the logarithm of that.</summary>
/// <param name="IsGain">Whether it is the logarithm.</param>
/// <param name="Offset">Added to every pixel first.</param>
/// <param name="Pedestal">Added under the logarithm alone. With one, pixels at or below the dark level count as if they were at it.</param>
/// <param name="HasDarkLevel">Whether the offset is minus a dark level, at and below which a gain changes nothing.</param>
internal readonly record struct Domain(bool IsGain, double Offset, double Pedestal = 0, bool HasDarkLevel = false)
{
    /// <summary>What the general options say, whatever the filters do.</summary>
    public static Domain Of(Options options) => new(options.Multiplicative, options.Offset);

    public static Domain GainAbove(double dark, double pedestal) => new(true, -dark, pedestal, true);
}

/// <summary>Which pixels recorded nothing of the noise. See the properties of <see cref="Filter"/> with these names.</summary>
internal readonly record struct Blanks(double? Padding, double? ClipLow, double? ClipHigh, double? Empty);

/// <summary>What all filters of a call share. Each value is that of the first filter that has it. The solvers get it from here alone.</summary>
internal readonly record struct NoiseModel(Domain Domain, Blanks Blanks, Mirror Mirror)
{
    public static NoiseModel Of(Options options)
    {
        IReadOnlyList<Filter> filters = options.Filters ?? [];
        double? First(Func<Filter, double?> value) => filters.Select(value).FirstOrDefault(given => given is not null);

        Domain domain = First(filter => filter.Dark) is { } dark
            ? Domain.GainAbove(options.AutoOffset ? dark : -options.Offset, First(filter => filter.Pedestal) ?? 0)
            : Domain.Of(options);
        Blanks blanks = new(First(filter => filter.Padding), First(filter => filter.ClipLow), First(filter => filter.ClipHigh), First(filter => filter.Empty));
        Mirror mirror = filters.Any(filter => filter.Kind.NeedsPixels) ? Mirror.None
            : filters.OfType<StripeFilter>().Select(stripes => stripes.Mirror).FirstOrDefault(given => given != Mirror.None);
        return new NoiseModel(domain, blanks, mirror);
    }

    /// <summary>A filter without the gain and the blanks that it carries for the whole call, and without its planes.</summary>
    public static Filter Strip(Filter filter) => filter.ForAllPlanes() with { Dark = null, Pedestal = null, Empty = null, Padding = null, ClipLow = null, ClipHigh = null };

    /// <summary>A filter with this model's gain and blanks, where it has none of its own.</summary>
    public Filter Stamp(Filter filter) => filter with
    {
        Dark = filter.Dark ?? (Domain.HasDarkLevel ? 0 - Domain.Offset : null),
        Pedestal = filter.Pedestal ?? (Domain.Pedestal > 0 ? Domain.Pedestal : null),
        Empty = filter.Empty ?? Blanks.Empty,
        Padding = filter.Padding ?? Blanks.Padding,
        ClipLow = filter.ClipLow ?? Blanks.ClipLow,
        ClipHigh = filter.ClipHigh ?? Blanks.ClipHigh,
    };
}

/// <summary>Views through a <see cref="Mirror"/>.</summary>
internal static class Mirroring
{
    public static Image Mirrored(this Image image, Mirror mirror) => image.Reversed(mirror is Mirror.X or Mirror.XY, mirror is Mirror.Y or Mirror.XY);
}
