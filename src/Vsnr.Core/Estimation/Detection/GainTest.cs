using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// Measures how stripes grow with the brightness. The pixels are put into classes of brightness, and the curvature across the stripes
/// is summed for each class along pieces of each line. A stripe goes on into the next piece and the scene does not, so the
/// covariance of neighbouring pieces is v·a_i·a_j, where a is 1 for an added noise, and the brightness less the dark level for a gain.
/// </summary>
internal sealed class GainTest
{
    private const int Classes = 6;
    private const int Probes = 6000;
    private const int FewestClusters = 8;
    private const int MostPixels = 300_000;

    // Pieces are as long as the stripes, but no shorter than this. The gap between them keeps an object from vouching for itself.
    private const int Shortest = 16;
    private const int Gap = 4;

    private readonly double[] levels = new double[Classes];
    private readonly List<(int I, int J, Estimate Pooled, Estimate Cautious)> pairs = [];

    /// <param name="patches">Patches that hold the pixels' values, not their logarithms.</param>
    /// <param name="family">The stripes.</param>
    /// <param name="sample">For the values that the patches stand for.</param>
    /// <param name="plateau">What may be an empty field, which gets a class of its own.</param>
    /// <param name="blanks">Clipping cuts the stripes off in the class next to it, which is left out.</param>
    public GainTest(Patch[] patches, Family family, Sample sample, Plateau? plateau, Blanks blanks)
    {
        Direction direction = family.Direction;
        int gap = Math.Max(1, (int)Math.Round(1.5 * family.Main.Width));
        patches = [.. patches.Take((int)Math.Max(1, MostPixels / patches[0].Region.Area))];
        Reading[] probes = [.. patches.SelectMany(patch => patch.Scatter(Probes / patches.Length).Select(pixel => Read(patch, pixel.X, pixel.Y, direction, gap)))
            .Where(probe => float.IsFinite(probe.Size))];
        double low = Statistics.Quantile(probes.Select(probe => (double)probe.Level), 0.005), high = Statistics.Quantile(probes.Select(probe => (double)probe.Level), 0.995);
        double[] edges = [.. Enumerable.Range(1, Classes - 1).Select(i => low + (high - low) * Math.Pow((double)i / Classes, 2))];
        edges[0] = plateau is { } field ? (2 * field.Limit - field.Level - sample.Centre) / sample.Unit : edges[0];
        Array.Sort(edges);
        int ClassOf(float level)
        {
            int index = 0;
            for (; index < edges.Length && level > edges[index]; index++)
            {
            }

            return index;
        }

        ILookup<int, double> sizes = probes.ToLookup(probe => ClassOf(probe.Level), probe => (double)probe.Size);
        float[] knees = [.. Enumerable.Range(0, Classes).Select(i => (float)(2 * Math.Max(1e-6, Statistics.Median(sizes[i].DefaultIfEmpty()))))];
        double[] weights = new double[Classes];
        List<(double Product, double Weight)[]> clusters = [];
        foreach (Patch patch in patches)
        {
            ShearedPatch lines = new(patch, direction);
            int pieces = Math.Max(2, (int)(lines.Length / Math.Max(Shortest, family.Main.Length)));
            var sums = new (float Curvature, float Weight)[pieces * lines.Count * Classes];
            for (int t = 0; t < lines.Length; t++)
            {
                int piece = t * pieces / lines.Length, first = piece * lines.Count + lines.FirstLine(t);
                for (int across = 0; (t + Gap) * pieces / lines.Length == piece && across < (direction.IsSteep ? patch.Width : patch.Height); across++)
                {
                    Reading here = direction.IsSteep ? Read(patch, across, t, direction, gap) : Read(patch, t, across, direction, gap);
                    if (float.IsFinite(here.Size))
                    {
                        // The influence function, and its slope.
                        int index = ClassOf(here.Level);
                        float inverse = 1 / (knees[index] * knees[index]), square = 1 / (1 + here.Size * here.Size * inverse), root = MathF.Sqrt(square);
                        float slope = root * (1 - here.Curvature * here.Curvature * inverse * square);
                        ref (float Curvature, float Weight) sum = ref sums[(first + across) * Classes + index];
                        sum = (sum.Curvature + here.Curvature * root, sum.Weight + slope);
                        (levels[index], weights[index]) = (levels[index] + slope * here.Level, weights[index] + slope);
                    }
                }
            }

            Centre(sums);

            // Lines within one stripe do not err apart, so they make one cluster.
            clusters.AddRange(Enumerable.Range(0, (pieces - 1) * lines.Count).Chunk(3 * gap).Select(cluster => Products(sums, cluster, lines.Count)));
        }

        for (int i = 0; i < Classes; i++)
        {
            levels[i] = sample.ValueOf(levels[i] / Math.Max(weights[i], 1e-30));
            for (int j = i; j < Classes; j++)
            {
                (int forward, int backward) = (i * Classes + j, j * Classes + i);
                Estimate[] senses = [Estimate.Of(clusters.Select(cluster => cluster[forward])), Estimate.Of(clusters.Select(cluster => cluster[backward]))];
                var both = Estimate.Of(clusters.Select(cluster => (cluster[forward].Product + cluster[backward].Product, cluster[forward].Weight + cluster[backward].Weight)));

                // A streak that a bright object starts goes with it on one side only, whereas a gain does on both.
                bool oneSided = Math.Pow(senses[0].Covariance - senses[1].Covariance, 2) > 3 * (senses[0].Variance + senses[1].Variance);
                Estimate cautious = oneSided ? senses.MinBy(sense => Math.Abs(sense.Covariance)) : both;
                if (both.IsSure
                    && (i > 0 || blanks.ClipLow is null || plateau is not null) && (j < Classes - 1 || blanks.ClipHigh is null))
                {
                    pairs.Add((i, j, both, cautious));
                }
            }
        }
    }

