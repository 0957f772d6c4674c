using Vsnr.Comparing;
using Vsnr.Execution;
using Vsnr.Pipeline;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>
/// Turns the filters that were found for single planes into those of a volume. It cleans a few neighbouring planes, and measures how alike
/// their specimen is, and how alike their noise. Where neither is, the volume solves what the planes would.
/// </summary>
internal static class VolumeFit
{
    /// <summary>The planes that it takes.</summary>
    public const int Planes = 5;

    // The depth of stripes that are new in each plane.
    private const double Flat = 0.1;

    private const int Side = 640, Rows = 48;

    // The weight of the differences along z is this times a power of the step in the plane over the step along z.
    private const double MostCoupling = 0.7, CouplingPower = 2.5;

    // Each unit of that weight lets a Gaussian prior take this much more, so its α grows as much.
    private const double Stiffening = 4.5;

    // The noise of planes whose stripes are unrelated has up to this correlation; stripes that last, at least this. Errors leave this share of it.
    private const double Unrelated = 0.3, Lasting = 0.65, Seen = 0.93;

    // Too deep a filter loses more than too shallow a one, so it gets this share of the measured depth.
    private const double Deepest = 4, Caution = 0.9;

    // If both the noise and the specimen are this alike from plane to plane, the neighbours show nothing new.
    private const double SameNoise = 0.95, SameSpecimen = 0.85;

    // Planes whose contrast jumps by this share of the noise differ in ways that would pass for broad stripes.
    private const double Jumpy = 0.45;

    // From this likeness on, the neighbours predict the specimen well enough for a second solve.
    private const double Predicting = 0.5;

    /// <summary>The filters with which a volume solves what these do in each plane.</summary>
    public static Filter[] Apart(IEnumerable<Filter> filters) =>
        [.. filters.Select(filter => filter is Gabor gabor ? gabor with { Depth = Flat, Coupling = 0 } : filter is Rings ? filter with { Coupling = 0 } : filter)];

    /// <summary>The filters that make the most of the neighbouring planes.</summary>
    /// <param name="found">Options with filters that all have weights.</param>
    /// <param name="stretch">Planes that follow each other.</param>
    /// <param name="levels">Those of all planes that the filters are for.</param>
    /// <param name="team">The threads.</param>
    public static Filter[] Of(Options found, Problem stretch, PlaneLevel[] levels, Team team)
    {
        Filter[] filters = [.. found.Filters!.Select(filter => filter is StripeFilter stripes ? stripes with { Mirror = Mirror.None } : filter)];
        Options flat = found with { Filters = filters, Volume = false, Strength = 1, MemoryLimit = 0, Tolerance = 0.03, MaxIterations = 100 };
        if (stretch.Shape.Depth < 2 || Pass.Of(flat, stretch.Shape).Length == 0)
        {
            return Apart(found.Filters!);
        }

        var model = NoiseModel.Of(flat);
        (int width, int height) = filters.All(filter => filter is StripeFilter { Fan: 0 }) ? (Side, Side) : (int.MaxValue, int.MaxValue);
        using Recorded recorded = new(StraightView.Middle(stretch, width, height) with { Domain = model.Domain }, model.Blanks, team);
        using Cleaner cleaner = new(team);
        Problem cleaned = cleaner.Without(recorded.Problem, flat);
        double measured = Jump(levels, model.Domain) > Jumpy * Size(cleaned.Removed) ? 0 : MostCoupling * Math.Pow(StepRatio(cleaned), CouplingPower);
        double coupling = Statistics.Round(Math.Min(Math.Min(found.Spacing.X, found.Spacing.Y) / found.Spacing.Z, measured), 2);
        Pieces[] pieces = [.. Enumerable.Range(0, cleaned.Shape.Depth).Select(z => new Pieces(cleaned, z))];
        double likeness = pieces.Zip(pieces.Skip(1), (a, b) => a.Likeness(b)).Average();

        Filter[] solid = [.. found.Filters!];
        foreach ((Pass pass, CoarseNoise noise) in Pass.Of(flat, cleaned.Shape with { Depth = 1 }).Zip(cleaned.Removed))
        {
            (double next, double second) = (Correlation(noise, 1), Correlation(noise, 2));
            foreach (int i in pass.Indices)
            {
                solid[i] = pass.IsSpectral ? InThreeDimensions(solid[i], coupling, likeness, next, second) : WithNeighbours(solid[i], likeness, next, second);
            }
        }

        return solid;
    }

