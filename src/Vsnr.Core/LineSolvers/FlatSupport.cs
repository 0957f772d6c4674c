using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.LineSolvers;

/// <summary>
/// Follows a flat support from column to column, as under a probe microscope. Its height in each is the column's error, whereas in a sum
/// of <see cref="LineSteps"/> their own small errors add up, most of all at the rims of what lies on the support. The flat tops of
/// islands are further terraces of it, so a column that an island fills is measured on that.
/// </summary>
/// <param name="Heights">The support's height in each column.</param>
/// <param name="Tilt">Its slope along the columns.</param>
/// <param name="Relief">The range of the heights within the columns: of the specimen, the tilt and the noise.</param>
/// <param name="Covered">The share of the pixels that lie well off the largest terrace.</param>
/// <param name="MostCovered">The largest such share in one column.</param>
internal sealed record FlatSupport(double[] Heights, double Tilt, double Relief, double Covered, double MostCovered)
{
    private const int MostRows = 512;

    // The support is first sought in this many columns, and followed from the one that has most of it.
    private const int Starts = 32;

    // A pixel is on a terrace within this many deviations of the noise. That is measured over a few pixels, since a tip smooths it.
    private const double Band = 2.5;
    private const int NoiseLag = 2;

    // So many of the pixels lie on the terraces: in all, and in nine columns of ten. Fewer in a column do not give its height.
    private const double LeastShare = 0.35, FewPixels = 0.05;

    // A further terrace has this share of the pixels in the columns that are partly on the known ones. Unlike a dome, it also has this share of
    // those within three bands of it.
    private const double TerraceShare = 0.08, TerraceCore = 0.7;
    private const int MostTerraces = 4;

    // A column that loses this share of its neighbour's flat pixels is searched, this many half bands up and down.
    private const double Lost = 0.3;
    private const int SearchSteps = 16;

    // The two halves of the columns agree on its heights: within this many times what the noise allows, as shading does not, and within
    // this share of the heights' spread, as a faint specimen under noise does not. One with islands is not faint.
    private const double MisfitOverNoise = 6, MisfitOverSpread = 0.1;

    // Heights that range over this many times the relief are not the specimen's.
    private const double DriftOverRelief = 3;

    // The tilt is measured over these parts of a column.
    private static readonly int[] TiltWays = [16, 6, 2];

    /// <summary>From the support's height in each column to that in the next.</summary>
    public Steps Steps => new([.. Heights.Skip(1).Zip(Heights, (next, here) => next - here)], new double[Heights.Length - 1]);

    /// <summary>Whether the heights dwarf all that lies on the support, as the creep of a scanner does.</summary>
    public bool IsRawDrift => Heights.Max() - Heights.Min() > DriftOverRelief * Relief;

    /// <summary>Null if the plane has no such support.</summary>
    /// <param name="values">The planes, NaN where they do not count.</param>
    /// <param name="z">Which of them.</param>
    /// <param name="guess">The steps that lead from one column's support to the next one's.</param>
    public static FlatSupport? Of(RealGrid values, int z, Steps guess)
    {
        (int width, int height, _) = values.Shape;
        int[] rows = [.. Enumerable.Range(0, Math.Min(height, MostRows)).Select(i => (int)((long)i * height / Math.Min(height, MostRows)))];
        double noise = NoiseOf(values, z), band = Band * noise, tilt = TiltOf(values, z, 2 * band);
        double[] Column(int x) => Array.ConvertAll(rows, y => values.Values(z, y)[x] - tilt * y);

        int[] some = [.. Enumerable.Range(0, Starts).Select(i => (int)((long)i * width / Starts))];
        (int start, (double level, int most)) = some.Select(x => (X: x, Peak: Densest(Column(x), band))).MaxBy(each => each.Peak.Count);
        if (most < LeastShare * rows.Length)
        {
            return null;
        }

        List<double> terraces = [0];
        var fits = new (double Value, int Count)[width];
        double[] Levelled(IEnumerable<int> columns) => [.. columns.SelectMany(x => Column(x).Select(value => value - fits[x].Value)).Where(double.IsFinite)];
        while (true)
        {
            double[] known = [.. terraces];
            fits[start] = Centre(Column(start), level, known, band);
            for (int x = start + 1; x < width; x++)
            {
                fits[x] = Follow(Column(x), fits[x - 1].Value + guess.Values[x - 1], fits[x - 1].Count, known, band);
            }

            for (int x = start - 1; x >= 0; x--)
            {
                fits[x] = Follow(Column(x), fits[x + 1].Value - guess.Values[x], fits[x + 1].Count, known, band);
            }

            // Beyond a column where it was lost, the track may have gone on along an island.
            bool Holds(int x) => fits[x].Count > FewPixels * rows.Length;
            int[] mixed = [.. Enumerable.Range(0, start).Reverse().TakeWhile(Holds).Concat(Enumerable.Range(start, width - start).TakeWhile(Holds))
                .Where(x => fits[x].Count < (1 - Lost) * rows.Length)];
            double[] anchored = Levelled(mixed.Where((_, i) => i % (mixed.Length / Starts + 1) == 0));
            (double next, int count) = Densest([.. anchored.Where(value => known.All(terrace => Math.Abs(value - terrace) > 2 * band))], band);
            if (count <= TerraceShare * Math.Max(anchored.Length, Starts / 2 * rows.Length) || count < TerraceCore * anchored.Count(value => Math.Abs(value - next) < 3 * band) || terraces.Count == MostTerraces)
            {
                break;
            }

            terraces.Add(Centre(anchored, next, [0], band).Value);
        }

        double[] heights = [.. fits.Select(fit => fit.Value)], shares = [.. fits.Select(fit => (double)fit.Count / rows.Length)], levelled = Levelled(some);
        double[] untilted = [.. heights.Select((value, x) => value - (heights[^1] - heights[0]) * x / Math.Max(1, width - 1))];
        double misfit = Math.Sqrt(some.Average(x => Math.Pow(Misfit(Column(x), heights[x], [.. terraces], band), 2)));
        double spread = Statistics.Deviation(untilted, Statistics.Median(untilted));
        double Off(double[] pixels, double terrace) => pixels.Count(value => Math.Abs(value - terrace) > 2 * band) / (double)Math.Max(1, pixels.Length);
        double largest = terraces.MinBy(terrace => Off(levelled, terrace));
        FlatSupport support = new(
            heights,
            tilt,
            Statistics.Quantile(levelled, 0.998) - Statistics.Quantile(levelled, 0.002) + Math.Abs(tilt) * height,
            Off(levelled, largest),
            some.Max(x => Off(Levelled([x]), largest)));
        bool halvesAgree = misfit < MisfitOverNoise * noise / Math.Sqrt(rows.Length) && (misfit < MisfitOverSpread * spread || support.Covered > TerraceShare);
        return shares.Average() > LeastShare && Statistics.Quantile(shares, 0.1) > FewPixels && (halvesAgree || support.IsRawDrift) ? support : null;
    }

