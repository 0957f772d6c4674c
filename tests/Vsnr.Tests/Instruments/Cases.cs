using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

/// <summary>Filters for noise that is not stationary, each with a weight, and images that hold their noise.</summary>
internal static class Cases
{
    public static readonly Dictionary<string, Filter> Filters = new()
    {
        ["shadow"] = new Shadow { Length = 40, Level = 2.5 },
        ["oblique shadow"] = new Shadow { Length = 40, Width = 1, Angle = 205, Fan = 8, Level = 2.5 },
        ["rings"] = new Rings { CenterX = 30.5, CenterY = 21, Alpha = 2e4 },
        ["far rings"] = new Rings { CenterX = -900, CenterY = 500, Width = 1, Alpha = 1e4 },
        ["arcs"] = new Rings { CenterX = 30.5, CenterY = 21, Length = 90, Width = 1, Prior = Prior.L1, Level = 1 },
        ["offsets"] = new Lines { Angle = 0, Level = 1 },
        ["gains"] = new Lines { Gain = true, Level = 1 },
        ["drift"] = new Lines { Drift = 0.3, Level = 1 },
        ["bars"] = new Lines { Angle = 70, Period = 11.3, Level = 1 },
        ["pickup"] = new Pickup { Period = 6.4, Level = 1 },
        ["streaks"] = new Streaks { Width = 3, Level = 1 },
        ["tiles"] = new Tiles { Period = 32.4, PeriodAlong = 31, Overlap = 0, Level = 1 },
        ["fan"] = new Gabor { Length = 40, Angle = 100, Fan = -12, Alpha = 3000 },
    };

    public static TheoryData<string> Names => [.. Filters.Keys];

    public static Options Only(params Filter[] filters) => new() { Filters = filters };

    /// <summary>A scene under the filters' noise, from few sources if the first one's prior is sparse.</summary>
    public static double[] Noisy(double[] scene, Shape shape, params Filter[] filters)
    {
        double[] noisy = new double[scene.Length];
        NoiseSimulator simulator = new() { Sigma = 0.04, Seed = 3, Gamma = 0.003, Distribution = filters[0].Prior == Prior.L1 ? NoiseDistribution.Bernoulli : NoiseDistribution.Gaussian };
        simulator.Apply(Image.Of(scene, shape), Only(filters), new Outputs { Result = Image.Of(noisy, shape) });
        return noisy;
    }

    /// <summary>The drop in error, in dB, a constant aside.</summary>
    public static double Improvement(double[] scene, double[] noisy, Solved solved)
    {
        double Scatter(double[] image) => MathNet.Numerics.Statistics.Statistics.StandardDeviation(image.Zip(scene, (value, truth) => value - truth));
        return 20 * Math.Log10(Scatter(noisy) / Scatter(solved.Result));
    }

    public static double[] Mirrored(double[] values, Shape shape, Mirror mirror) => Draw(shape, (x, y, z) =>
        values[(z * shape.Height + (mirror == Mirror.X ? y : shape.Height - 1 - y)) * shape.Width + (mirror == Mirror.Y ? x : shape.Width - 1 - x)]);
}
