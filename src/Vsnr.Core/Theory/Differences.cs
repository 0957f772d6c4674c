using Vsnr.Memory;

namespace Vsnr.Theory;

/// <summary>The periodic forward differences d_k of a grid, each divided by its axis's spacing relative to the smallest.</summary>
internal sealed class Differences
{
    private readonly double[] weights;

    // |d̂_k|² at each frequency of axis k.
    private readonly double[][] terms;

    public Differences(Shape shape, Options options)
    {
        weights = options.DifferenceWeights();
        terms = [.. weights.Select((weight, axis) =>
            Enumerable.Range(0, shape[axis]).Select(k => Math.Pow(2 * weight * double.SinPi((double)k / shape[axis]), 2)).ToArray())];
    }

    /// <summary>L = Σ_k |d̂_k|².</summary>
    public double Laplacian(Frequency at) => terms[0][at.X] + terms[1][at.Y] + terms[2][at.Z];

    /// <summary>max_k |d̂_k|².</summary>
    public double Largest(Frequency at) => Math.Max(Math.Max(terms[0][at.X], terms[1][at.Y]), terms[2][at.Z]);

    /// <summary>The length of the longest gradient in one row.</summary>
    public double LongestGradient(RealGrid grid, int z, int y)
    {
        Span<float> here = grid.Values(z, y), below = grid.Values(z, (y + 1) % grid.Shape.Height), behind = grid.Values((z + 1) % grid.Shape.Depth, y);
        double longest = 0;
        for (int x = 0; x < here.Length; x++)
        {
            double dx = weights[0] * (here[(x + 1) % here.Length] - here[x]), dy = weights[1] * (below[x] - here[x]), dz = weights[2] * (behind[x] - here[x]);
            longest = Math.Max(longest, dx * dx + dy * dy + dz * dz);
        }

        return Math.Sqrt(longest);
    }
}
