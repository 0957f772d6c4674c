using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.LineSolvers;

/// <summary>
/// Finds a wave that runs down the columns. Each column's Fourier coefficients at and around the wave's frequency are transformed across
/// the columns. The outer frequencies show the specimen's spectrum, and what the inner ones have beyond it is the wave (an empirical Wiener
/// filter). So a phase that is steady from line to line and one that is new in each are treated alike. A wave that covers only a part of the
/// plane is drawn in its <see cref="WaveExtent"/>.
/// </summary>
internal static class PickupSolver
{
    // The frequencies to each side, one cycle a column apart: those that the wave may fill, and all.
    private const int Inner = 2;
    private const int Outer = 6;

    private const int Projections = 4;

    // The spectrum is averaged over this many frequencies to each side, across the columns.
    private const int Reach = 5;

    // How many times the specimen's power is taken off: at the wave's own frequency, beside it, and from a single coefficient.
    private const double Own = 1.2, Beside = 2.5, Single = 8;

    // A line in which the specimen has this many times its usual power counts less.
    private const double Busy = 4;

    // The frequencies beside the wave's count half in a line of which this share was left out.
    private const double Gap = 0.1;

    // A wave is drawn in patches if they hold at least this share of the power that it has without them.
    private const double InPatches = 0.7;

    /// <summary>Replaces a plane, NaN where it does not count, by its noise. Returns the share of the plane that has the wave.</summary>
    public static double Solve(RealGrid values, int z, double period, double level, Team team)
    {
        (int width, int height, _) = values.Shape;

        // A specimen's power falls about as the cube of the frequency, which matters for a wave with few cycles.
        double Steepness(double along, int k) => Math.Pow(double.Hypot(along, (double)Math.Min(k, width - k) / width), 3);
        double[] frequencies = [.. Enumerable.Range(-Outer, 2 * Outer + 1).Select(step => 1 / period + (double)step / height)];
        int[] outer = [.. Enumerable.Range(0, frequencies.Length).Where(i => Math.Abs(i - Outer) > Inner && Math.Abs(frequencies[i]) * height > 1)];
        int[] inner = [.. Enumerable.Range(Outer - Inner, 2 * Inner + 1).Where(i => frequencies[i] * height >= 1 && frequencies[i] <= 0.5)];
        float[][] factors = ScanLines.Flatten(values, z, period, team);
        Complex[][] spectra = ScanLines.Coefficients(values, z, frequencies, team);
        DampBusyLines(spectra, outer);
        team.For(spectra.Length, (i, _) => MathNet.Numerics.IntegralTransforms.Fourier.Forward(spectra[i], FourierOptions.Matlab));
        double[][] powers = [.. spectra.Select(spectrum => Smooth([.. spectrum.Select(Power)]))];
        double[] specimen = [.. Enumerable.Range(0, width).Select(k => Statistics.Median(outer.Select(i => powers[i][k] * Steepness(frequencies[i], k))) / level)];
        team.For(inner.Length, (j, _) =>
        {
            int i = inner[j];
            double[] gains = [.. spectra[i].Select((value, k) =>
                Math.Min((i == Outer ? Own : Beside) / powers[i][k], Single / Power(value)) * specimen[k] / Steepness(frequencies[i], k) is var share && share < 1 ? 1 - share : 0)];

            // A frequency and its negative are one at the highest.
            double twice = Math.Min(2, 1 + 2 * height * (0.5 - frequencies[i]));
            spectra[i] = [.. Amplitudes(spectra[i], gains, i == Outer ? Projections : 0).Select(value => twice * value)];
        });
        KeepEven(spectra, [.. inner.Where(i => i != Outer)], factors);

        Complex[] phases = [.. spectra[Outer].Select(value => value == 0 ? 0 : value / value.Magnitude)];
        WavePatch[] patches = inner.Contains(Outer) ? WaveExtent.Of(values, z, frequencies[Outer], phases, factors) : [];
        if (patches.Sum(patch => patch.Area * Power(patch.Amplitude)) <= InPatches * height * inner.Sum(i => spectra[i].Sum(Power)))
        {
            team.For(height, (y, _) => Draw(values.Values(z, y), y, inner, frequencies, spectra));
            return 1;
        }

        team.For(height, (y, _) => Draw(values.Values(z, y), y, patches, frequencies[Outer], phases));
        return patches.Where(patch => patch.Amplitude != 0).Sum(patch => patch.Area) / width / height;
    }

