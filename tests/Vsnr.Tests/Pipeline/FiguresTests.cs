using Vsnr.Signal;
using Vsnr.Tests.Support;

namespace Vsnr.Tests.Pipeline;

public class FiguresTests
{
    private static readonly Shape Plane = new(320, 288);
    private static readonly Gabor Curtains = new() { Length = 40, Width = 0.7, Level = 20 };

    public static TheoryData<Filter> Patterns =>
    [
        Curtains, Curtains with { Angle = 0 }, Curtains with { Angle = 32 }, Curtains with { Length = 300, Fan = 12 },
        Curtains with { Angle = 180, Length = 300, Fan = 12 }, new Gabor { Length = 200, Width = 4 }, new Rings { CenterX = 140, CenterY = 150 },
        new Pickup { Period = 12.5 },
    ];

    [Theory]
    [MemberData(nameof(Patterns))]
    public void TheMeasureFollowsTheSimulatedStripesAndNotABlur(Filter pattern)
    {
        Course course = pattern.Kind.CourseOf(pattern, Plane)!.Value;
        double Measure(double[] image) => StripeMeasure.Of(new Problem(Image.Of(image, Plane), null), 0, course);

        double[] sigmas = [0.02, 0.04, 0.08];
        double[] figures = [.. sigmas.Select(sigma => Measure(Simulated(pattern, sigma)))];
        Assert.InRange(Measure(Samples.Scene(Plane)), 0, 0.15);
        Assert.InRange(figures[0], 0.3, figures[1] / 1.2);
        Assert.InRange(figures[1], 0, figures[2] / 1.2);
        Assert.InRange(Measure(Blurred(Simulated(pattern, sigmas[1]))) / figures[1], 0.8, 3);
    }

    [Fact]
    public void TheFiguresAreThoseOfThePixels()
    {
        Shape stack = Plane with { Depth = 2 };
        byte[] input = [.. Samples.Striped(stack).Select(value => (byte)Math.Clamp(700 * (value - 0.35), 0, 255))];
        (byte[] result, double[] noise) = (new byte[input.Length], new double[input.Length]);
        using var denoiser = new Denoiser(new Options { Filters = [Curtains] }) { Figures = true };
        Report report = denoiser.Decompose(Image.Of(input, stack), new Outputs { Result = Image.Of(result, stack), Noise = Image.Of(noise, stack) });
        Assert.Equal(2, report.Planes.Count);
        foreach ((PlaneFigures figures, int[] pixels) in report.Planes.Zip(Enumerable.Range(0, input.Length).Chunk((int)Plane.Count)))
        {
            double mean = pixels.Average(i => input[i]);
            Assert.Equal(Math.Sqrt(pixels.Average(i => noise[i] * noise[i])), figures.Removed, 9);
            Assert.Equal(1, figures.Contrast / Math.Sqrt(pixels.Average(i => Math.Pow(input[i] - mean, 2))), 0.05);
            Assert.Equal(pixels.Count(i => input[i] - noise[i] is < -0.5 or > 255.5), figures.Clipped);
            Assert.True(figures.Clipped > 0);
            Assert.InRange(figures.StripesAfter, 0, figures.StripesBefore / 4);
        }
    }

    [Fact]
    public void FiguresAreMeasuredOnlyOnRequestAndOnAnyThreads()
    {
        double[] image = Samples.Striped(Plane);
        Options options = new() { Filters = [Curtains] };
        Assert.Empty(Samples.Solve(image, Plane, options).Report.Planes);
        Assert.Equal(Clean(image, options with { Threads = 1 }).Planes, Clean(image, options with { Threads = 3 }).Planes);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(32)]
    public void SettingsWithoutFiltersAreToldOfStripes(double angle)
    {
        Options nothing = new() { Filters = [] };
        Report report = Clean(Simulated(Curtains with { Angle = angle }, 0.04), nothing);
        Finding finding = Assert.Single(report.Findings);
        Assert.Equal((FindingCode.NoFilters, null), (finding.Code, finding.Remedy!.Filters));
        Assert.Equal(angle, finding.Values["angle"], 2.0);
        Assert.Equal(new PlaneFigures(0, finding.Values["stripes"], finding.Values["stripes"], 0, 0), report.Planes[0] with { Contrast = 0 });
        Assert.Empty(Clean(Samples.Scene(Plane), nothing).Findings);
    }

    [Fact]
    public void RoundingThatUndoesTheCleaningIsReported()
    {
        var random = new Random(1);
        double[] rows = [.. Enumerable.Range(0, Plane.Height).Select(_ => random.NextDouble() - 0.5)];
        FindingCode[] Codes<T>(double size)
            where T : unmanaged
        {
            ushort[] input = [.. Samples.Draw(Plane, (_, y, _) => 100 + 4 * random.NextDouble() + size * rows[y]).Select(value => (ushort)value)];
            using var denoiser = new Denoiser(new Options { Filters = [new Lines { Angle = 0, Level = 1 }] });
            return [.. denoiser.Denoise(Image.Of(input, Plane), Image.Of(new T[input.Length], Plane)).Findings.Select(finding => finding.Code)];
        }

        Assert.Equal([FindingCode.LostToRounding], Codes<ushort>(0.8));
        Assert.Empty(Codes<float>(0.8));
        Assert.Empty(Codes<ushort>(8));
    }

    [Theory]
    [InlineData(1, 1, 1.0)]
    [InlineData(3, 200, 1e-300)]
    [InlineData(200, 70, 1e300)]
    [InlineData(70, 70, 0)]
    [InlineData(70, 70, double.NaN)]
    public void AnyImageHasFiniteFigures(int width, int height, double unit)
    {
        Shape shape = new(width, height);
        double[] image = [.. Samples.Striped(shape).Select(value => unit * value)];
        using var denoiser = new Denoiser(new Options { Filters = [] }) { Figures = true };
        PlaneFigures figures = denoiser.Denoise(Image.Of(image, shape), Image.Of(new double[image.Length], shape)).Planes[0];
        Assert.True(double.IsFinite(figures.StripesBefore + figures.Contrast + figures.Removed), figures.ToString());
    }

    [Fact]
    public void AFewRowsOfGrainAreNoStripes()
    {
        Shape strip = new(300, 3);
        Assert.Equal(0, StripeMeasure.Of(new Problem(Image.Of(Samples.Scene(strip), strip), null), 0, new Course(90)));
    }

    private static Report Clean(double[] image, Options options)
    {
        using var denoiser = new Denoiser(options) { Figures = true };
        return denoiser.Denoise(Image.Of(image, Plane), Image.Of(new double[image.Length], Plane));
    }

    private static double[] Simulated(Filter pattern, double sigma)
    {
        double[] noisy = new double[Plane.Count];
        new NoiseSimulator { Sigma = sigma }.Apply(Image.Of(Samples.Scene(Plane), Plane), new Options { Filters = [pattern] }, new Outputs { Result = Image.Of(noisy, Plane) });
        return noisy;
    }

    /// <summary>A binomial blur of 5 x 5 pixels, whose standard deviation is 1.</summary>
    private static double[] Blurred(double[] image)
    {
        int[] weights = [1, 4, 6, 4, 1];
        double At(int x, int y) => image[Math.Clamp(y, 0, Plane.Height - 1) * Plane.Width + Math.Clamp(x, 0, Plane.Width - 1)];
        return Samples.Draw(Plane, (x, y, _) => Enumerable.Range(0, 25).Sum(i => weights[i % 5] * weights[i / 5] * At(x + i % 5 - 2, y + i / 5 - 2)) / 256);
    }
}
