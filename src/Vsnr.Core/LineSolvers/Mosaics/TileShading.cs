using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Vsnr.LineSolvers;

/// <summary>
/// The shading that repeats along one axis: the harmonics of a <see cref="PeriodicProfile"/>, each under a Wiener gain. A specimen's
/// spectrum is far from flat, so its share in a harmonic is read from the frequencies beside that.
/// </summary>
internal sealed class TileShading
{
    // Harmonics that are only the specimen's score about this much each.
    private const double ChanceEvidence = 0.7;

    private readonly IReadOnlyList<Complex> harmonics;
    private readonly double period;
    private readonly int bin;

    /// <param name="steps">The steps from cell to cell.</param>
    /// <param name="bin">The pixels of a cell.</param>
    /// <param name="period">The pixels from tile to tile.</param>
    public TileShading(Steps steps, int bin, double period)
    {
        (this.period, this.bin) = (period, bin);
        PeriodicProfile fit = new(steps, period / bin);
        harmonics = fit.Harmonics;
        double[] trusts = steps.Trusts();
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * trusts.Length + 2))];
        for (int i = 0; i < trusts.Length; i++)
        {
            spectrum[i] = trusts[i] * fit.Rest[i];
        }

        MathNet.Numerics.IntegralTransforms.Fourier.Forward(spectrum, FourierOptions.Matlab);

        // The fit has taken one tile's worth of the specimen with it.
        double scale = 4 / Math.Pow(trusts.Sum() + 1e-300, 2) / Math.Max(0.1, 1 - period / bin / trusts.Length), apart = spectrum.Length * bin / period;
        double[] powers = [.. spectrum.Take(spectrum.Length / 2 + 1).Select(value => scale * (value.Real * value.Real + value.Imaginary * value.Imaginary))];
        Ratios = [.. Enumerable.Range(1, harmonics.Count - 1).Select(h => Math.Pow(harmonics[h].Magnitude, 2) / (Around(powers, h * apart, (0.8 + 0.15 * h) * apart) + 1e-300))];
    }

    /// <summary>Each harmonic's power over the specimen's, from the first on.</summary>
    public double[] Ratios { get; }

    /// <summary>A log-likelihood ratio for shading in some harmonics beyond the first few.</summary>
    public double Evidence(int skipped = 0, int most = int.MaxValue)
    {
        double sum = 0;
        return Ratios.Skip(skipped).Take(most).Select(ratio => sum += (ratio > 1 ? ratio - 1 - Math.Log(ratio) : 0) - ChanceEvidence).Append(0).Max();
    }

    /// <summary>The shading of the harmonics beyond the first few, at the middles of so many cells of a size.</summary>
    public double[] Profile(int count, int size, double level, int skipped = 0)
    {
        double[] profile = new double[count];
        for (int h = skipped + 1; h < harmonics.Count; h++)
        {
            double share = Math.Max(0, 1 - 1 / (level * Around(Ratios, h - 1, 0.1 + 0.2 * h))), turn = 2 * Math.PI * h / period;
            Complex wave = share * harmonics[h] / (Complex.FromPolarCoordinates(1, turn * bin) - 1) * Complex.FromPolarCoordinates(1, turn * (size - bin) / 2),
                step = Complex.FromPolarCoordinates(1, turn * size);
            for (int i = 0; i < count && share > 0; i++, wave *= step)
            {
                profile[i] += wave.Real;
            }
        }

        return profile;
    }

    /// <summary>The mean of the values under a Gaussian.</summary>
    private static double Around(double[] values, double centre, double width)
    {
        (double sum, double weights) = (0, 1e-300);
        for (int i = Math.Max(0, (int)(centre - 3 * width)); i < values.Length && i <= centre + 3 * width; i++)
        {
            double weight = Math.Exp(-0.5 * Math.Pow((i - centre) / width, 2));
            (sum, weights) = (sum + weight * values[i], weights + weight);
        }

        return sum / weights;
    }
}
