using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Pipeline;
using Vsnr.Signal;
using Vsnr.Theory;

namespace Vsnr.Simulation;

/// <summary>Makes the noise of each filter, ψ_i * λ_i if it is stationary, for one plane or volume after another.</summary>
internal sealed class NoiseMaker : IDisposable
{
    // Noise this many of the kernel's standard deviations apart has a correlation of 0.002.
    private const double Unrelated = 5;

    // Padding may always take this many pixels, or this many times the image's. Longer kernels are cut.
    private const long FreePixels = 1 << 24;
    private const int FreeFactor = 8;

    private readonly Shape shape;
    private readonly IReadOnlyList<Filter> filters;
    private readonly WholeLines?[] lines;
    private readonly WarpedNoise?[] warped;
    private readonly FourierGrid grid;

    public NoiseMaker(Shape shape, Options options, Team team)
    {
        this.shape = shape;
        filters = [.. options.Filters!.Select(filter => (filter as StripeFilter)?.Unpooled() ?? filter)];
        lines = [.. filters.Select(filter => filter.Kind.WholeLinesOf(filter, shape, options))];
        warped = new WarpedNoise?[filters.Count];
        int[] convolved = [.. Enumerable.Range(0, filters.Count).Where(IsConvolved)];
        Shape size = options.Boundary == Boundary.Periodic || convolved.Length == 0 ? shape : Padded(shape, [.. convolved.Select(i => filters[i])], options.Volume);

        // Spectrum 0 is for the white noise, and spectrum i + 1 for filter i.
        grid = new FourierGrid(size, convolved.Length == 0 ? 0 : convolved[^1] + 2, Enumerable.Repeat(shape, filters.Count), options.MemoryLimit, team);
        try
        {
            foreach (int i in convolved)
            {
                grid.Sample(Pattern.Of(filters[i], options.Volume));
                Scale(grid.Values, grid.Energy(grid.Values, size) is > 0 and var energy ? 1 / Math.Sqrt(energy) / size.Count : throw FilterNorms.Vanishes(shape));
                grid.Forward(i + 1);
            }

            for (int i = 0; i < warped.Length; i++)
            {
                warped[i] = filters[i].IsStationary || filters[i].Kind.Fills ? null : new WarpedNoise(filters[i], shape, options, team);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Parts of equal root mean square whose sum has that of <paramref name="sigma"/>. They last until the next call.</summary>
    public NoiseField Make(WhiteNoise white, double sigma, Problem clean)
    {
        RealGrid[] parts = grid.Extras;
        for (int i = 0; i < parts.Length; i++)
        {
            Draw(i, white.Branch(i), clean);
            Scale(parts[i], grid.Energy(parts[i], shape) is > 0 and var energy ? Math.Sqrt(shape.Count / energy) : 0);
        }

        grid.Fill(grid.Values, (z, y, row) =>
        {
            row.Clear();
            for (int i = 0; i < parts.Length && z < shape.Depth && y < shape.Height; i++)
            {
                Span<float> part = parts[i].Values(z, y);
                for (int x = 0; x < part.Length; x++)
                {
                    row[x] += part[x];
                }
            }
        });
        return new NoiseField(parts, false, grid.Energy(grid.Values, shape) is > 0 and var total ? sigma * Math.Sqrt(shape.Count / total) : 0, null);
    }

    public void Dispose()
    {
        Array.ForEach(warped, noise => noise?.Dispose());
        grid.Dispose();
    }

    /// <summary>A grid on which the image's opposite edges are too far apart to share any noise.</summary>
    private static Shape Padded(Shape image, Filter[] filters, bool volume)
    {
        static double Gap(Pattern pattern, int axis) =>
            pattern.Size is { } size ? size[axis] - 1 : pattern.Bandwidth(axis) > 0 ? Math.Round(Unrelated * pattern.Reach(axis)) : 0;
        double[] gaps = [.. Enumerable.Range(0, 3).Select(axis => Math.Min(filters.Max(filter => Gap(Pattern.Of(filter, volume), axis)), 64.0 * image[axis]))];
        double Length(int axis) => image[axis] + Math.Floor(gaps[axis]);
        while (Length(0) * Length(1) * Length(2) > Math.Max(FreePixels, FreeFactor * image.Count))
        {
            gaps[Enumerable.Range(0, 3).MaxBy(axis => gaps[axis] / image[axis])] *= 0.9;
        }

        return new Shape(FastLength.AtLeast((int)Length(0)), FastLength.AtLeast((int)Length(1)), volume ? FastLength.AtLeast((int)Length(2)) : 1);
    }

    private bool IsConvolved(int filter) => filters[filter] is { IsStationary: true, Kind.IsWhite: false } && lines[filter] is null;

    private void Draw(int filter, WhiteNoise white, Problem clean)
    {
        if (filters[filter].Kind.Fills)
        {
            return;
        }

        if (warped[filter] is { } resampled)
        {
            resampled.Draw(white, clean, grid.Extras[filter]);
            return;
        }

        if (lines[filter] is { } direct)
        {
            grid.Fill(grid.Extras[filter], (_, y, row) => direct.Draw(white, y, row));
            return;
        }

        grid.Fill(IsConvolved(filter) ? grid.Values : grid.Extras[filter], (z, y, row) =>
        {
            WhiteNoise inRow = white.Branch(z).Branch(y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = (float)inRow[x];
            }
        });
        if (IsConvolved(filter))
        {
            double sources = grid.Energy(grid.Values, grid.Shape) / grid.Shape.Count;
            grid.Forward(0);
            grid.Multiply(0, filter + 1);
            grid.Inverse(0, grid.Values);

            // If every source of a sparse noise fell in the padding, the image holds only rounding errors.
            bool reached = grid.Energy(grid.Values, shape) / shape.Count > 1e-9 * sources;
            grid.Fill(grid.Extras[filter], (z, y, row) => grid.Values.Values(z, y)[..row.Length].CopyTo(row));
            Scale(grid.Extras[filter], reached ? 1 : 0);
        }
    }

    private void Scale(RealGrid values, double factor) => grid.Fill(values, (_, _, row) =>
    {
        foreach (ref float value in row)
        {
            value = (float)(value * factor);
        }
    });
}