    /// <summary>From second differences, which a slope does not enter.</summary>
    private static double NoiseOf(RealGrid values, int z) => Statistics.Deviation(
        [.. Probes.Over(values.Shape.Width, values.Shape.Height - 2 * NoiseLag)
            .Select(at => values.Values(z, at.Y)[at.X] - 2.0 * values.Values(z, at.Y + NoiseLag)[at.X] + values.Values(z, at.Y + 2 * NoiseLag)[at.X]).Where(double.IsFinite).DefaultIfEmpty()],
        0) / Math.Sqrt(6);

    /// <summary>The slope over a short way, on which most pixels stay on their terrace, and then more exactly over longer ones.</summary>
    private static double TiltOf(RealGrid values, int z, double distance)
    {
        double? tilt = null;
        foreach (int way in TiltWays.Select(parts => Math.Max(1, values.Shape.Height / parts)))
        {
            double[] rises = LinesSolver.Rises(values, z, way);
            tilt = Centre(rises, tilt * way ?? Statistics.Median(rises), [0], distance).Value / way;
        }

        return tilt!.Value;
    }

    /// <summary>A column's height. A rim that runs along it misleads the guess, and then the height that has most flat pixels is taken.</summary>
    private static (double Value, int Count) Follow(double[] column, double guess, int countBefore, double[] terraces, double band)
    {
        (double Value, int Count) fit = Centre(column, guess, terraces, band);
        if (fit.Count >= (1 - Lost) * countBefore)
        {
            return fit;
        }

        (double Value, int Count) best = Enumerable.Range(-SearchSteps, 2 * SearchSteps + 1).OrderBy(Math.Abs)
            .Select(i => Centre(column, guess + i * band / 2, terraces, band, steps: 1)).MaxBy(each => each.Count);
        return (1 - Lost) * best.Count > fit.Count ? Centre(column, best.Value, terraces, band) : fit;
    }

    /// <summary>Half the difference of the heights of a column's two halves.</summary>
    private static double Misfit(double[] column, double height, double[] terraces, double band) =>
        (Centre(column.AsSpan(..(column.Length / 2)), height, terraces, band).Value - Centre(column.AsSpan((column.Length / 2)..), height, terraces, band).Value) / 2;

    /// <summary>The value that has most others within a distance, and their number.</summary>
    private static (double Value, int Count) Densest(double[] values, double distance)
    {
        double[] sorted = [.. values.Where(double.IsFinite)];
        Array.Sort(sorted);
        (double Value, int Count) best = default;
        for (int low = 0, high = 0; high < sorted.Length; high++)
        {
            for (; sorted[high] - sorted[low] > 2 * distance; low++)
            {
            }

            best = high - low >= best.Count ? (sorted[(low + high) / 2], high - low + 1) : best;
        }

        return best;
    }

    /// <summary>The mean height of the values near the terraces above a guess, and their number (mean shift). A few stray ones leave the guess as it is.</summary>
    private static (double Value, int Count) Centre(ReadOnlySpan<double> values, double guess, double[] terraces, double distance, int steps = 3)
    {
        int count = 0;
        for (int step = 0; step < steps; step++)
        {
            (double sum, count) = (0, 0);
            foreach (double terrace in terraces)
            {
                foreach (double value in values)
                {
                    (sum, count) = Math.Abs(value - terrace - guess) < distance ? (sum + value - terrace, count + 1) : (sum, count);
                }
            }

            guess = count > FewPixels * values.Length ? sum / count : guess;
        }

        return (guess, count);
    }
}
