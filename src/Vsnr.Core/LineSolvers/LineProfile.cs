using Vsnr.Signal;

namespace Vsnr.LineSolvers;

/// <summary>
/// The sum of the steps from line to line, which holds the lines' errors and whatever of the specimen runs along them. It is split into
/// octaves by the à trous transform. The errors have the same power everywhere, and it is measured in the finest octave; where an octave
/// has more than that explains, the rest is specimen (a locally adaptive Wiener filter).
/// </summary>
internal sealed class LineProfile
{
    // An octave is taken whole up to this many times the errors' power, and beyond that by this power of their share.
    private static readonly double Allowance = ShadowSolver.Tune("K", 3.5), Steepness = ShadowSolver.Tune("PW", 2);

    // A single line that stands out by this many deviations of the finest octave, between two that agree, is a bad line.
    private const double BadLine = 8;

    private const int Frequencies = 512;

    private readonly double[] spikes;
    private readonly double trend;
    private readonly double uncertainty;

    /// <param name="steps">The steps.</param>
    /// <param name="levelled">Whether to take the line from end to end off first.</param>
    public LineProfile(Steps steps, bool levelled)
    {
        double sum = 0;
        trend = levelled ? steps.Values.DefaultIfEmpty().Average() : 0;
        double[] profile = [0, .. steps.Values.Select(step => sum += step - trend)];
        double finest = Deviation(Split(profile)[0]);
        spikes = [.. profile.Select((value, i) =>
        {
            (double before, double after) = (value - profile[Reflect(i - 1, profile.Length)], value - profile[Reflect(i + 1, profile.Length)]);
            double least = before * after > 0 ? Math.MinMagnitude(before, after) : 0;
            return Math.Abs(least) > Math.Max(BadLine * finest, Math.Abs(before - after)) ? least : 0;
        })];
        Octaves = Split([.. profile.Zip(spikes, (value, spike) => value - spike)]);
        uncertainty = steps.UsualVariance;
    }

    /// <summary>From fine to coarse. They add up to the profile, less its mean and its bad lines.</summary>
    public double[][] Octaves { get; }

    /// <summary>The standard deviation about 0 as the median sees it, without the lines in which nothing counts.</summary>
    public static double Deviation(double[] values) => Statistics.Deviation([.. values.Where(value => value != 0).DefaultIfEmpty()], 0);

    /// <summary>The variance in each octave of white errors of variance 1 under a blur, plus a random walk with such steps.</summary>
    public double[] Spectrum(double width, double drift, double white = 1)
    {
        double[] powers = new double[Octaves.Length];
        for (int i = 0; i < Frequencies; i++)
        {
            // Spaced by their cubes, so that the coarse octaves get their share.
            double place = (i + 0.5) / Frequencies, k = Math.PI * place * place * place, passed = 1;
            double density = 3 * place * place / Frequencies * (white * Math.Exp(-k * k * width * width) + Math.Pow(drift / (2 * Math.Sin(k / 2)), 2));
            for (int octave = 0; octave < powers.Length; octave++)
            {
                double share = Math.Pow(Math.Sin(k * (1 << octave) / 2), 2);
                powers[octave] += density * Math.Pow(passed * share, 2);
                passed *= 1 - share;
            }
        }

        return powers;
    }

    /// <summary>The variance that the lines' errors have in each octave, if they are of this kind.</summary>
    public double[] Powers(double width, double drift)
    {
        double[] shape = Spectrum(width, drift);
        int octave = Math.Min(shape.Length - 1, (int)Math.Max(0, Math.Log2(2.5 * width)));
        double scale = Math.Max(0, Math.Pow(Deviation(Octaves[octave]), 2) - Uncertainties()[octave]) / Math.Max(shape[octave], 1e-300);
        return [.. shape.Select(power => scale * power)];
    }

    /// <summary>The variance in each octave that comes of the steps' own uncertainty.</summary>
    public double[] Uncertainties() => Spectrum(0, Math.Sqrt(uncertainty), white: 0);

    /// <summary>The lines' errors.</summary>
    public double[] Errors(double width, double drift, double level)
    {
        double Share(double power, double energy) => energy > 0 ? Math.Pow(Math.Min(1, Allowance * level * power / energy), Steepness) : 0;

        (double[] powers, double[] doubts) = (Powers(width, drift), Uncertainties());
        int count = spikes.Length;

        // A walk's trend cannot be told from a tilt of the specimen. It goes as far as the walk explains it.
        double slope = trend * Share(powers[0] / Spectrum(width, drift)[0] * drift * drift / count, trend * trend);
        double[] errors = [.. spikes.Select((spike, i) => Math.Min(1, level) * spike + slope * (i - count / 2.0))];
        for (int octave = 0; octave < Octaves.Length; octave++)
        {
            double[] energies = [.. Octaves[octave].Select(value => value * value)];
            for (int scale = 0; scale <= octave + 2; scale++)
            {
                energies = Smooth(energies, 1 << scale);
            }

            double trusted = powers[octave] > 0 ? powers[octave] / (powers[octave] + ShadowSolver.Tune("DO", 0.5) * doubts[octave] / level) : 0;
            for (int i = 0; i < count; i++)
            {
                errors[i] += trusted * Share(powers[octave], energies[i]) * Octaves[octave][i];
            }
        }

        return errors;
    }

    private static int Reflect(int i, int count) => ((i % (2 * count)) + 2 * count) % (2 * count) is var place && place < count ? place : 2 * count - 1 - place;

    private static double[] Smooth(double[] values, int gap) =>
        [.. values.Select((value, i) => (2 * value + values[Reflect(i - gap, values.Length)] + values[Reflect(i + gap, values.Length)]) / 4)];

    private static double[][] Split(double[] profile)
    {
        List<double[]> octaves = [];
        for (int gap = 1; gap <= profile.Length; gap *= 2)
        {
            double[] smooth = Smooth(profile, gap);
            octaves.Add([.. profile.Zip(smooth, (value, mean) => value - mean)]);
            profile = smooth;
        }

        return [.. octaves];
    }
}
