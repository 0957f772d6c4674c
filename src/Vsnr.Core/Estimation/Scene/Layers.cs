using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>What is known of a volume along z.</summary>
/// <param name="Depth">The stripes' depth, as a Gabor's.</param>
/// <param name="SceneCorrelation">That of the scene's coarse structure from one plane to the next.</param>
/// <param name="Means">The mean of each plane.</param>
internal sealed record Layers(double Depth, double SceneCorrelation, double[] Means)
{
    private const int Bins = 6;

    /// <summary>Frequencies along z, closer together near 0, and the share of all that each stands for.</summary>
    public static IReadOnlyList<(double Frequency, double Share)> Nodes { get; } = [.. Enumerable.Range(0, Bins).Select(bin =>
    {
        double upper = Math.Pow(2, bin + 1 - Bins), lower = bin == 0 ? 0 : upper / 2;
        return (Math.PI * (lower + upper) / 2, upper - lower);
    })];

    /// <summary>What a third difference, with this weight, leaves of total variation's stiffness.</summary>
    public static double Softening(double weight) => 1 / Math.Sqrt(1 + SlopeThrough * weight * weight);

    /// <summary>The density at each node of noise of variance 1 and the given depth.</summary>
    public double[] Stripes(double depth)
    {
        double bounded = Math.Min(depth, Means.Length / 2.0);
        int reach = (int)(5 * bounded) + 1;
        return Normalised(k => Math.Pow(Enumerable.Range(-reach, 2 * reach + 1)
            .Sum(z => Math.Exp(-z * z / (2 * bounded * bounded)) * Math.Cos(k * z)), 2));
    }

    /// <summary>The density at each node of a scene of variance 1, taken as autoregressive.</summary>
    public double[] Scene() => Normalised(k => 1 / (1 + SceneCorrelation * SceneCorrelation - 2 * SceneCorrelation * Math.Cos(k)));

    /// <summary>The variance of the planes' means that lies at each node. To the solver, a drift in brightness looks like a stripe.</summary>
    public double[] Drift()
    {
        double[] variances = new double[Bins];
        for (int j = 1, n = Means.Length; j < n; j++)
        {
            double amplitude = Means.Select((mean, z) => mean * Math.Cos(Math.PI * j * (z + 0.5) / n)).Average();
            variances[Math.Max(0, Bins - 1 + (int)Math.Ceiling(Math.Log2((double)j / n)))] += 2 * amplitude * amplitude;
        }

        return variances;
    }

    private static double[] Normalised(Func<double, double> density)
    {
        double[] values = [.. Nodes.Select(node => density(node.Frequency))];
        double mean = values.Zip(Nodes, (value, node) => value * node.Share).Sum();
        return [.. values.Select(value => value / mean)];
    }
}
