using MathNet.Numerics.Distributions;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Estimation;

/// <summary>Noise of a known kind, drawn without the library, and short ways to detect and remove it.</summary>
internal static class Pictures
{
    public const double Whole = double.PositiveInfinity;

    public static readonly Shape Plane = new(256, 240);

    public static double[] Truth { get; } = Add(Scene(Plane), White(Plane, 0.015, seed: 4));

    /// <summary>Gaussian bumps on a turned lattice, with random heights. It does not wrap around.</summary>
    public static double[] Stripes(Shape shape, double length, double width, double angle, double deviation, int seed = 5)
    {
        (double sin, double cos) = double.SinCosPi(angle / 180);
        int margin = shape.Width + shape.Height + 100, reach = (int)(4 * width) + 1, steps = double.IsInfinity(length) ? 0 : 4;
        int places = steps == 0 ? 1 : 2 * (int)(margin / length) + 12;
        double[] heights = White(new Shape(2 * margin, places), 1, seed);
        double[] noise = Draw(shape, (x, y, _) =>
        {
            double along = (x * cos + y * sin) / length + places / 2, across = y * cos - x * sin + margin, sum = 0;
            for (int i = (int)along - steps; i <= (int)along + steps; i++)
            {
                for (int j = (int)across - reach; j <= (int)across + reach; j++)
                {
                    sum += heights[i * 2 * margin + j] * Math.Exp(-((along - i) * (along - i) + (across - j) * (across - j) / (width * width)) / 2);
                }
            }

            return sum;
        });
        double mean = noise.Average(), scale = deviation * Math.Sqrt(noise.Length) / Norm(noise.Select(value => value - mean));
        return [.. noise.Select(value => (value - mean) * scale)];
    }

    public static double[] White(Shape shape, double deviation, int seed = 9)
    {
        double[] values = new double[shape.Count];
        Normal.Samples(new Random(seed), values, 0, deviation);
        return values;
    }

    /// <summary>The usual scene under one family of stripes.</summary>
    public static double[] Under(double length, double width, double angle, double deviation = 0.05) =>
        Add(Truth, Stripes(Plane, length, width, angle, deviation));

    public static Report Detect(double[] image, Shape shape, Options? options = null, byte[]? mask = null)
    {
        using var denoiser = new Denoiser(options);
        return denoiser.Detect(Image.Of(image, shape), mask is null ? null : Image.Of(mask, shape));
    }

    public static void AssertWholeColumns(Filter filter) => Assert.True(filter is Lines { Angle: 90, Period: 0 } or Gabor { Angle: 90, Length: Whole }, $"{filter}");

    public static Gabor[] Gabors(this Report report) => [.. report.Options.Filters!.Cast<Gabor>()];

    public static double Score(double[] truth, double[] image, Shape shape, Options? options = null) =>
        Psnr(truth, Solve(image, shape, options ?? new Options()).Result);

    /// <summary>The best PSNR over strengths from 1/27 to 27.</summary>
    public static double BestScore(double[] truth, double[] image, Shape shape, Options options) =>
        Enumerable.Range(-3, 7).Max(power => Score(truth, image, shape, options with { Strength = Math.Pow(3, power) }));

    public static void AssertAngle(double expected, Gabor filter, double tolerance) =>
        Assert.InRange(Math.IEEERemainder(filter.Angle - expected, 180), -tolerance, tolerance);

    public static void AssertImproves(double[] truth, double[] image, Solved solved, double decibels) =>
        Assert.InRange(Psnr(truth, solved.Result) - Psnr(truth, image), decibels, 200);
}
