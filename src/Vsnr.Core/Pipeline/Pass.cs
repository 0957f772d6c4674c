using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>Filters that are solved together, as the solver gets them. Passes run from the coarsest bin to the finest, each on what the others left.</summary>
/// <param name="Bin">The pixels along each side of a bin.</param>
/// <param name="Warp">What straightens the binned image first, if anything.</param>
/// <param name="Indices">The places of its filters among all.</param>
/// <param name="Options">Its filters in mirrored, binned and straightened pixels.</param>
/// <param name="AlphaScales">Each one's α here, over the α that was given.</param>
internal sealed record Pass(int Bin, Warp? Warp, int[] Indices, Options Options, double[] AlphaScales)
{
    // Planes that are this many pixels apart have no say in each other's total variation.
    private const double Apart = 1e30;

    /// <summary>Whether the paper's solver does it. Any other pass has one filter, with a solver of its own.</summary>
    public bool IsSpectral => Options.Filters![0].IsStationary;

    /// <summary>The passes of a problem. A filter that fills pixels has none.</summary>
    public static Pass[] Of(Options options, Shape shape)
    {
        Mirror mirror = NoiseModel.Of(options).Mirror;
        IReadOnlyList<Filter> filters = options.Filters!;
        bool frames = shape.Depth > 1 && !options.Volume;
        (Warp? Warp, Filter Filter)[] straight = [.. filters.Select(filter => Geometry.Straighten(filter, shape, mirror))];
        return [.. Enumerable.Range(0, filters.Count).Where(i => filters[i].Kind is { Fills: false, ComparesPlanes: false })
            .GroupBy(i => (Bin: Geometry.BinOf(filters[i]), straight[i].Warp, Alone: straight[i].Filter.IsStationary ? -1 : i))
            .OrderByDescending(group => group.Key.Bin).Select(group =>
        {
            ((int bin, Warp? warp, _), Spacing spacing) = (group.Key, options.Spacing);
            double[] scales = [.. group.Select(i => filters[i].Kind.SharesPlanes(filters[i]) ? SharedAlpha(filters[i].Prior, shape.Depth) : 1)];

            // Means of rows lower the photon noise by the root of their number, and slopes along the stripes count that much less.
            spacing = warp is null ? spacing : spacing with { X = Math.Min(spacing.X, spacing.Y), Y = Math.Min(spacing.X, spacing.Y) * Math.Sqrt(warp.Pool) };
            double least = Math.Min(spacing.X, spacing.Y), apart = frames ? Apart * least
                : group.Min(i => filters[i].Coupling) is { } coupling ? Math.Max(spacing.Z, least / Math.Max(coupling, 1 / Apart)) : spacing.Z / bin;
            return new Pass(bin, warp, [.. group], options with
            {
                Volume = options.Volume || frames,
                Tolerance = group.Min(i => filters[i].Kind.Tolerance(filters[i], options.Tolerance)),
                Boundary = warp is null ? options.Boundary : warp.IsClosed ? Boundary.Periodic : Boundary.Open,
                Spacing = spacing with { Z = apart },
                Filters = [.. group.Select((i, k) => ForSolver(straight[i].Filter, frames, options.Volume) with
                {
                    Alpha = filters[i].Alpha * scales[k],
                    Coupling = options.Volume ? filters[i].Coupling : null,
                    Pooling = options.Volume ? filters[i].Pooling : null,
                })],
            }, scales);
        })];
    }

    /// <summary>
    /// The α of a kernel that is constant through so many planes, over a shared filter's. With a factor of n the planes would
    /// count as n independent looks at the stripes, and with n² as one look. Their scenes lie between the two.
    /// </summary>
    public static double SharedAlpha(Prior prior, double planes) => Math.Pow(planes, prior switch { Prior.L2 => 1.5, Prior.L1 => 1, _ => -1 });

    private static Filter ForSolver(Filter straight, bool frames, bool volume) => NoiseModel.Strip(straight.Kind.ThroughPlanes(straight, frames, volume));
}
