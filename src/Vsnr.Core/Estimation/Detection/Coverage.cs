using System.Numerics;
using System.Runtime.InteropServices;
using Vsnr.Execution;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// Whether a ridge comes from stripes, which fill an area, or from a few edges and fibres, which do not. The
/// bounded slope is summed along pieces of the stripes, and along pieces turned a little to either side. In each
/// stretch across, the medians of the two are compared, and a median does not see a few lines.
/// </summary>
internal sealed class Coverage
{
    // Stripes may keep to one of this many parts of a patch, across or along.
    private const int Parts = 4;

    private readonly List<Stretch>[] contrasts;

    public Coverage(SlopeField field, Direction direction, Scale scale, Team team)
    {
        contrasts = new List<Stretch>[field.Scenes.Length];
        Region size = field.Scenes[0].Region;
        using PatchStore store = new();
        Patch[] turned = direction.IsSteep ? []
            : store.Allocate(Enumerable.Repeat(size with { Width = size.Height, Height = size.Width }, Math.Min(team.Size, contrasts.Length)));
        team.For(contrasts.Length, (i, worker) => contrasts[i] = direction.IsSteep
            ? Contrasts(field.Scenes[i], field, direction.Cos / direction.Sin, scale)
            : Contrasts(field.Scenes[i].TransposeTo(turned[team.Size < contrasts.Length ? worker : i]), field, direction.Sin / direction.Cos, scale));

        // Planes may repeat each other, so they count for less than as many independent ones.
        Stretch[] all = [.. contrasts.SelectMany(patch => patch)];
        double planes = field.Scenes.DistinctBy(patch => patch.Region.Z).Count();
        (Significance, Stretch[] clearest) = contrasts.SelectMany(PartsOf)
            .Select(part => (Score: Score(part) - PartPrice, part))
            .Append((Score: Score(all) / Math.Pow(planes, 0.25), all))
            .MaxBy(choice => choice.Score);
        Contrast = clearest.DefaultIfEmpty().Average(stretch => stretch.Contrast);
    }

    /// <summary>The mean logarithm of the ratio of the medians, where that is most significant.</summary>
    public double Contrast { get; }

    /// <summary>The contrast in standard errors: overall, or in the clearest patch or part of one.</summary>
    public double Significance { get; }

    /// <summary>The contrast in one patch.</summary>
    public double In(int patch) => contrasts[patch].DefaultIfEmpty().Average(stretch => stretch.Contrast);

    private static IEnumerable<Stretch[]> PartsOf(List<Stretch> patch) =>
        [[.. patch], .. patch.GroupBy(stretch => stretch.PartAcross).Concat(patch.GroupBy(stretch => stretch.PartAlong)).Select(part => part.ToArray())];

    private static double Score(Stretch[] values) => values.Sum(stretch => stretch.Contrast) / (ContrastScatter * Math.Sqrt(Math.Max(1, values.Length)));

    /// <summary>For stripes that move <paramref name="slope"/> columns a row.</summary>
    private static List<Stretch> Contrasts(Patch patch, SlopeField field, double slope, Scale scale)
    {
        // A piece is about as long as a stripe, and the turned pieces cross several stripes.
        double stretch = double.Hypot(1, slope), width = scale.Width * stretch;
        double wanted = Math.Min(Math.Clamp(2.5 * scale.Length / stretch, 16, 256), patch.Width / (4 * Math.Abs(slope) + 1e-9));
        int pieces = (int)Math.Ceiling(patch.Height / Math.Max(wanted, 4)), rows = patch.Height / pieces;
        double turn = Math.Min(0.6, (4 + 7 * width) / rows);
        double[] slopes = [slope, slope - turn, slope + turn];
        int margin = (int)((Math.Abs(slope) + turn) * rows / 2) + 1, box = Math.Max(1, (int)Math.Round(1.5 * width));
        int usable = patch.Width - 2 * margin - 2 * box, stretches = usable < 8 ? 0 : Math.Max(1, usable / Math.Max(48, 10 * box));
        float[][] sums = [.. slopes.Select(_ => new float[patch.Stride + 2 * margin])];
        float[] values = new float[stretches == 0 ? 0 : usable / stretches];
        double floor = 0.02 * field.Knee * Math.Sqrt(rows * box);
        List<Stretch> contrasts = [];
        for (int piece = 0; piece < pieces && stretches > 0; piece++)
        {
            SumAlong(patch, field, piece * rows, rows, slopes, margin, sums);
            for (int i = 0; i < stretches; i++)
            {
                double[] medians = [.. sums.Select(sum => MedianDetail(sum.AsSpan(2 * margin + i * values.Length), box, values))];
                if (medians.Max() > floor)
                {
                    contrasts.Add(new Stretch(Math.Log((medians[0] + floor) / ((medians[1] + medians[2]) / 2 + floor)),
                        Parts * i / stretches, Parts * piece / pieces));
                }
            }
        }

        return contrasts;
    }

    private static void SumAlong(Patch patch, SlopeField field, int top, int rows, double[] slopes, int margin, float[][] sums)
    {
        Array.ForEach(sums, Array.Clear);
        for (int y = 0; y < rows; y++)
        {
            Span<Vector<float>> Shifted(int s) => MemoryMarshal.Cast<float, Vector<float>>(sums[s].AsSpan(margin - (int)Math.Round(slopes[s] * (y - rows / 2))));

            Span<Vector<float>> along = Shifted(0), left = Shifted(1), right = Shifted(2);
            for (int i = 0, count = (patch.Width + Vector<float>.Count - 1) / Vector<float>.Count; i < count; i++)
            {
                Vector<float> bounded = field.Bounded(patch.Gradients(i * Vector<float>.Count, top + y)).X;
                along[i] += bounded;
                left[i] += bounded;
                right[i] += bounded;
            }
        }
    }

    /// <summary>The median size of the difference of two neighbouring boxes, which keeps detail as wide as the stripes.</summary>
    private static double MedianDetail(ReadOnlySpan<float> profile, int box, float[] values)
    {
        for (int x = 0; x < values.Length; x++)
        {
            float detail = 0;
            for (int i = 0; i < box; i++)
            {
                detail += profile[x + i] - profile[x + box + i];
            }

            values[x] = Math.Abs(detail);
        }

        return Statistics.MedianInPlace(values);
    }

    private readonly record struct Stretch(double Contrast, int PartAcross, int PartAlong);
}
