using System.Numerics;
using System.Runtime.CompilerServices;

namespace Vsnr.Signal;

/// <summary>
/// How far the lines of one <see cref="Course"/> stand out in a plane: 0 if they do not, and 1 if their amplitude is twice that of
/// equally fine detail in the directions beside theirs. Blurring weakens both alike, and so does not lower the figure.
/// </summary>
/// <remarks>
/// It reads at most 27 patches of 64 x 64 samples, whatever the plane's size. In each octave of a patch's spectrum, the power on the
/// stripes' ridge is divided by that at the same distance from the origin, a few cycles to either side. Patches are combined by the
/// geometric mean, so that one straight edge counts for little, and octaves by the root mean square.
/// </remarks>
internal sealed class StripeMeasure
{
    private const int Side = 64;
    private const int MostPooled = 4;
    private const double LargestRatio = 1e4;

    // The standard error of the amplitudes' log ratio, from one frequency of one patch.
    private const double ErrorOfOneCycle = 0.4;

    // Cycles along a patch: those of the ridge, then those beside it.
    private static readonly int[] Cycles = [0, 1, 4, 5, 6];

    // The octaves, in cycles across a patch.
    private static readonly int[] Edges = [4, 8, 16, 32];

    // Short fine stripes, long fine ones and long wide ones: the most pixels between samples along them, and the pixels across.
    private static readonly (int Along, int Across)[] Views = [(2, 1), (16, 1), (16, 4)];

    // Rows of the windowed transforms: cosines and sines by sample. The window is a sine along, and its square across.
    private static readonly float[][] AlongWaves = Waves(Cycles, 1);
    private static readonly float[][] AcrossWaves = Waves([.. Enumerable.Range(0, Side / 2)], 2);

    private readonly double[] pixels = new double[Side + 1], marks = new double[Side + 1], slopes = new double[Side * Side];
    private readonly float[] row = new float[Side], projections = new float[2 * Cycles.Length * Side], spectra = new float[2 * Cycles.Length * Side];

    /// <summary>The figure for plane <paramref name="z"/>, of the pixels as they are. It is 0 where too few of them count.</summary>
    public static double Of(Problem planes, int z, Course course) => new StripeMeasure().Measure(planes, z, course, Views, PatchesASide(planes.Shape));

    /// <summary>The course that stands out most among rows, columns, the best other direction and rings around the middle, with its figure.</summary>
    public static (Course Course, double Stripes) Strongest(Problem planes, int z)
    {
        StripeMeasure measure = new();
        int patches = PatchesASide(planes.Shape);
        IEnumerable<double> Ranked(IEnumerable<double> angles, int step) =>
            angles.OrderByDescending(angle => measure.Measure(planes, z, new Course(angle), [(step, 1)], patches - 1));

        // Short patches are not particular about the angle. Longer ones then search round their three best.
        double[] rough = [.. Ranked(Enumerable.Range(0, 36).Select(i => 5.0 * i), 1).Take(3)];
        double oblique = Ranked(rough.SelectMany(angle => Enumerable.Range(-2, 5).Select(turn => (angle + turn + 180) % 180)), 2).First();
        Course[] courses = [new(0), new(90), new(oblique), Course.Around((planes.Shape.Width - 1) / 2.0, (planes.Shape.Height - 1) / 2.0)];
        return courses.Distinct().Select(course => (course, Stripes: measure.Measure(planes, z, course, Views, patches))).MaxBy(found => found.Stripes);
    }

    private static int PatchesASide(Shape shape) => (long)shape.Width * shape.Height < 400 * 400 ? 2 : 3;

    private static float[][] Waves(int[] cycles, int windowPower) => [.. Enumerable.Range(0, Side).Select(i =>
    {
        double window = Math.Pow(double.SinPi((i + 0.5) / Side), windowPower);
        return cycles.Select(k => double.CosPi(2.0 * k * i / Side)).Concat(cycles.Select(k => double.SinPi(2.0 * k * i / Side))).Select(wave => (float)(window * wave)).ToArray();
    })];

