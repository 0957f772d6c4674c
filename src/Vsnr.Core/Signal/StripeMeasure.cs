using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Vsnr.Simd;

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

    // Shorter lines have no room for the cycles beside the ridge.
    private const int ShortestLines = 16;

    // The standard error of the amplitudes' log ratio, from one frequency of one patch.
    private const double ErrorOfOneCycle = 0.4;

    // Cycles along a patch: those of the ridge, then those beside it.
    private static readonly double[] Cycles = [0, 1, 4, 5, 6];

    // The octaves, in cycles across a patch.
    private static readonly int[] Edges = [4, 8, 16, 32];

    // Short fine stripes, long fine ones and long wide ones: the most pixels between samples along them, and the pixels across.
    private static readonly (int Along, int Across)[] Views = [(2, 1), (16, 1), (16, 4)];

    // The windowed transforms as matrices: along with a row for each wave, and across with a row for each sample.
    private static readonly double[] CyclesAcross = [.. Enumerable.Range(0, Side / 2)];
    private static readonly float[] AlongWaves = WavesAlong(Cycles);
    private static readonly float[] AcrossWaves = [.. Enumerable.Range(0, Side * Side).Select(i => Wave(CyclesAcross, i % Side, i / Side, 2))];

    // The share of a wave's power that taking differences leaves.
    private static readonly double[] DifferencePower = [.. CyclesAcross.Select(cycles => 1 - double.CosPi(2.0 * cycles / Side))];

    private readonly double[] pixels = new double[Side + 1], marks = new double[Side + 1], differences = new double[Side], finite = new double[Side];
    private readonly double[] slopes = new double[Side * Side];
    private readonly float[] scaled = new float[Side * Side], projections = new float[2 * Cycles.Length * Side], spectra = new float[2 * Cycles.Length * Side];

    /// <summary>The figure for plane <paramref name="z"/>, of the pixels as they are. It is 0 where too few of them count.</summary>
    public static double Of(Problem planes, int z, Course course) =>
        new StripeMeasure().Measure(planes, z, course, course.Period > 0 ? [(Math.Max(1, (int)course.Period / 4), 1)] : Views, PatchesASide(planes.Shape));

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

    private static float[] WavesAlong(double[] cycles) => [.. Enumerable.Range(0, 2 * cycles.Length * Side).Select(i => Wave(cycles, i / Side, i % Side, 1))];

    /// <summary>A sample of a windowed wave: the cosine of each of the cycles, then their sines. The window is a power of a sine.</summary>
    private static float Wave(double[] cycles, int wave, int sample, int windowPower)
    {
        (double sin, double cos) = double.SinCosPi(2.0 * cycles[wave % cycles.Length] * sample / Side);
        return (float)(Math.Pow(double.SinPi((sample + 0.5) / Side), windowPower) * (wave < cycles.Length ? cos : sin));
    }

    /// <summary>Multiplies two matrices whose rows have <see cref="Side"/> values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(float[] left, float[] right, float[] product)
    {
        Span<Vector<float>> rows = MemoryMarshal.Cast<float, Vector<float>>(right.AsSpan()), target = MemoryMarshal.Cast<float, Vector<float>>(product.AsSpan());
        int pitch = Side / Vector<float>.Count;
        for (int place = 0; place < target.Length; place += 4)
        {
            ReadOnlySpan<float> factors = left.AsSpan(place / pitch * Side, Side);
            Vector<float> a = default, b = default, c = default, d = default;
            for (int i = 0; i < Side; i++)
            {
                Span<Vector<float>> four = rows.Slice(i * pitch + place % pitch, 4);
                Vector<float> factor = new(factors[i]);
                (a, b, c, d) = (a + factor * four[0], b + factor * four[1], c + factor * four[2], d + factor * four[3]);
            }

            (target[place], target[place + 1], target[place + 2], target[place + 3]) = (a, b, c, d);
        }
    }

    private double Measure(Problem planes, int z, Course course, (int Along, int Across)[] views, int patches)
    {
        double Place(int i) => (2.0 * i + 1) / patches - 1;

        if (course.Length(planes.Shape) < ShortestLines)
        {
            return 0;
        }

        List<double> excesses = [];
        foreach ((int most, int across) in views.Where(view => view.Across == 1 || course.Breadth(planes.Shape) > Side * view.Across / 2))
        {
            double along = Math.Min(most, course.Length(planes.Shape) / (double)Side);

            // A wave's ridge lies at its own frequency, and what is beside it on both sides.
            double carrier = Side * along / course.Period;
            float[] waves = course.Period > 0 ? WavesAlong([carrier, carrier, carrier - 4, carrier + 4, carrier + 5]) : AlongWaves;
            (double[] logRatios, int count) = (new double[Edges.Length - 1], 0);
            for (int patch = 0; patch < patches * patches; patch++)
            {
                Func<double, Cut> cuts = course.Patch(planes.Shape, Place(patch / patches), Place(patch % patches), Side * along, Side * across);
                if (ReadSlopes(planes, z, cuts, along, across) && Transform(waves))
                {
                    AddLogRatios(course.Period > 0 ? 0 : across / along, logRatios);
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

            counted += AddSlopes(slopes.AsSpan(i / pooled * Side, Side));
        }

        return 3 * counted >= Side * Side * pooled;
    }

    /// <summary>Adds the differences of <see cref="pixels"/> less their mean, and returns how many were finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddSlopes(Span<double> sums)
    {
        Span<Vector<double>> own = MemoryMarshal.Cast<double, Vector<double>>(differences.AsSpan()), target = MemoryMarshal.Cast<double, Vector<double>>(sums);
        Span<Vector<double>> weights = MemoryMarshal.Cast<double, Vector<double>>(finite.AsSpan());
        for (int k = 0; k < own.Length; k++)
        {
            Vector<double> slope = new Vector<double>(pixels, k * Vector<double>.Count + 1) - new Vector<double>(pixels, k * Vector<double>.Count), counts = Vector.IsFinite(slope);
            (own[k], weights[k]) = (slope & counts, Vector<double>.One & counts);
        }

        double count = Sums.Dot(finite, finite), mean = count > 0 ? Sums.Dot(differences, finite) / count : 0;
        for (int k = 0; k < own.Length; k++)
        {
            target[k] += own[k] - mean * weights[k];
        }

        return (int)count;
    }

    /// <summary>Fills <see cref="spectra"/> with the transforms across of the patch's cosine and sine parts along. False if the patch is flat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Transform(float[] alongWaves)
    {
        // Scaled, so that pixels of any size fit a float.
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(slopes.AsSpan());
        Vector<double> largest = default;
        foreach (Vector<double> slope in vectors)
        {
            largest = Vector.MaxNative(largest, Vector.Abs(slope));
        }

        double scale = 1 / Enumerable.Range(0, Vector<double>.Count).Max(lane => largest[lane]);
        if (!double.IsNormal(scale))
        {
            return false;
        }

        Span<Vector<float>> narrow = MemoryMarshal.Cast<float, Vector<float>>(scaled.AsSpan());
        for (int k = 0; k < narrow.Length; k++)
        {
            narrow[k] = Vector.Narrow(vectors[2 * k] * scale, vectors[2 * k + 1] * scale);
        }

        Multiply(alongWaves, scaled, projections);
        Multiply(projections, AcrossWaves, spectra);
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
                    beside += Power(index, near) * DifferencePower[k] / DifferencePower[near] / (Cycles.Length - 2);
                }
            }

            logRatios[octave] += Math.Log(Math.Clamp(ridge / beside, 1 / LargestRatio, LargestRatio));
        }
    }
}
