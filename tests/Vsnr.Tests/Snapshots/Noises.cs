using static Vsnr.Tests.Estimation.Pictures;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Snapshots;

/// <summary>Scenes and instruments' noises for the snapshots. They are drawn without the library, so no change to it moves them.</summary>
internal static class Noises
{
    public static readonly Shape Size = new(160, 144);

    /// <summary>Each takes a clean image, the size of the noise and a seed, which also picks the geometry.</summary>
    public static readonly Dictionary<string, Func<double[], double, int, double[]>> Kinds = new()
    {
        ["curtains"] = (clean, size, seed) => Add(clean, Stripes(Size, Pick(seed, 20, 40, 80), Pick(seed, 0.7, 1.5), Pick(seed, 90, 0), size, seed)),
        ["oblique"] = (clean, size, seed) => Add(clean, Stripes(Size, 40, 1, Pick(seed, 25, 70, 115, 160, 87), size, seed)),
        ["gain"] = (clean, size, seed) => [.. clean.Zip(Stripes(Size, 60, 1, Pick(seed, 0, 90), 3 * size, seed), (value, noise) => value * Math.Exp(noise))],
        ["lines"] = (clean, size, seed) => Plus(clean, size, PerLine(seed, White(Size, 1, seed))),
        ["line_gains"] = (clean, size, seed) => Plus(clean, size, LineGains(clean, seed)),
        ["drift"] = (clean, size, seed) => Plus(clean, 2 * size, PerLine(seed, Walk(seed))),
        ["bars"] = (clean, size, seed) => Plus(clean, size, (x, y) => Pick(seed, x, y) % Pick(seed, 8, 11.3, 16) < 3 ? 1 : 0),
        ["ripple"] = (clean, size, seed) => Plus(clean, size, (x, y) => Math.Cos(Pick(seed, 0.9, 0.4, 0.2) * x + Pick(seed, 0.3, -0.7) * y)),
        ["pickup"] = (clean, size, seed) => Plus(clean, size, Pickup(seed)),
        ["shadows"] = (clean, size, seed) => Plus(clean, size, Shadows(seed)),
        ["fan"] = (clean, size, seed) => Plus(clean, size, Fan(seed)),
        ["scars"] = (clean, size, seed) => Plus(clean, size, Scars(seed)),
        ["rings"] = (clean, size, seed) => Plus(clean, size, Rings(seed, degrees: 360)),
        ["arcs"] = (clean, size, seed) => Plus(clean, size, Rings(seed, Pick(seed, 180, 90, 45))),
        ["mixed"] = (clean, size, seed) =>
            Kinds![Pick(seed, "curtains", "pickup", "rings", "scars")](Kinds[Pick(seed, "lines", "oblique", "bars")](clean, size, seed + 1), size, seed),
        ["dropouts"] = (clean, _, seed) => Draw(Size, (x, y, _) => (Pick(seed, y, x) + seed) % 53 < Pick(seed, 1, 2, 4) ? Pick(seed, 0, 0, 2) : clean[y * Size.Width + x]),
    };

    /// <summary>Each takes a seed, and gives values from about 0.1 to 1.</summary>
    public static readonly Dictionary<string, Func<int, double[]>> Scenes = new()
    {
        ["discs"] = seed => Scene(Size, seed),
        ["texture"] = seed => [.. Stripes(Size, 4, 4, 0, 0.1, seed).Select(value => 0.5 + value)],
        ["cells"] = seed => [.. Stripes(Size, 7, 7, 0, 1, seed).Select(value => 0.45 + 0.3 * Math.Tanh(4 * value))],
        ["boxes"] = Boxes,
    };

    private static T Pick<T>(int seed, params T[] choices) => choices[seed % choices.Length];

    /// <summary>Adds a pattern, scaled to a standard deviation.</summary>
    private static double[] Plus(double[] clean, double size, Func<int, int, double> pattern)
    {
        double[] noise = Draw(Size, (x, y, _) => pattern(x, y));
        double scale = size / MathNet.Numerics.Statistics.Statistics.StandardDeviation(noise);
        return [.. clean.Zip(noise, (value, error) => value + scale * error)];
    }

    private static double[] Uniform(int seed)
    {
        Random random = new(seed);
        return [.. Enumerable.Range(0, 1000).Select(_ => random.NextDouble())];
    }

    private static double[] Boxes(int seed)
    {
        double[][] boxes = [.. Uniform(seed).Chunk(4).Take(6)];
        return Draw(Size, (x, y, _) => 0.2 + 0.2 * boxes.Count(box => Math.Abs(x - 160 * box[0]) < 8 + 30 * box[1] && Math.Abs(y - 144 * box[2]) < 8 + 50 * box[3]));
    }

    private static Func<int, int, double> PerLine(int seed, double[] errors) => (x, y) => errors[Pick(seed, x, y)];

    private static Func<int, int, double> LineGains(double[] clean, int seed)
    {
        Func<int, int, double> gain = PerLine(seed, White(Size, 1, seed));
        return (x, y) => gain(x, y) * clean[y * Size.Width + x];
    }

    private static double[] Walk(int seed)
    {
        double[] steps = White(Size, 1, seed);
        return [.. Enumerable.Range(1, Size.Width).Select(count => steps.Take(count).Sum())];
    }

    private static Func<int, int, double> Pickup(int seed)
    {
        double[] phases = Uniform(seed);
        return (x, y) => double.CosPi(2 * (x / Pick(seed, 4.2, 7, 12.1) + phases[y]));
    }

    private static Func<int, int, double> Shadows(int seed)
    {
        double[][] sources = [.. Uniform(seed).Chunk(3).Take(25)];
        double Cast(double along, double across) => -sources.Where(source => along > 140 * source[0])
            .Sum(source => (0.3 + source[2]) * Math.Exp((140 * source[0] - along) / 80 - Math.Pow(across - 144 * source[1], 2) / 2));
        return (x, y) => Pick<Func<double>>(seed, () => Cast(x, y), () => Cast(y, x), () => Cast(Size.Width - x, y))();
    }

    private static Func<int, int, double> Fan(int seed)
    {
        double[] rays = White(Size, 1, seed);
        double distance = Pick(seed, 300, 500, 800);
        return (x, y) => Between(rays, 200 + (x - 80) * distance / (distance + y - 72) / 1.5);
    }

    private static Func<int, int, double> Scars(int seed)
    {
        double[][] scars = [.. Uniform(seed).Chunk(3).Take(14)];
        return (x, y) => scars.Count(scar => y == (int)(Size.Height * scar[0]) && Math.Abs(x - Size.Width * scar[1]) < 10 + 25 * scar[2]);
    }

    private static Func<int, int, double> Rings(int seed, int degrees)
    {
        double[] errors = White(Size, 1, seed), starts = Uniform(seed);
        (int X, int Y) centre = Pick(seed, (80, 72), (61, 90), (100, 55));
        return (x, y) =>
        {
            double ring = double.Hypot(x - centre.X, y - centre.Y) / 1.5, turn = 1 + double.Atan2Pi(y - centre.Y, x - centre.X) / 2;
            double ErrorOf(int i) => (turn + starts[i]) % 1 * 360 < degrees ? errors[i] : 0;
            return double.Lerp(ErrorOf((int)ring), ErrorOf((int)ring + 1), ring % 1);
        };
    }

    private static double Between(double[] values, double place) => double.Lerp(values[(int)place], values[(int)place + 1], place % 1);
}