    private static double Power(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    /// <summary>The filter across the lines takes the specimen to be alike in all. Those that cross a bright cell get a Wiener gain of their own first.</summary>
    private static void DampBusyLines(Complex[][] spectra, int[] outer)
    {
        double[] specimen = [.. spectra[Outer].Select((_, x) => outer.Sum(i => Power(spectra[i][x])) / outer.Length)];
        (double usual, double wave) = (Busy * Statistics.Median(specimen), Statistics.Median(spectra[Outer].Select(Power)));
        foreach (int x in Enumerable.Range(0, specimen.Length).Where(x => specimen[x] > usual))
        {
            // A line's own wave may be far stronger than the median one, if few lines have any.
            double own = Math.Max(wave, Power(spectra[Outer][x]) - Single * specimen[x]);
            Array.ForEach(spectra, lines => lines[x] *= own / (own + specimen[x] - usual));
        }
    }

    /// <summary>Where a part of a line was left out, the frequencies beside the wave's would draw that gap. The wave goes on through it.</summary>
    private static void KeepEven(Complex[][] amplitudes, int[] beside, float[][] factors)
    {
        for (int x = 0; x < amplitudes[Outer].Length; x++)
        {
            double unevenness = 0;
            foreach (float[] block in factors)
            {
                unevenness += (block[x] - 1) * (block[x] - 1) / factors.Length;
            }

            foreach (int i in beside)
            {
                amplitudes[i][x] *= Gap / (Gap + unevenness);
            }
        }
    }

    /// <summary>Pick-up is equally strong in every line. Projecting onto that in turn fills in the frequencies that the specimen hides.</summary>
    private static Complex[] Amplitudes(Complex[] spectrum, double[] gains, int projections)
    {
        var guess = new Complex[spectrum.Length];
        for (int turn = 0; ; turn++)
        {
            guess = [.. guess.Select((value, k) => value + gains[k] * (turn > 0 ? gains[k] : 1) * (spectrum[k] - value))];
            MathNet.Numerics.IntegralTransforms.Fourier.Inverse(guess, FourierOptions.Matlab);
            if (turn == projections)
            {
                return guess;
            }

            // No line is raised to more than twice its size, since it may have no pick-up.
            double usual = Statistics.Median(guess.Select(value => value.Magnitude));
            guess = [.. guess.Select(value => value * (value.Magnitude > usual / 2 ? usual / value.Magnitude : 2))];
            MathNet.Numerics.IntegralTransforms.Fourier.Forward(guess, FourierOptions.Matlab);
        }
    }

    private static double[] Smooth(double[] powers) =>
        [.. powers.Select((_, k) => Enumerable.Range(k + Reach * (powers.Length - 1), 2 * Reach + 1).Average(near => powers[near % powers.Length]))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Draw(Span<float> row, int y, int[] inner, double[] frequencies, Complex[][] amplitudes)
    {
        row.Clear();
        foreach (int i in inner)
        {
            (double sin, double cos) = double.SinCosPi(2 * frequencies[i] * y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] += (float)(amplitudes[i][x].Real * cos - amplitudes[i][x].Imaginary * sin);
            }
        }
    }

    private static void Draw(Span<float> row, int y, WavePatch[] patches, double frequency, Complex[] phases)
    {
        foreach (WavePatch patch in patches.Where(patch => y >= patch.Top && y < patch.Top + patch.Height))
        {
            Complex wave = patch.Amplitude * Complex.FromPolarCoordinates(1, Math.Tau * frequency * y);
            for (int x = patch.Left; x < patch.Left + patch.Width; x++)
            {
                row[x] = (float)(wave * phases[x]).Real;
            }
        }
    }
}
