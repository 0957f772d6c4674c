using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>Measures what a call did: the <see cref="PlaneFigures"/>, and the findings that say when it did nothing.</summary>
internal static class Audit
{
    /// <summary>From this figure on, lines are plain to see.</summary>
    public const double PlainStripes = 0.5;

    private const int ContrastSamples = 64;

    // Rounding counts as a loss if it leaves less than this share of the cleaning, and that was more than this many grey levels.
    private const double LeastKept = 0.6;
    private const double LeastNoise = 0.02;

    /// <summary>What one row of <paramref name="outputs"/> gets. Rounding is tried only if <paramref name="sampled"/>.</summary>
    /// <param name="outputs">The call's.</param>
    /// <param name="reader">The row's pixels.</param>
    /// <param name="noise">Their noise.</param>
    /// <param name="cleaned">The result, before rounding.</param>
    /// <param name="sampled">Whether the row is one of the few on which rounding is tried.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Changes OfRow(Outputs outputs, RowReader reader, double[] noise, double[] cleaned, bool sampled)
    {
        bool rounds = sampled && outputs.Result?.Type is not (null or PixelType.Float32 or PixelType.Float64);
        if (!rounds && !outputs.WithFigures)
        {
            return default;
        }

        double meant = 0, done = 0;
        for (int x = 0; rounds && x < reader.Width; x++)
        {
            meant += noise[x] * noise[x];
            done += noise[x] == 0 ? 0 : noise[x] * (Math.Round(reader.Pixels[x]) - Math.Round(cleaned[x]));
        }

        Changes changes = new(0, 0, 0, rounds ? reader.Width : 0, meant, done);
        if (!outputs.WithFigures)
        {
            return changes;
        }

        (double lowest, double highest) = outputs.Result?.Range ?? (double.MinValue, double.MaxValue);
        Span<Vector<double>> results = RowReader.Vectors(cleaned);
        Vector<long> clipped = default;
        for (int k = 0; k < results.Length; k++)
        {
            Vector<double> outside = Vector.LessThan<double>(results[k], new(lowest - 0.5)) | Vector.GreaterThan<double>(results[k], new(highest + 0.5));
            clipped -= (outside & Vector.IsFinite(results[k])).As<double, long>();
        }

        return changes with { Norm = Magnitude.NormOf(noise), Clipped = Vector.Sum(clipped) };
    }

    /// <summary>The figures of each plane, once the outputs are written.</summary>
    public static PlaneFigures[] OfPlanes(Problem stack, IReadOnlyList<Filter> filters, Outputs outputs, Team team)
    {
        Course[] courses = [.. filters.Select(filter => filter.Kind.CourseOf(filter, stack.Shape)).OfType<Course>().Distinct()];
        var planes = new PlaneFigures[stack.Shape.Depth];
        team.For(planes.Length, (z, _) =>
        {
            (Course Course, double Stripes)[] before = courses.Length == 0 ? [StripeMeasure.Strongest(stack, z)]
                : [.. courses.Select(course => (course, StripeMeasure.Of(stack, z, course)))];
            Changes changes = outputs.Changes[z].Value;
            double after = outputs.Result is null ? double.NaN
                : changes.Norm == 0 ? before.Max(each => each.Stripes)
                : before.Max(each => StripeMeasure.Of(stack with { Input = outputs.Result }, z, each.Course));
            double removed = changes.Norm / Math.Sqrt((double)stack.Shape.Width * stack.Shape.Height);
            planes[z] = new PlaneFigures(removed, before.Max(each => each.Stripes), after, changes.Clipped, changes.Filled) { Contrast = Contrast(stack, z) };
        });
        return planes;
    }

    /// <summary>What the user should know if the result is the input, or nearly, although the image has stripes.</summary>
    /// <param name="stack">The input.</param>
    /// <param name="asked">The options before detection.</param>
    /// <param name="outputs">The outputs, written.</param>
    public static IEnumerable<Finding> Findings(Problem stack, Options asked, Outputs outputs)
    {
        Changes all = outputs.Changes.Select(plane => plane.Value).Aggregate((sum, plane) => sum + plane);
        if (all.Meant > LeastNoise * LeastNoise * all.Sampled && all.Done < LeastKept * all.Meant)
        {
            yield return new Finding(FindingCode.LostToRounding, "The stripes are fainter than one grey level, so rounding to whole numbers undid much of the cleaning. A result of 32-bit floats keeps it.")
                .With("kept", all.Done / all.Meant);
        }

        if (asked is { Filters.Count: 0, Strength: > 0 } && StripeMeasure.Strongest(stack, stack.Shape.Depth / 2) is { Stripes: >= PlainStripes } found)
        {
            string lines = found.Course.Centre is null ? "lines" : "rings";
            Finding finding = new Finding(FindingCode.NoFilters, $"The settings have no filter, so nothing was removed, but {lines} stand out in the image.")
                .With("stripes", found.Stripes)
                .Offering("Find the stripes", asked with { Filters = null });
            yield return found.Course.Centre is null ? finding.With("angle", found.Course.Angle) : finding;
        }
    }

    /// <summary>How many pixels were invented, unless the user marked them all for repair.</summary>
    public static IEnumerable<Finding> OnFilling(IReadOnlyList<Filter> filters, Outputs outputs)
    {
        long filled = outputs.Changes.Sum(plane => plane.Value.Filled);
        if (filled > 0 && filters.Any(filter => filter.Kind.Fills))
        {
            string text = $"Pixels that recorded nothing were filled in from their surroundings, {filled} in all. Their values are estimates, not measurements.";
            yield return new Finding(FindingCode.PixelsFilled, text).With("pixels", filled);
        }
    }

    private static double Contrast(Problem stack, int z)
    {
        (double[] pixels, double[] marks) = (new double[ContrastSamples], new double[ContrastSamples]);
        (double stepX, double stepY) = (stack.Shape.Width / (double)ContrastSamples, stack.Shape.Height / (double)ContrastSamples);
        List<double> sample = new(ContrastSamples * ContrastSamples);
        for (int row = 0; row < ContrastSamples; row++)
        {
            // Each row starts further on, so that the sample is not confined to a few columns.
            (double x, double y) = ((row + 0.5) / ContrastSamples * stepX - 0.5, (row + 0.5) * stepY - 0.5);
            stack.Input.ReadLine(z, x, y, stepX, 0, pixels);
            stack.Mask?.ReadLine(z, x, y, stepX, 0, marks);
            sample.AddRange(pixels.Where((pixel, i) => double.IsFinite(pixel) && (stack.Mask is null || marks[i] != 0)));
        }

        double mean = sample.Sum(pixel => pixel / sample.Count);
        return sample.Count == 0 ? 0 : Magnitude.NormOf([.. sample.Select(pixel => pixel - mean)]) / Math.Sqrt(sample.Count);
    }
}
