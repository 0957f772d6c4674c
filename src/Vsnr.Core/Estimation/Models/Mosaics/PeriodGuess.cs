using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Vsnr.LineSolvers;

namespace Vsnr.Estimation;

/// <summary>
/// The period at which a plane's strips repeat one another best. Only products of different strips and different tiles count, so neither
/// an object nor a single stripe vouches for itself.
/// </summary>
/// <param name="Period">In pixels.</param>
/// <param name="Score">In deviations of what a specimen alone would give.</param>
internal readonly record struct PeriodGuess(double Period, double Score)
{
    public const int Strips = 8;

    private const double FewestCells = 6, FewestTiles = 2.4;

    // The blurs, in cells, under which the strips are compared. Each serves periods of this many times its size and more.
    private const double PeriodsInBlur = 8;
    private static readonly double[] Blurs = [0.6, 2, 5];

    /// <param name="strips">Their steps.</param>
    /// <param name="bin">The pixels of a cell.</param>
    /// <param name="shortest">The least period, in pixels.</param>
    public static PeriodGuess Of(Steps[] strips, int bin, double shortest)
    {
        (int width, double least) = (strips[0].Values.Length, Math.Max(FewestCells, shortest / bin));
        if (strips.Length < 3 || width < FewestTiles * least)
        {
            return default;
        }

        (double[] shared, double[] all) = Spectra(strips);
        PeriodGuess best = default;
        foreach (double blur in Blurs)
        {
            (double[] alike, double deviation) = Correlation(shared, all, blur, strips.Length, width);
            for (double period = Math.Max(least, PeriodsInBlur * blur); period < width / FewestTiles; period *= 1 + 0.5 / width)
            {
                (double sum, double pairs) = (0, 0);
                for (double lag = period; lag < width - 1; lag += period)
                {
                    sum += double.Lerp(alike[(int)lag], alike[(int)lag + 1], lag - (int)lag);
                    pairs += width - lag;
                }

                double score = sum / (deviation * Math.Sqrt(pairs));
                best = score > best.Score ? new PeriodGuess(period * bin, score) : best;
            }
        }

        return best;
    }

    /// <summary>The strips' cross-power and their own power, both over what they do not share, which is the specimen.</summary>
    private static (double[] Shared, double[] All) Spectra(Steps[] strips)
    {
        int count = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * strips[0].Values.Length)), half = count / 2 + 1;
        (var sums, var line, double[] own) = (new Complex[half], new Complex[count], new double[half]);
        foreach (Steps strip in strips)
        {
            double[] trusts = strip.Trusts();
            double mean = Signal.Statistics.Dot(trusts, strip.Values) / (trusts.Sum() + 1e-300);
            for (int x = 0; x < count; x++)
            {
                line[x] = x < trusts.Length ? trusts[x] * (strip.Values[x] - mean) : 0;
            }

            MathNet.Numerics.IntegralTransforms.Fourier.Forward(line, FourierOptions.Matlab);
            for (int f = 0; f < half; f++)
            {
                (sums[f], own[f]) = (sums[f] + line[f], own[f] + Power(line[f]));
            }
        }

        double[] running = new double[half + 1], shared = new double[half];
        for (int f = 0; f < half; f++)
        {
            running[f + 1] = running[f] + own[f] - Power(sums[f]) / strips.Length;
        }

        for (int f = 0; f < half; f++)
        {
            (int first, int end) = (Math.Max(0, f - half / 16), Math.Min(half, f + half / 16 + 1));
            double specimen = (running[end] - running[first]) / (end - first) + 1e-3 * running[half] / half + 1e-300;
            (shared[f], own[f]) = ((Power(sums[f]) - own[f]) / specimen, own[f] / specimen);
        }

        return (shared, own);
    }

    /// <summary>The sum of products of different strips at each lag, under a blur, and its deviation for one pair of cells.</summary>
    private static (double[] Alike, double Deviation) Correlation(double[] shared, double[] all, double blur, int strips, int width)
    {
        var line = new Complex[2 * (shared.Length - 1)];
        (double power, double squares, double fourths) = (0, 0, 0);
        for (int f = 0; f < shared.Length; f++)
        {
            double frequency = Math.PI * blur * f / (shared.Length - 1), passed = Math.Exp(-frequency * frequency);
            line[f] = line[(line.Length - f) % line.Length] = passed * shared[f];
            (power, squares, fourths) = (power + passed * all[f], squares + passed, fourths + passed * passed);
        }

        MathNet.Numerics.IntegralTransforms.Fourier.Inverse(line, FourierOptions.Matlab);
        return (Array.ConvertAll(line, value => value.Real), power / squares / strips / width * Math.Sqrt(strips * (strips - 1) * fourths / shared.Length) + 1e-300);
    }

    private static double Power(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;
}
