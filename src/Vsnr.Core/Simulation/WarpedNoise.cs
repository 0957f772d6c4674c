using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Theory;

namespace Vsnr.Simulation;

/// <summary>Has a filter's kind draw its noise down the columns of the grid on which the solver would look for it, and resamples that to the image.</summary>
internal sealed class WarpedNoise : IDisposable
{
    private readonly Filter straight;
    private readonly Options options;
    private readonly Dictionary<Filter, NoiseMaker> makers = [];

    public WarpedNoise(Filter filter, Shape image, Options options, Team team)
    {
        (Warp? found, straight) = Geometry.Straighten(filter is StripeFilter stripes ? stripes with { Bin = 1 } : filter, image, Mirror.None);
        (Warp, Team) = (found!.WithoutOverlap(), team);
        this.options = options with { Boundary = Warp.IsClosed ? Boundary.Periodic : Boundary.Open };
        Grid = new FourierGrid(Warp.Straight, 0, [Warp.Loaded], options.MemoryLimit, team);
    }

    public Warp Warp { get; }

    public Team Team { get; }

    /// <summary>Its values have the straight shape, and are there to be drawn on.</summary>
    public FourierGrid Grid { get; }

    /// <summary>The noise of a stationary filter on the straight grid, with a root mean square of 1. It lasts until that filter's next.</summary>
    public RealGrid Convolved(Filter kernel, WhiteNoise white)
    {
        if (!makers.TryGetValue(kernel, out NoiseMaker? maker))
        {
            makers[kernel] = maker = new NoiseMaker(Warp.Straight, options with { Filters = [kernel] }, Team);
        }

        return maker.Make(white, 1, default).Parts[0];
    }

    /// <summary>Fills a grid of the image's shape. Its scale is arbitrary.</summary>
    public void Draw(WhiteNoise white, Problem clean, RealGrid target)
    {
        Warp.Restore(straight.Kind.Draw(straight, white, this), Grid.Extras[0], Team);
        Bands.Copy(Grid.Extras[0], Warp.Transposed, target, Team);
        straight.Kind.Modulate(straight, clean, target, Team);
    }

    public void Dispose()
    {
        foreach (NoiseMaker maker in makers.Values)
        {
            maker.Dispose();
        }

        Grid.Dispose();
    }
}
