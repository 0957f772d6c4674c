using Vsnr.Filters;

namespace Vsnr.Simulation;

/// <summary>
/// Endless oblique lines in a plane. No periodic grid holds them, so they are drawn directly: one white value for
/// each line of a family that lies a width apart, blurred across the lines.
/// </summary>
internal sealed class WholeLines(Gabor gabor, Shape image)
{
    // Sums of Gaussians that lie a deviation apart are flat to 1e-4, and those further off than this add nothing.
    private const int Neighbours = 4;

    private readonly double width = Math.Max(gabor.Width, GaborPattern.Point);
    private readonly (double Sin, double Cos) direction = double.SinCosPi(gabor.Angle / 180);

    /// <summary>Null unless the filter makes such lines.</summary>
    public static WholeLines? Of(Gabor gabor, Shape image, Options options)
    {
        if (!gabor.IsStationary || options.Volume || options.Boundary == Boundary.Periodic || Pattern.Of(gabor, false).IsSeparable)
        {
            return null;
        }

        return double.IsInfinity(gabor.Length) ? new(gabor, image)
            : double.IsInfinity(gabor.Width) && gabor.Frequency == 0 ? new(gabor with { Width = gabor.Length, Angle = gabor.Angle + 90 }, image)
            : null;
    }

    public void Draw(WhiteNoise white, int y, Span<float> row)
    {
        // Each line gathers the sources of a strip of the image, so it is active more often than a pixel is.
        white = white with { Gamma = Math.Min(1, white.Gamma * Math.Min(width, 1) * Math.Sqrt(image.Count)) };
        for (int x = 0; x < row.Length; x++)
        {
            double across = (y * direction.Cos - x * direction.Sin) / width, sum = 0;
            for (long line = (long)Math.Ceiling(across - Neighbours); line <= across + Neighbours; line++)
            {
                sum += white[line] * Math.Exp(-(across - line) * (across - line) / 2);
            }

            row[x] = (float)sum;
        }
    }
}
