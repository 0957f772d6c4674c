namespace Vsnr.Tests.Support;

/// <summary>What the denoiser gave, in double.</summary>
internal sealed record Solved(double[] Result, double[] Noise, double[][] Components, Report Report);

/// <summary>Small generated images, and short ways to solve and compare them.</summary>
internal static class Samples
{
    /// <summary>Discs on a slope, with a little grain; values from about 0.3 to 1.</summary>
    public static double[] Scene(Shape shape, int seed = 1)
    {
        var random = new Random(seed);
        double size = Math.Max(shape.Width, shape.Height);
        (double X, double Y, double Z, double Radius)[] discs = [.. Enumerable.Range(0, 6).Select(_ =>
            (random.NextDouble() * shape.Width, random.NextDouble() * shape.Height, random.NextDouble() * shape.Depth, size * (0.05 + 0.15 * random.NextDouble())))];
        return Draw(shape, (x, y, z) => 0.3 + 0.2 * (x + y) / size + 0.02 * random.NextDouble()
            + (discs.Any(disc => double.Hypot(double.Hypot(x - disc.X, y - disc.Y), z - disc.Z) < disc.Radius) ? 0.3 : 0));
    }

    /// <summary>Stripes along the columns that wander slowly and do not wrap around.</summary>
    public static double[] Curtains(Shape shape, double amplitude, int seed = 2)
    {
        var random = new Random(seed);
        (double Size, double Phase)[] columns = [.. Enumerable.Range(0, shape.Width).Select(_ => (2 * random.NextDouble() - 1, 7 * random.NextDouble()))];
        return Draw(shape, (x, y, z) => amplitude * columns[x].Size * Math.Cos(y / 40.0 + z / 5.0 + columns[x].Phase));
    }

    public static double[] Striped(Shape shape, int seed = 1) => Add(Scene(shape, seed), Curtains(shape, 0.1, seed + 1));

    public static double[] Draw(Shape shape, Func<int, int, int, double> pixel) =>
        [.. Enumerable.Range(0, (int)shape.Count).Select(i => pixel(i % shape.Width, i / shape.Width % shape.Height, i / shape.Width / shape.Height))];

    public static double[] Add(double[] a, double[] b) => [.. a.Zip(b, (left, right) => left + right)];

    public static Solved Solve(double[] image, Shape shape, Options options, bool components = false, byte[]? mask = null)
    {
        double[] result = new double[image.Length], noise = new double[image.Length];
        double[][] parts = components ? [.. options.Filters!.Select(_ => new double[image.Length])] : [];
        using var denoiser = new Denoiser(options);
        var outputs = new Outputs { Result = Image.Of(result, shape), Noise = Image.Of(noise, shape), Components = [.. parts.Select(part => Image.Of(part, shape))] };
        return new Solved(result, noise, parts, denoiser.Decompose(Image.Of(image, shape), outputs, mask is null ? null : Image.Of(mask, shape)));
    }

    public static double Norm(IEnumerable<double> values) => Math.Sqrt(values.Sum(value => value * value));

    public static double Error(double[] expected, double[] actual) => Norm(expected.Zip(actual, (a, b) => a - b)) / Norm(expected);

    public static double Psnr(double[] truth, double[] image) => -20 * Math.Log10(Norm(truth.Zip(image, (a, b) => a - b)) / Math.Sqrt(truth.Length));

    public static void AssertClose(double[] expected, double[] actual, double tolerance) => Assert.InRange(Error(expected, actual), 0, tolerance);
}
