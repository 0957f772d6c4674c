using Vsnr.Fourier;

namespace Vsnr.Filters;

/// <summary>
/// The periodic grid on which a problem is solved. The image sits in its corner. With open borders the rest is
/// padding, which keeps the noise from wrapping around and rounds each axis up to a fast length.
/// </summary>
internal sealed class GridLayout
{
    public GridLayout(Shape image, IReadOnlyList<Filter> filters, Options options)
    {
        // Stripes along x have power only at low x frequencies, and the transform skips the others.
        double Bandwidth(int axis) => filters.Max(filter => Math.Min(Math.PI, Pattern.Of(filter, options.Volume).Bandwidth(axis)));
        Transposed = Bandwidth(1) < 0.75 * Bandwidth(0);
        Image = Transposed ? new Shape(image.Height, image.Width, image.Depth) : image;
        Patterns = [.. filters.Select(filter => Pattern.Of(filter, options.Volume, Transposed))];
        Periodic = options.Boundary == Boundary.Periodic;
        Grid = Periodic ? Image : new Shape(PaddedLength(0), PaddedLength(1), PaddedLength(2));
        Band = Patterns.Max(pattern => FilterSpectrum.Band(pattern, Grid));

        float[] weights = Array.ConvertAll(options.DifferenceWeights(), weight => (float)weight);
        DifferenceWeights = Transposed ? [weights[1], weights[0], weights[2]] : weights;
    }

    /// <summary>Whether the grid's x is the image's y.</summary>
    public bool Transposed { get; }

    /// <summary>Whether the differences between opposite edges count.</summary>
    public bool Periodic { get; }

    /// <summary>The image's size, on the grid's axes.</summary>
    public Shape Image { get; }

    public Shape Grid { get; }

    /// <summary>How many x frequencies hold all the filters' power.</summary>
    public int Band { get; }

    /// <summary>Whether every filter is constant along x.</summary>
    public bool WholeLines => Band == 1;

    public int Dimensions => Grid.Depth > 1 ? 3 : 2;

    /// <summary>Whether there is neither padding to iterate on nor much of a hole, if this many pixels count.</summary>
    public bool IsUnburdened(long validCount) => (Periodic || WholeLines) && validCount > 0.9 * Image.Count;

    /// <summary>The filters' kernels, on the grid's axes.</summary>
    public IReadOnlyList<Pattern> Patterns { get; }

    /// <summary>What the difference along each of the grid's axes is multiplied by.</summary>
    public IReadOnlyList<float> DifferenceWeights { get; }

    private int PaddedLength(int axis)
    {
        int n = Image[axis];
        double[] finite = [.. Patterns.Where(pattern => !pattern.IsConstant(axis)).Select(pattern => pattern.Reach(axis))];
        if (n == 1 || (finite.Length == 0 && axis == 0))
        {
            return n;
        }

        // Past three reaches more padding gains nothing. Long stripes still gain up to the image's own size, which only
        // small planes can afford.
        double largest = Image.Depth > 1 ? n / 2 : Math.Max(n / 3, Math.Min(n, 512));

        // A Dirac alone has nothing to wrap around.
        return FastLength.AtLeast(n + (Patterns.All(pattern => pattern.Reach(0) + pattern.Reach(1) + pattern.Reach(2) < 1e-6) || finite.Length == 0 ? 0 : 2 + (int)Math.Min(3 * finite.Max(), largest)));
    }
}
