using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>A frequency in cycles a pixel, and its power over that around it.</summary>
internal readonly record struct Peak(double Frequency, double Height);

/// <summary>
/// The harmonics of a wave whose phase moves steadily from line to line. Each is a point in the plane's spectrum, so even faint ones show.
/// Narrow pulses have many, and those beyond the highest frequency fold back.
/// </summary>
internal static class Harmonics
{
    /// <summary>Narrow pulses have at least so many strong ones.</summary>
    public const int OfPulses = 3;

    private const int Most = 24;

    // A harmonic's power is this many times that around it across the lines, which is read so many steps to each side.
    private const double StandsOut = 25;
    private const int Reach = 10;

    /// <summary>The frequencies and the amplitudes of those that the lines hold, the strongest first.</summary>
    /// <param name="lines">Flattened lines, down the columns.</param>
    /// <param name="z">The plane.</param>
    /// <param name="peaks">The peaks of their mean spectrum, the highest first.</param>
    /// <param name="team">The threads.</param>
    public static (double Frequency, double Amplitude)[] Of(RealGrid lines, int z, Peak[] peaks, Team team)
    {
        double step = 1.0 / lines.Shape.Height;
        double[] Series(double fundamental) => [.. Enumerable.Range(1, (int)Math.Min(Most, 1 / fundamental)).Select(k => Math.Abs(k * fundamental - Math.Round(k * fundamental)))];
        double Explained(double[] series) => peaks.Where(peak => series.Any(frequency => Math.Abs(frequency - peak.Frequency) < step / 3)).Sum(peak => Math.Log(peak.Height));

        // The highest peak may be any of them. Of series that explain as much, the first is the shortest.
        double[] frequencies = [.. Enumerable.Range(1, Most / 2).Select(k => Series(peaks[0].Frequency / k)).MaxBy(Explained)!.Where(frequency => frequency > 2 * step)];
        return [.. frequencies.Zip(ScanLines.Coefficients(lines, z, frequencies, team), (frequency, wave) => (frequency, Amplitude: Amplitude(wave)))
            .Where(harmonic => harmonic.Amplitude > 0).OrderByDescending(harmonic => harmonic.Amplitude)];
    }

    /// <summary>The powers of a wave's frequencies across the lines, under a taper.</summary>
    public static double[] Across(Complex[] wave)
    {
        Complex[] spectrum = [.. wave.Select((value, i) => value * double.SinPi((i + 0.5) / wave.Length))];
        MathNet.Numerics.IntegralTransforms.Fourier.Forward(spectrum, FourierOptions.Matlab);
        return [.. spectrum.Select(value => Math.Pow(value.Magnitude, 2))];
    }

    /// <summary>That of the highest point that stands out across the lines, or 0.</summary>
    private static double Amplitude(Complex[] wave)
    {
        double[] powers = Across(wave);
        IEnumerable<double> Around(int k, int reach) => Enumerable.Range(k - reach + powers.Length, 2 * reach + 1).Select(near => powers[near % powers.Length]);

        return Enumerable.Range(0, powers.Length).OrderByDescending(k => powers[k]).Take(Reach)
            .Where(k => powers[k] > StandsOut * Statistics.Median(Around(k, Reach))).Select(k => Math.Sqrt(Around(k, 1).Sum())).FirstOrDefault();
    }
}
