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
    private const double Allowance = 3.5, Steepness = 3;

    // Up to this many lines are bad if they stand out by this many deviations of the fine detail.
    private const int BadWidth = 6;
    private const double BadLine = 4;

    // A support that is tilted along the lines may be tilted across them with this many times the variance.
    private const double TiltDoubt = 25;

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
        spikes = BadLines(profile);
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
    /// <param name="width">Their blur.</param>
    /// <param name="drift">The steps of their walk.</param>
    /// <param name="level">The weight.</param>
    /// <param name="tilt">The specimen's slope along the lines, which shows what slope to expect of it across them.</param>
    public double[] Errors(double width, double drift, double level, double tilt)
    {
        double Share(double power, double energy) => energy > 0 ? Math.Pow(Math.Min(1, Allowance * level * power / energy), Steepness) : 0;

        (double[] powers, double[] doubts) = (Powers(width, drift), Uncertainties());
        int count = spikes.Length;

        // A walk's trend cannot be told from a tilt of the specimen. It goes as far as the walk explains it.
        double walk = drift > 0 ? powers[0] / (Spectrum(width, drift)[0] + 1e-300) * drift * drift / count : 0,
            slope = walk > 0 ? trend * Share(walk, trend * trend) * walk / (walk + TiltDoubt * tilt * tilt) : 0;
        double[] errors = [.. spikes.Select((spike, i) => Math.Min(1, level) * spike + slope * (i - count / 2.0))];
        for (int octave = 0; octave < Octaves.Length; octave++)
        {
            double[] energies = [.. Octaves[octave].Select(value => value * value)];
            for (int scale = 0; scale <= octave + 2; scale++)
            {
                energies = Smooth(energies, 1 << scale);
            }

            double trusted = powers[octave] > 0 ? powers[octave] / (powers[octave] + doubts[octave] / (2 * level)) : 0;
            for (int i = 0; i < count; i++)
            {
                errors[i] += trusted * Share(powers[octave], energies[i]) * Octaves[octave][i];
            }
        }

        return errors;
    }

    /// <summary>What a few neighbouring lines depart from the running median by, where that dwarfs both the fine detail and the changes around them.</summary>
    private static double[] BadLines(double[] profile)
    {
        static IEnumerable<double> Around(double[] values, int i, int reach) => Enumerable.Range(i - reach, 2 * reach + 1).Select(near => values[Reflect(near, values.Length)]);

        double[] medians = [.. profile.Select((_, i) => Statistics.Median(Around(profile, i, BadWidth)))];
        double least = BadLine * Deviation([.. profile.Zip(Smooth(Smooth(profile, 1), 2), (value, mean) => value - mean)]);
        double[] bad = [.. profile.Select((value, i) => Math.Abs(value - medians[i]) is var size && size > least
            && size > Around(medians, i, 3 * BadWidth).Max() - Around(medians, i, 3 * BadWidth).Min() ? 1.0 : 0)];
        return [.. profile.Select((value, i) => Around(bad, i, 1).Max() * (value - medians[i]))];
    }

    private static int Reflect(int i, int count) => (uint)i < count ? i
        : ((i % (2 * count)) + 2 * count) % (2 * count) is var place && place < count ? place : 2 * count - 1 - place;

    private static double[] Smooth(double[] values, int gap)
    {
        double[] smooth = new double[values.Length];
        for (int i = 0; i < smooth.Length; i++)
        {
            smooth[i] = (2 * values[i] + values[Reflect(i - gap, values.Length)] + values[Reflect(i + gap, values.Length)]) / 4;
        }

        return smooth;
    }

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