    /// <summary>The share of a wave's power that taking differences leaves, but for a constant.</summary>
    private static double DifferencePower(int cycles) => 1 - AcrossWaves[1][cycles] / (double)AcrossWaves[1][0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(ReadOnlySpan<float> values, float factor, Span<float> sums)
    {
        for (int i = 0; i < Side; i += Vector<float>.Count)
        {
            (new Vector<float>(sums[i..]) + factor * new Vector<float>(values[i..])).CopyTo(sums[i..]);
        }
    }

    private double Measure(Problem planes, int z, Course course, (int Along, int Across)[] views, int patches)
    {
        double Place(int i) => (2.0 * i + 1) / patches - 1;

        List<double> excesses = [];
        foreach ((int most, int across) in views.Where(view => view.Across == 1 || course.Breadth(planes.Shape) > Side * view.Across / 2))
        {
            double along = Math.Min(most, course.Length(planes.Shape) / (double)Side);
            (double[] logRatios, int count) = (new double[Edges.Length - 1], 0);
            for (int patch = 0; patch < patches * patches; patch++)
            {
                Func<double, Cut> cuts = course.Patch(planes.Shape, Place(patch / patches), Place(patch % patches), Side * along, Side * across);
                if (ReadSlopes(planes, z, cuts, along, across) && Transform())
                {
                    AddLogRatios(across / along, logRatios);
                    count++;
                }
            }

            // Patches overlap in a small plane. A standard error is taken off, so that chance gives no stripes there.
            double independent = Math.Clamp((double)planes.Shape.Width * planes.Shape.Height / (Side * Side * along * across), 1, Math.Max(1, count));
            excesses.AddRange(count == 0 ? [] : logRatios.Select((sum, octave) =>
                Math.Max(0, Math.Exp(sum / count / 2 - ErrorOfOneCycle / Math.Sqrt(independent * Edges[octave])) - 1)));
        }

        return excesses.Count == 0 ? 0 : Math.Sqrt(excesses.Average(excess => excess * excess));
    }

    /// <summary>Fills <see cref="slopes"/> with the differences across the stripes, less each cut's mean. False if too few pixels count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReadSlopes(Problem planes, int z, Func<double, Cut> cuts, double along, int across)
    {
        int pooled = Math.Clamp((int)along, 1, MostPooled), counted = 0;
        Array.Clear(slopes);
        for (int i = 0; i < Side * pooled; i++)
        {
            Cut cut = cuts(((i + 0.5) / pooled - Side / 2) * along);
            (double stepX, double stepY) = (across * cut.StepX, across * cut.StepY);
            (double x, double y) = (cut.X - Side / 2 * stepX, cut.Y - Side / 2 * stepY);
            planes.Input.ReadLine(z, x, y, stepX, stepY, pixels);
            planes.Mask?.ReadLine(z, x, y, stepX, stepY, marks);
            for (int n = 0; planes.Mask is not null && n <= Side; n++)
            {
                pixels[n] = marks[n] == 0 ? double.NaN : pixels[n];
            }

            (double sum, int count) = (0, 0);
            for (int n = 0; n < Side; n++)
            {
                double slope = pixels[n] = pixels[n + 1] - pixels[n];
                (sum, count) = double.IsFinite(slope) ? (sum + slope, count + 1) : (sum, count);
            }

            Span<double> target = slopes.AsSpan(i / pooled * Side, Side);
            double mean = sum / count;
            for (int n = 0; n < Side; n++)
            {
                target[n] += double.IsFinite(pixels[n]) ? pixels[n] - mean : 0;
            }

            counted += count;
        }

        return 3 * counted >= Side * Side * pooled;
    }

    /// <summary>Fills <see cref="spectra"/> with the transforms across of the patch's cosine and sine parts along. False if the patch is flat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Transform()
    {
        // Scaled, so that pixels of any size fit a float.
        double largest = 0;
        foreach (double slope in slopes)
        {
            largest = double.MaxNative(largest, Math.Abs(slope));
        }

        double scale = 1 / largest;
        if (!double.IsNormal(scale))
        {
            return false;
        }

        Array.Clear(projections);
        Array.Clear(spectra);
        for (int t = 0; t < Side; t++)
        {
            for (int n = 0; n < Side; n++)
            {
                row[n] = (float)(slopes[t * Side + n] * scale);
            }

            for (int wave = 0; wave < 2 * Cycles.Length; wave++)
            {
                AddScaled(row, AlongWaves[t][wave], projections.AsSpan(wave * Side));
            }
        }

        for (int i = 0; i < projections.Length; i++)
        {
            AddScaled(AcrossWaves[i % Side], projections[i], spectra.AsSpan(i / Side * Side));
        }

        return true;
    }

    /// <summary>The mean power at k cycles across, and plus and minus <see cref="Cycles"/>[<paramref name="index"/>] along.</summary>
    private double Power(int index, int k)
    {
        double sum = 0;
        foreach (int start in (ReadOnlySpan<int>)[index * Side, (Cycles.Length + index) * Side])
        {
            (double cosine, double sine) = (spectra[start + k], spectra[start + Side / 2 + k]);
            sum += cosine * cosine + sine * sine;
        }

        return sum;
    }

    /// <param name="aspect">The cycles across the patch that are as fine as one cycle along it.</param>
    /// <param name="logRatios">One sum for each octave.</param>
    private void AddLogRatios(double aspect, double[] logRatios)
    {
        for (int octave = 0; octave < logRatios.Length; octave++)
        {
            double ridge = double.Epsilon, beside = double.Epsilon;
            for (int k = Edges[octave]; k < Edges[octave + 1]; k++)
            {
                ridge += (Power(0, k) + Power(1, k)) / 2;
                for (int index = 2; index < Cycles.Length; index++)
                {
                    double offset = Cycles[index] * aspect;
                    int near = (int)Math.Round(Math.Sqrt(Math.Max(k * k - offset * offset, k * k / 4.0)));
                    beside += Power(index, near) * DifferencePower(k) / DifferencePower(near) / (Cycles.Length - 2);
                }
            }

            logRatios[octave] += Math.Log(Math.Clamp(ridge / beside, 1 / LargestRatio, LargestRatio));
        }
    }
}
