using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>
/// Finds a wave that runs down the columns. Each column's Fourier coefficients at and around the wave's frequency are transformed across
/// the columns. The outer frequencies show the specimen's spectrum, and what the inner ones have beyond it is the wave (an empirical Wiener
/// filter). So a phase that is steady from line to line and one that is new in each are treated alike.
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

    /// <summary>Replaces a plane, NaN where it does not count, by its noise.</summary>
    public static void Solve(RealGrid values, int z, double period, double level, Team team)
    {
        (int width, int height, _) = values.Shape;

        // A specimen's power falls about as the cube of the frequency, which matters for a wave with few cycles.
        double Steepness(double along, int k) => Math.Pow(double.Hypot(along, (double)Math.Min(k, width - k) / width), 3);
        double[] frequencies = [.. Enumerable.Range(-Outer, 2 * Outer + 1).Select(step => 1 / period + (double)step / height)];
        Complex[][] spectra = Coefficients(values, z, frequencies, team);
        team.For(spectra.Length, (i, _) => MathNet.Numerics.IntegralTransforms.Fourier.Forward(spectra[i], FourierOptions.Matlab));
        double[][] powers = [.. spectra.Select(spectrum => Smooth([.. spectrum.Select(value => Math.Pow(value.Magnitude, 2))]))];
        int[] outer = [.. Enumerable.Range(0, spectra.Length).Where(i => Math.Abs(i - Outer) > Inner && Math.Abs(frequencies[i]) * height > 1)];
        int[] inner = [.. Enumerable.Range(Outer - Inner, 2 * Inner + 1).Where(i => frequencies[i] * height >= 1 && frequencies[i] <= 0.5)];
        double[] specimen = [.. Enumerable.Range(0, width).Select(k => Statistics.Median(outer.Select(i => powers[i][k] * Steepness(frequencies[i], k))) / level)];
        team.For(inner.Length, (j, _) =>
        {
            int i = inner[j];
            double[] gains = [.. spectra[i].Select((value, k) =>
                Math.Min((i == Outer ? Own : Beside) / powers[i][k], Single / Math.Pow(value.Magnitude, 2)) * specimen[k] / Steepness(frequencies[i], k) is var share && share < 1 ? 1 - share : 0)];

            // A frequency and its negative are one at the highest.
            double twice = Math.Min(2, 1 + 2 * height * (0.5 - frequencies[i]));
            spectra[i] = [.. Amplitudes(spectra[i], gains, i == Outer ? Projections : 0).Select(value => twice * value)];
        });
        team.For(height, (y, _) => Draw(values.Values(z, y), y, inner, frequencies, spectra));
    }

    /// <summary>For each frequency, in cycles a row, the Fourier coefficient of each column less its straight line.</summary>
    public static Complex[][] Coefficients(RealGrid values, int z, double[] frequencies, Team team)
    {
        (int width, int height, _) = values.Shape;
        Complex[][] coefficients = [.. frequencies.Select(_ => new Complex[width])];
        (float Sin, float Cos)[][] waves = [.. frequencies.Select(frequency => Enumerable.Range(0, height)
            .Select(y => double.SinCosPi(2 * frequency * y)).Select(wave => ((float)wave.SinPi, (float)wave.CosPi)).ToArray())];
        var buffers = new Vector<float>[team.Size][];
        team.For((width + Lanes.Count - 1) / Lanes.Count, (strip, worker) =>
        {
            Vector<float>[] column = Levelled(values, z, strip * Lanes.Count, buffers[worker] ??= new Vector<float>[height]);
            for (int i = 0; i < waves.Length; i++)
            {
                (Vector<float> sin, Vector<float> cos) = Correlate(column, waves[i]);
                for (int lane = 0, x = strip * Lanes.Count; lane < Lanes.Count && x < width; lane++, x++)
                {
                    coefficients[i][x] = new Complex(cos[lane], -sin[lane]) / height;
                }
            }
        });
        return coefficients;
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
    private static (Vector<float> Sin, Vector<float> Cos) Correlate(Vector<float>[] column, (float Sin, float Cos)[] wave)
    {
        Vector<float> sin = default, cos = default;
        for (int y = 0; y < column.Length; y++)
        {
            (sin, cos) = (sin + wave[y].Sin * column[y], cos + wave[y].Cos * column[y]);
        }

        return (sin, cos);
    }

    /// <summary>A strip of columns less their least-squares lines, and 0 where they do not count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<float>[] Levelled(RealGrid values, int z, int x, Vector<float>[] column)
    {
        Vector<float> count = new(1e-6f), places = default, squares = default, sum = default, moment = default;
        for (int y = 0; y < column.Length; y++)
        {
            Vector<float> value = column[y] = new(values.WholeRow((long)z * column.Length + y)[x..]), counts = Vector.Equals<float>(value, value);
            Vector<float> place = new Vector<float>((float)y / column.Length - 0.5f) & counts;
            (count, places, squares) = (count + (Vector<float>.One & counts), places + place, squares + place * place);
            (sum, moment) = (sum + (value & counts), moment + place * (value & counts));
        }

        Vector<float> slope = (moment - sum * places / count) / (squares - places * places / count + new Vector<float>(1e-3f)), middle = (sum - slope * places) / count;
        for (int y = 0; y < column.Length; y++)
        {
            column[y] = (column[y] - middle - slope * ((float)y / column.Length - 0.5f)) & Vector.Equals<float>(column[y], column[y]);
        }

        return column;
    }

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
}
