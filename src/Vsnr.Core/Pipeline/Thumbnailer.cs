using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>Draws <see cref="Thumbnails"/>. It picks pixels and does not average them, which would hide fine stripes.</summary>
internal static class Thumbnailer
{
    private const int LongestSide = 200;
    private const double SaturatedShare = 0.005;

    // The scales come from every so many pixels. It is prime, so that they do not fall in a few columns.
    private const int Stride = 7;

    public static Thumbnails Of(Problem stack, Image result, int z)
    {
        double step = Math.Max(1, Math.Max(stack.Shape.Width, stack.Shape.Height) / (double)LongestSide);
        (int width, int height) = (Math.Max(1, (int)(stack.Shape.Width / step)), Math.Max(1, (int)(stack.Shape.Height / step)));
        double[] Read(Image image)
        {
            double[] pixels = new double[width * height];
            for (int y = 0; y < height; y++)
            {
                image.ReadLine(z, 0, y * step, step, 0, pixels.AsSpan(y * width, width));
            }

            return pixels;
        }

        (double[] before, double[] after, double[]? marks) = (Read(stack.Input), Read(result), stack.Mask is null ? null : Read(stack.Mask));
        double[] removed = new double[before.Length];
        for (int i = 0; i < removed.Length; i++)
        {
            removed[i] = before[i] - after[i];
        }

        int[] sample = [.. Enumerable.Range(0, (before.Length + Stride - 1) / Stride).Select(i => i * Stride).Where(i => double.IsFinite(removed[i]) && marks?[i] != 0)];
        double Quantile(Func<int, double> value, double share) => sample.Length == 0 ? 0 : Statistics.Quantile(sample.Select(value), share);
        (double low, double high) = (Quantile(i => before[i], SaturatedShare), Quantile(i => before[i], 1 - SaturatedShare));

        // Scars change so few pixels that the quantile may be 0.
        double reach = Quantile(i => Math.Abs(removed[i]), 1 - SaturatedShare);
        reach = reach > 0 ? reach : removed.Where(double.IsFinite).DefaultIfEmpty().Max(Math.Abs);
        return new Thumbnails(z, width, height, reach, [.. Greys(before, low, high), .. Greys(after, low, high), .. Greys(removed, -reach, reach)]);
    }

    private static byte[] Greys(double[] values, double black, double white)
    {
        byte[] greys = new byte[values.Length];
        for (int i = 0; i < greys.Length; i++)
        {
            greys[i] = byte.CreateSaturating(white > black ? 255 * (values[i] - black) / (white - black) + 0.5 : 128);
        }

        return greys;
    }
}
