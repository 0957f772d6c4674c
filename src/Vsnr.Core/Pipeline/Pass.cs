namespace Vsnr.Pipeline;

/// <summary>The filters of one bin, as the solver gets them. Passes run from the coarsest bin to the finest, each on what the others left.</summary>
/// <param name="Bin">The pixels along each side of a bin.</param>
/// <param name="Indices">The places of its filters among all.</param>
/// <param name="Options">Its filters in binned, mirrored pixels.</param>
/// <param name="AlphaScales">Each one's α here, over the α that was given.</param>
internal sealed record Pass(int Bin, int[] Indices, Options Options, double[] AlphaScales)
{
    // Planes that are this many pixels apart have no say in each other's total variation.
    private const double Apart = 1e30;

    /// <summary>The passes of a problem with so many planes.</summary>
    public static Pass[] Of(Options options, int depth)
    {
        Mirror mirror = NoiseModel.Of(options).Mirror;
        IReadOnlyList<Filter> filters = options.Filters!;
        bool frames = depth > 1 && !options.Volume;
        return [.. Enumerable.Range(0, filters.Count).GroupBy(i => (filters[i] as Gabor)?.Bin ?? 1).OrderByDescending(group => group.Key).Select(group =>
        {
            (int bin, Spacing spacing) = (group.Key, options.Spacing);
            double[] scales = [.. group.Select(i => filters[i] is Gabor { Shared: true } ? SharedAlpha(filters[i].Prior, depth) : 1)];
            return new Pass(bin, [.. group], options with
            {
                Volume = options.Volume || frames,
                Spacing = spacing with { Z = frames ? Apart * Math.Min(spacing.X, spacing.Y) : spacing.Z / bin },
                Filters = [.. group.Select((i, k) => ForSolver(filters[i], mirror, frames, options.Volume) with { Alpha = filters[i].Alpha * scales[k] })],
            }, scales);
        })];
    }

    /// <summary>
    /// The α of a kernel that is constant through so many planes, over a shared filter's. With a factor of n the planes would
    /// count as n independent looks at the stripes, and with n² as one look. Their scenes lie between the two.
    /// </summary>
    public static double SharedAlpha(Prior prior, int planes) => Math.Pow(planes, prior switch { Prior.L2 => 1.5, Prior.L1 => 1, _ => -1 });

    private static Filter ForSolver(Filter filter, Mirror mirror, bool frames, bool volume)
    {
        if (filter is not Gabor gabor)
        {
            Require.That(volume || filter is not Kernel { Shape.Depth: > 1 }, "the kernel's depth", (filter as Kernel)?.Shape.Depth ?? 1,
                "1, unless the image is a volume; set volume, or pass one plane");
            return filter;
        }

        gabor = gabor.Mirrored(mirror) with { Length = gabor.Length / gabor.Bin, Width = gabor.Width / gabor.Bin };
        return gabor.Shared ? gabor with { Depth = double.PositiveInfinity, TiltX = 0, TiltY = 0 }
            : frames ? gabor with { Depth = Filters.GaborPattern.Point, TiltX = 0, TiltY = 0 } : gabor;
    }
}
