using System.Numerics;

namespace Vsnr.LineSolvers;

/// <summary>The part of the steps from line to line that repeats: a least-squares fit of a period's harmonics, each under a Wiener gain.</summary>
internal sealed class PeriodicProfile
{
    private const int MostHarmonics = 64;
    private const int Sweeps = 3;

    private readonly double period;
    private readonly int count;
    private readonly Complex[] harmonics;
    private readonly double doubt;

    public PeriodicProfile(Steps steps, double period)
    {
        (this.period, count) = (period, steps.Values.Length);
        harmonics = new Complex[(int)Math.Min(MostHarmonics, period / 2) + 1];
        double[] weights = steps.Trusts(), rest = Rest = [.. steps.Values];
        double Energy() => weights.Select((weight, i) => weight * rest[i] * rest[i]).Sum() + 1e-300;
        (double all, double before) = (weights.Sum() + 1e-300, Energy());

        // The harmonics are nearly orthogonal, so fitting one after the other soon settles.
        for (int turn = 0; turn < Sweeps * harmonics.Length; turn++)
        {
            int h = turn % harmonics.Length;
            Complex[] wave = Wave(h, count);
            (Complex along, Complex squares) = (0, 0);
            for (int i = 0; i < count; i++)
            {
                (along, squares) = (along + weights[i] * rest[i] * Complex.Conjugate(wave[i]), squares + weights[i] * wave[i] * wave[i]);
            }

            // Least squares for the cosine and the sine. The small ridge serves the constant and the highest frequency, which have no sine.
            double ridged = 1.001 * all;
            Complex change = 2 * (along - Complex.Conjugate(squares * along) / ridged) / (ridged - Math.Pow(squares.Magnitude, 2) / ridged);
            harmonics[h] += change;
            for (int i = 0; i < count; i++)
            {
                rest[i] -= (change * wave[i]).Real;
            }
        }

        // Each fitted number explains some of any profile, which is allowed for.
        double lines = all * all / (weights.Sum(weight => weight * weight) + 1e-300), left = Energy() * lines / Math.Max(1, lines - 2 * harmonics.Length);
        (Explained, doubt) = (1 - left / before, 4 * left / all / lines);
    }

    /// <summary>The share of the steps' energy that repeats.</summary>
    public double Explained { get; }

    /// <summary>The steps less their fit.</summary>
    public double[] Rest { get; }

    /// <summary>The complex amplitude of each harmonic of the steps, from the constant on.</summary>
    public IReadOnlyList<Complex> Harmonics => harmonics;

    /// <summary>The repeating errors of the lines.</summary>
    public double[] Errors(double level)
    {
        double[] errors = new double[count + 1];
        for (int h = 1; h < harmonics.Length; h++)
        {
            double power = Math.Pow(harmonics[h].Magnitude, 2), share = power > 0 ? Math.Max(0, 1 - doubt / level / power) : 0;
            Complex[] wave = Wave(h, errors.Length);
            Complex amplitude = share * harmonics[h] / (Complex.FromPolarCoordinates(1, 2 * Math.PI * h / period) - 1);
            for (int i = 0; i < errors.Length; i++)
            {
                errors[i] += (amplitude * wave[i]).Real;
            }
        }

        return errors;
    }

    private Complex[] Wave(int harmonic, int length)
    {
        (Complex turn, Complex value) = (Complex.FromPolarCoordinates(1, 2 * Math.PI * harmonic / period), 1);
        var wave = new Complex[length];
        for (int i = 0; i < length; i++, value *= turn)
        {
            wave[i] = value;
        }

        return wave;
    }
}
