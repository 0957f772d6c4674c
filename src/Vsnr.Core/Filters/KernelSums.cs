namespace Vsnr.Filters;

/// <summary>Norms of a filter's kernel ψ cut to an image, as the solver cuts it. A Gabor's tilts are left out.</summary>
internal static class KernelSums
{
    // Of a kernel with more rows than this, every few stand for all.
    private const int MostRows = 256;

    /// <summary>Σψ²: the variance that the kernel gives to white noise of variance 1.</summary>
    public static double Energy(Filter filter, Shape image, bool volume)
    {
        if (filter is Kernel kernel)
        {
            return kernel.Values.ToArray().Sum(value => value * value);
        }

        Pattern pattern = Pattern.Of(filter, volume: false);
        double Along(int axis) => Offsets(Extent(pattern, image, axis)).Sum(offset => Math.Pow(pattern.Factor(axis, offset), 2));
        return Through(filter, image, volume, 2) * (pattern.IsSeparable ? Along(0) * Along(1)
            : OverRows(pattern, Extent(pattern, image, 0), Extent(pattern, image, 1), 0, (value, _, _) => value * value));
    }

    /// <summary>Σ|∇ψ|, with the gradient taken within each plane.</summary>
    public static double Variation(Filter filter, Shape image, bool volume)
    {
        Pattern pattern = Pattern.Of(filter, volume && filter is Kernel);
        Shape size = filter is Kernel { Shape: var given } ? new(given.Width + 2, given.Height + 2, given.Depth)
            : new(Extent(pattern, image, 0), Extent(pattern, image, 1));
        return pattern.Amplitude * Through(filter, image, volume, 1)
            * Offsets(size.Depth).Sum(z => OverRows(pattern, size.Width, size.Height, z, (value, right, below) =>
                double.Hypot(right - value, below - value)));
    }

    private static IEnumerable<int> Offsets(int pixels) => Enumerable.Range(-(pixels / 2), pixels);

    private static int Extent(Pattern pattern, Shape image, int axis) =>
        (int)Math.Min(image[axis], 2 * GaborPattern.Negligible * pattern.Reach(axis) + 3);

    /// <summary>The sum of a power of a Gabor's profile along z.</summary>
    private static double Through(Filter filter, Shape image, bool volume, int power) =>
        volume && filter is Gabor gabor ? Offsets(image.Depth).Sum(z => Math.Exp(-power * Math.Pow(z / gabor.Depth, 2) / 2)) : 1;

    /// <summary>The sum over one plane of a term in a pixel and its two neighbours.</summary>
    private static double OverRows(Pattern pattern, int width, int height, int z, Func<double, double, double, double> term)
    {
        float[] row = new float[width], next = new float[width];
        int step = 1 + 2 * (height / MostRows);
        double sum = 0;
        for (int y = -(height / 2 / step) * step; y < height - height / 2; y += step)
        {
            pattern.SampleRow(y, z, row);
            pattern.SampleRow(y + 1, z, next);
            for (int x = 0; x < width; x++)
            {
                float right = row[x + 1 < width ? x + 1 : 0];
                sum += row[x] == 0 && right == 0 && next[x] == 0 ? 0 : term(row[x], right, next[x]);
            }
        }

        return step * sum;
    }
}