    /// <summary>The brightness of the brightest class.</summary>
    public double Brightest => pairs.Select(pair => levels[pair.J]).DefaultIfEmpty().Max();

    /// <summary>χ² of a gain above a dark level, or with null of an added noise.</summary>
    /// <param name="dark">The level.</param>
    /// <param name="cautious">Whether to leave out what two classes share in one order only.</param>
    public double Misfit(double? dark, bool cautious = false)
    {
        double Size(int index) => dark is { } level ? Math.Max(0, levels[index] - level) / Math.Abs(Brightest - level) : 1;
        var pairs = this.pairs.Select(pair => (pair.I, pair.J, Seen: cautious ? pair.Cautious : pair.Pooled)).Where(pair => pair.Seen.IsSure)
            .Select(pair => (pair.I, pair.J, pair.Seen.Covariance, pair.Seen.Variance)).ToArray();
        double[] shapes = [.. pairs.Select(pair => Size(pair.I) * Size(pair.J))];
        double Of(double variance) => pairs.Select((pair, k) => Math.Pow(pair.Covariance - variance * shapes[k], 2)
            / (pair.Variance + Math.Pow(GainError * Math.Max(Math.Abs(pair.Covariance), variance * shapes[k]), 2))).Sum();

        return pairs.Select((pair, k) => pair.Covariance / shapes[k]).Where(variance => variance is > 0 and < double.PositiveInfinity).Append(0).Min(Of);
    }

    /// <summary>Takes each class's mean curvature off: bright pixels lie on crests, and dark ones in troughs.</summary>
    private static void Centre((float Curvature, float Weight)[] sums)
    {
        for (int index = 0; index < Classes; index++)
        {
            (double curvature, double weight) = (0, 1e-30);
            for (int i = index; i < sums.Length; i += Classes)
            {
                (curvature, weight) = (curvature + sums[i].Curvature, weight + sums[i].Weight);
            }

            for (int i = index; i < sums.Length; i += Classes)
            {
                sums[i].Curvature -= (float)(sums[i].Weight * curvature / weight);
            }
        }
    }

    private static (double Product, double Weight)[] Products((float Curvature, float Weight)[] sums, int[] cluster, int lines)
    {
        var products = new (double Product, double Weight)[Classes * Classes];
        foreach (int line in cluster)
        {
            for (int i = 0; i < Classes; i++)
            {
                for (int j = 0; j < Classes && sums[line * Classes + i].Weight > 0; j++)
                {
                    var (here, next) = (sums[line * Classes + i], sums[(line + lines) * Classes + j]);
                    ref (double Product, double Weight) sum = ref products[i * Classes + j];
                    sum = (sum.Product + (double)here.Curvature * next.Curvature, sum.Weight + (double)here.Weight * next.Weight);
                }
            }
        }

        return products;
    }

    /// <summary>Reads three pixels across the stripes, and two along them. The mean of the three says nothing about their curvature.</summary>
    private static Reading Read(Patch patch, int x, int y, Direction direction, int gap)
    {
        if (x < gap || y < gap || x + gap >= patch.Width || y + gap >= patch.Height)
        {
            return new Reading(0, float.NaN, 0);
        }

        (int dx, int dy) = direction.IsSteep ? (gap, 0) : (0, gap);
        float middle = patch[x, y], sides = patch[x - dx, y - dy] + patch[x + dx, y + dy], ends = patch[x - dy, y - dx] + patch[x + dy, y + dx];
        float across = middle - sides / 2, along = middle - ends / 2;
        return new Reading(across, MathF.Sqrt(across * across + along * along), (middle + sides + ends) / 5);
    }

    /// <summary>A covariance, the variance of that estimate, and whether enough clusters had a say in it.</summary>
    private readonly record struct Estimate(double Covariance, double Variance, bool IsSure)
    {
        public static Estimate Of(IEnumerable<(double Product, double Weight)> clusters)
        {
            (double Product, double Weight)[] parts = [.. clusters.Where(part => part.Weight > 0)];
            double weight = parts.Sum(part => part.Weight), covariance = parts.Sum(part => part.Product) / weight;
            double variance = parts.Sum(part => Math.Pow(part.Product - covariance * part.Weight, 2)) / (weight * weight);
            return new(covariance, variance, weight * weight > FewestClusters * parts.Sum(part => part.Weight * part.Weight) && variance > 0);
        }
    }

    private readonly record struct Reading(float Curvature, float Size, float Level);
}