    private static Filter InThreeDimensions(Filter filter, double coupling, double likeness, double next, double second)
    {
        if (filter is not Gabor gabor)
        {
            // Rings have no depth. If they last, the differences along z say nothing of them.
            return next > Unrelated ? filter with { Coupling = 0 } : filter.Scaled(1 / (1 + Stiffening * coupling)) with { Coupling = coupling };
        }

        if (gabor is not { Prior: Prior.L2, Shared: false, Frequency: 0 })
        {
            return gabor with { Depth = gabor.Shared ? double.PositiveInfinity : Flat, Coupling = coupling };
        }

        // A Gaussian of depth d has the correlation exp(-lag²/4d²). The ratio of two lags does not depend on the estimate's errors.
        double alike = Math.Clamp(next > Lasting && second > 0 ? Math.Max(next, Math.Cbrt(second / next)) : next / Seen, Unrelated, Math.Exp(-0.25 / (Deepest * Deepest)));
        if (alike > SameNoise && likeness > SameSpecimen)
        {
            return Apart([gabor])[0];
        }

        double depth = next < Unrelated ? Flat : Statistics.Round(Caution * Math.Sqrt(-0.25 / Math.Log(alike)), 2);
        double Sum(double power) => Enumerable.Range(-20, 41).Sum(z => Math.Exp(-power * z * z / (2 * depth * depth)));
        return (gabor with { Depth = depth, Coupling = coupling }).Scaled(1 / (Pass.SharedAlpha(Prior.L2, Sum(1)) + Stiffening * coupling * Sum(2)));
    }

    /// <summary>Only shadows and streaks gain: lines, scars and pick-up are new in each scan, and streaks need the brightness that a prediction would take.</summary>
    private static Filter WithNeighbours(Filter filter, double likeness, double next, double second)
    {
        bool sparse = filter is Shadow { Sharp: false } or Rings;

        // Blending takes out what changes quickly along z. The less there is of that, the less of it is error.
        double quick = 1.5 - 2 * next + 0.5 * second;
        return next > Lasting && likeness < SameSpecimen && (sparse || filter is Streaks) ? filter with { Pooling = Math.Round(Math.Clamp(Math.Min(5 * quick, 2.5 * (next - Lasting)), 0.1, 0.5), 2) }
            : next < Unrelated && sparse && likeness > Predicting ? filter with { Coupling = Math.Round(Math.Min(0.9, 1.1 * likeness), 2) }
            : filter;
    }

    /// <summary>The mean step from row to row over that from plane to plane, up to 1; or 0 if there is none.</summary>
    private static double StepRatio(Problem planes)
    {
        (int width, int height, int depth) = planes.Shape;
        RowReader reader = new(width);
        (double[] here, double[] below, double[] behind) = (reader.NewRow(), reader.NewRow(), reader.NewRow());
        double within = 0, between = 0;
        for (int i = 0; i < Rows * (depth - 1) && height > 1; i++)
        {
            (int z, int y) = (i / Rows, (2 * (i % Rows) + 1) * (height - 1) / (2 * Rows));
            reader.ReadSignalOrNaN(planes, z, y, here);
            reader.ReadSignalOrNaN(planes, z, y + 1, below);
            reader.ReadSignalOrNaN(planes, z + 1, y, behind);
            for (int x = 0; x + 1 < width; x++)
            {
                (double flat, double deep) = ((Math.Abs(below[x] - here[x]) + Math.Abs(here[x + 1] - here[x])) / 2, Math.Abs(behind[x] - here[x]));
                (within, between) = double.IsFinite(flat + deep) ? (within + flat, between + deep) : (within, between);
            }
        }

        return within > 0 ? Math.Min(1, within / between) : 0;
    }

    /// <summary>The root mean square of the contrast's steps from plane to plane, in the signal's unit.</summary>
    private static double Jump(PlaneLevel[] levels, Domain domain) => Math.Sqrt(levels.Zip(levels.Skip(1), (a, b) =>
        Math.Pow((b.Contrast - a.Contrast) / (domain.IsGain ? Math.Max(a.Contrast, a.Brightness + domain.Offset + domain.Pedestal) : 1), 2)).DefaultIfEmpty().Average());

    /// <summary>The standard deviation of some independent noises together.</summary>
    private static double Size(CoarseNoise[] noises) => Math.Sqrt(noises.Sum(noise => noise.Planes.Select(SomeRows).Average(values => Moments.Of(values, values).VarianceA)));

    private static double Correlation(CoarseNoise noise, int lag)
    {
        double[][] planes = [.. noise.Planes.Select(SomeRows)];
        return planes.Zip(planes.Skip(lag), (a, b) => a.Length == b.Length ? Moments.Of(a, b).Correlation : 0).DefaultIfEmpty().Average();
    }

    private static double[] SomeRows(double[][] plane) => [.. plane.Where((_, y) => y % (plane.Length / Rows + 1) == 0).SelectMany(row => row)];
}
