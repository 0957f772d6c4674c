using Vsnr.Comparing;
using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Finds a <see cref="Flicker"/>: planes that show much the same, but jump in brightness or contrast.</summary>
internal static class FlickerSearch
{
    private const int FewestPlanes = 5;

    // The jumps that are seen: in brightness as a share of the contrast, and in the logarithm of the contrast.
    private const double SeenBrightness = 0.08, SeenContrast = 0.05;

    // Neighbours that are less alike than this are no sections of one specimen.
    private const double Alike = 0.15;

    private static readonly int[] Reaches = [Limits.Reach, 8, 5, 3];

    /// <summary>The filter with the reach at which each plane's level is best foretold from the others'; null if no jumps are seen.</summary>
    public static Flicker? Find(StackSurvey survey, Problem stretch, Team team)
    {
        int[] planes = survey.Live;
        if (planes.Length < FewestPlanes || stretch.Shape.Depth < 2)
        {
            return null;
        }

        double contrast = Statistics.Median(planes.Select(z => survey.Level(z).Contrast));
        double[][] series = [[.. planes.Select(z => survey.Level(z).Brightness / contrast / SeenBrightness)], [.. planes.Select(z => Math.Log(survey.Level(z).Contrast) / SeenContrast)]];
        Pieces[] pieces = [.. Enumerable.Range(0, stretch.Shape.Depth).Select(z => new Pieces(stretch, z))];
        if (!(series.Max(Jumps) > 1) || pieces.Zip(pieces.Skip(1), (a, b) => a.Likeness(b)).Average() < Alike)
        {
            return null;
        }

        // A shorter reach leaves more flicker, so it must foretell clearly better.
        double[] misses = [.. Reaches.Select(reach => series.Sum(values => Miss(values, reach, team)))];
        return new Flicker { Level = 1, Sections = Reaches[Array.FindIndex(misses, miss => miss <= 1.25 * misses.Min())] };
    }

    /// <summary>The standard deviation of independent values that would bend a series as much from plane to plane.</summary>
    private static double Jumps(double[] values) => Math.Sqrt(values.Skip(2).Select((value, i) => Math.Pow(value - 2 * values[i + 1] + values[i], 2)).Average() / 6);

    private static double Miss(double[] values, int reach, Team team)
    {
        team.Poll();
        return Enumerable.Range(1, values.Length - 2).Where(i => i % (values.Length / 1000 + 1) == 0).Average(i => Math.Pow(values[i] - Trend.Robust(
            [.. Enumerable.Range(i - reach, 2 * reach + 1).Where(other => other != i && other >= 0 && other < values.Length).Select(other => (other - i, values[other]))], reach), 2));
    }
}
