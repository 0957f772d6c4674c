using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Turns a filter for a binned image into the one that does the same to the image itself.</summary>
internal static class Unbinned
{
    /// <summary>
    /// Total variation's force, div q, falls as 1/bin and H1's as 1/bin². The l2 noise is that force times (Σψ)²/α, and the l1 prior
    /// gives way at a force of α/Σψ.
    /// </summary>
    public static Gabor Of(Gabor filter, int bin, Options options)
    {
        if (bin == 1)
        {
            return filter;
        }

        // A thin kernel is a few samples, whose spread is less than its width says.
        double spread = Math.Sqrt(Moment(filter.Width, 2) / Moment(filter.Width, 0)), width = Math.Max(Scale.Thinnest, Statistics.Round(bin * spread, 2));
        Gabor fine = filter with { Length = bin * filter.Length, Width = filter.Angle % 90 != 0 ? bin * filter.Width : filter.Width == Scale.OnePixel ? Scale.OnePixel : width };
        double sums = bin * Moment(fine.Width, 0) / Moment(filter.Width, 0), force = options.Model == Model.TV ? bin : bin * bin;
        return fine with { Alpha = Statistics.Round(Math.Clamp(filter.Alpha!.Value * (filter.Prior == Prior.L1 ? sums : sums * sums) / force, 1e-305, 1e305), 4) };
    }

    private static double Moment(double width, int power) =>
        Enumerable.Range(-(int)(5 * width) - 1, 2 * (int)(5 * width) + 3).Sum(x => Math.Pow(x, power) * Math.Exp(-x * x / (2 * width * width)));
}
