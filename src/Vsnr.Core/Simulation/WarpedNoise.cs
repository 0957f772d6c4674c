using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Theory;

namespace Vsnr.Simulation;

/// <summary>Draws a filter's noise down the columns of the grid on which the solver would look for it, and resamples it to the image.</summary>
internal sealed class WarpedNoise : IDisposable
{
    private readonly Warp warp;
    private readonly Filter straight;
    private readonly Team team;
    private readonly FourierGrid grid;

    // Makes a Gabor's noise, or a shadow's sources blurred across the stripes.
    private readonly NoiseMaker? stationary;

    public WarpedNoise(Filter filter, Shape image, Options options, Team team)
    {
        (Warp? found, straight) = Geometry.Straighten(filter is StripeFilter stripes ? stripes with { Bin = 1 } : filter, image, Mirror.None);
        (warp, this.team) = (found!, team);
        grid = new FourierGrid(warp.Straight, 0, [warp.Loaded], options.MemoryLimit, team);
        Gabor? kernel = straight is Shadow shadow ? new Gabor { Length = GaborPattern.Point, Width = shadow.Sharp ? GaborPattern.Point : shadow.Width, Depth = GaborPattern.Point } : straight as Gabor;
        try
        {
            stationary = kernel is null ? null : new(warp.Straight, options with { Filters = [kernel], Boundary = warp.IsClosed ? Boundary.Periodic : Boundary.Open }, team);
        }
        catch
        {
            grid.Dispose();
            throw;
        }
    }

    /// <summary>Fills a grid of the image's shape. Its scale is arbitrary.</summary>
    public void Draw(WhiteNoise white, Problem clean, RealGrid target)
    {
        RealGrid values = stationary?.Make(white, 1, clean).Parts[0] ?? grid.Values;
        switch (straight)
        {
            case Shadow shadow:
                Fade(values, grid.Values, Math.Exp(-1 / shadow.Length));
                values = grid.Values;
                break;
            case Lines lines:
                float[][] errors = [.. Enumerable.Range(0, warp.Straight.Depth).Select(z => LineErrors.Draw(lines, white.Branch(z), warp.Straight.Width))];
                grid.Fill(values, (z, _, row) => errors[z].CopyTo(row));
                break;
            case Pickup pickup:
                grid.Fill(values, (z, y, row) => Wave(white.Branch(z), y / pickup.Period, row));
                break;
        }

        warp.Restore(values, grid.Extras[0], team);
        Bands.Copy(grid.Extras[0], warp.Transposed, target, team);
        if (straight is Lines { Gain: true })
        {
            team.For(target.Shape.Depth, (z, _) => LineErrors.MultiplyByContrast(clean, z, target));
        }
    }

    public void Dispose()
    {
        stationary?.Dispose();
        grid.Dispose();
    }

    /// <summary>A row of waves of equal size, each column with a phase of its own.</summary>
    private static void Wave(WhiteNoise white, double cycles, Span<float> row)
    {
        WhiteNoise phases = white with { Distribution = NoiseDistribution.Bernoulli, Gamma = 1 };
        for (int x = 0; x < row.Length; x++)
        {
            row[x] = (float)double.CosPi(2 * cycles + phases[x]);
        }
    }

    /// <summary>c(s) = ρ c(s - 1) + λ(s). Round a circle each source ends after half a turn, so that no angle is special.</summary>
    private void Fade(RealGrid sources, RealGrid stripes, double fade)
    {
        (int width, int height, int depth) = warp.Straight;
        int span = warp.IsClosed ? height / 2 : 0;
        double last = Math.Pow(fade, span);
        team.For(depth, (z, _) =>
        {
            double[] sums = new double[width];
            for (int s = -span; s < height; s++)
            {
                int y = (s + height) % height;
                Span<float> starting = sources.Values(z, y), ending = sources.Values(z, (y + height - span) % height), row = stripes.Values(z, y);
                double ended = span > 0 && s >= 0 ? last : 0;
                for (int x = 0; x < width; x++)
                {
                    row[x] = (float)(sums[x] = fade * sums[x] + starting[x] - ended * ending[x]);
                }
            }
        });
    }
}
