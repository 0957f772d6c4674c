using System.Numerics;
using Vsnr.Estimation;
using Vsnr.Execution;
using Vsnr.Signal;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Estimation.Pictures;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Estimation;

/// <summary>The periodogram, the Whittle fit and the risk, each against something that shares no code with it.</summary>
public sealed class IndependentTests : IDisposable
{
    private readonly Team team = new(2);
    private readonly PatchStore store = new();

    public void Dispose()
    {
        store.Dispose();
        team.Dispose();
    }

    [Theory]
    [InlineData(37, 29, double.PositiveInfinity)]
    [InlineData(40, 48, 1)]
    public void ThePeriodogramIsThatOfADirectTransform(int width, int height, double softness)
    {
        Shape shape = new(width, height);
        double[] image = White(shape, 3);
        (Periodogram spectrum, double unit) = Measure(image, shape, softness);
        (float[] columns, float[] rows, double knee) = (Taper.Weights(width - 1, width), Taper.Weights(height - 1, height), spectrum.Field.Knee);
        double energy = columns.Sum(weight => weight * weight) * rows.Sum(weight => weight * weight);
        foreach ((int column, int row) in new[] { (1, 0), (0, 3), (5, 7), (11, -4), (spectrum.Columns - 1, 2) })
        {
            double kx = Math.Tau * column / spectrum.Grid.Width, ky = Math.Tau * row / spectrum.Grid.Height;
            (Complex x, Complex y) = (1 - Complex.FromPolarCoordinates(1, -kx), 1 - Complex.FromPolarCoordinates(1, -ky));
            Complex sum = 0;
            for (int i = 0; i < image.Length - width; i++)
            {
                double gx = (image[i + 1] - image[i]) / unit, gy = (image[i + width] - image[i]) / unit;
                double weight = columns[i % width] * rows[i / width] / Math.Sqrt(1 + (gx * gx + gy * gy) / (knee * knee));
                sum += weight * (x * gx + y * gy) * Complex.FromPolarCoordinates(1, -kx * (i % width) - ky * (i / width));
            }

            Assert.Equal(1, spectrum.At(column, row) / (Math.Pow(sum.Magnitude, 2) / (Math.Pow(x.Magnitude, 2) + Math.Pow(y.Magnitude, 2)) / energy), 2e-3);
        }
    }

    [Theory]
    [InlineData(20, 1, 90, 0.5)]
    [InlineData(25, 2.5, 0, 1)]
    [InlineData(15, 1.2, 33, 0.7)]
    public void TheWhittleFitRecoversTheNumbersThatMadeTheStripes(double length, double width, double angle, double deviation)
    {
        Shape shape = new(720, 720);
        (Periodogram spectrum, double unit) = Measure(Add(White(shape, 1), Stripes(shape, length, width, angle, deviation)), shape, double.PositiveInfinity);
        Scale fit = new RidgeModel(new RidgeTable(spectrum, new Direction(angle), []), [new Scale(3 * length, width / 2, 0.02)]).Fit().Scales[0];
        Assert.Equal(1, fit.Length / length, 0.1);
        Assert.Equal(1, fit.Width / width, 0.07);
        Assert.Equal(1, Math.Sqrt(fit.Variance) * unit / deviation, 0.1);
    }

    // Under H1 the solve is linear, so the risk is exact: h is 1, and white scenery of variance v has P = L·v.
    [Theory]
    [InlineData(0.3)]
    [InlineData(3)]
    [InlineData(30)]
    public void TheRiskIsTheErrorThatASolveLeaves(double alpha)
    {
        const double Length = 4, Width = 1.2, Source = 0.25;
        Shape shape = new(256, 256);
        static double Bell(int i, double size) => Math.Exp(-Math.Pow(Math.Min(i, 256 - i) / size, 2) / 2);
        static double[] Powers(double size) => [.. Enumerable.Range(0, 256).Select(k => Math.Pow(Enumerable.Range(0, 256).Sum(i => Bell(i, size) * double.CosPi(k * i / 128.0)), 2))];

        double Left(int seed)
        {
            double[] sources = White(shape, Source, seed), truth = White(shape, 1, seed + 10);
            double[] wide = Draw(shape, (x, y, _) => Enumerable.Range(-6, 13).Sum(i => Bell(i & 255, Width) * sources[256 * y + ((x + i) & 255)]));
            double[] noise = Draw(shape, (x, y, _) => Enumerable.Range(-18, 37).Sum(i => Bell(i & 255, Length) * wide[256 * ((y + i) & 255) + x]));
            Options options = new() { Filters = [new Gabor { Length = Length, Width = Width, Alpha = alpha }], Model = Model.H1, Boundary = Boundary.Periodic };
            return Solve(Add(truth, noise), shape, options).Result.Zip(truth, (result, value) => Math.Pow(result - value, 2)).Average();
        }

        double left = Enumerable.Range(1, 5).Average(Left);
        (double[] across, double[] along) = (Powers(Width), Powers(Length));
        double[] kernel = Draw(shape, (x, y, _) => across[x] * along[y]), laplacian = Draw(shape, (x, y, _) => 4 - 2 * double.CosPi(x / 128.0) - 2 * double.CosPi(y / 128.0));
        Risk risk = new([.. kernel.Select((power, i) => new RiskCell(1.0 / kernel.Length, laplacian[i], Source * Source * power, laplacian[i], []))], 1, []);
        Assert.Equal(1, risk.Of([.. kernel.Select(power => power / alpha)]) / left, 0.08);

        // Wiener's filter has S·L = C / v.
        Assert.Equal(1, risk.BestFactor([.. kernel.Select((power, i) => Source * Source * power / Math.Max(laplacian[i], 1e-9))]), 0.02);
    }

    private (Periodogram Spectrum, double Unit) Measure(double[] image, Shape shape, double softness)
    {
        Sample sample = new(new Problem(Image.Of(image, shape), null));
        Patch[] patches = sample.Read([new Region(0, 0, 0, shape.Width, shape.Height)], store, team);
        return (new Periodogram(new SlopeField(patches, patches, new Influence(softness)), 1, team), sample.Unit);
    }
}
