using Vsnr.Execution;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>The darkest part of an image, if it is as even as its noise allows.</summary>
/// <param name="Level">Its mean.</param>
/// <param name="Limit">What the mean of a few of its pixels hardly ever exceeds.</param>
internal readonly record struct Plateau(double Level, double Limit);

/// <summary>What the values of a sample's pixels say, before any stripes are sought.</summary>
/// <param name="Blanks">Its padding and clipping.</param>
/// <param name="Darkest">The mean of its darkest parts.</param>
/// <param name="HighestDark">The most that a dark level can be: only noise takes a pixel below it.</param>
/// <param name="Noise">The deviation of the pixels in the darkest parts.</param>
/// <param name="Plateau">What may be an empty field.</param>
/// <param name="HasBlackLines">Whether some lines are stuck at the lowest value.</param>
internal sealed record BlankPixels(Blanks Blanks, double Darkest, double HighestDark, double Noise, Plateau? Plateau, bool HasBlackLines = false)
{
    private const int Strips = 48;
    private const int BlocksInStrip = 40;
    private const int Side = Recorded.Side;

    // Padding is this thick, unless it is 0.
    private const int Thickness = 3;

    // With fewer grey levels than this, a full one says nothing of clipping.
    private const int FewestLevels = 24;

    // In an image of few counts this share of the pixels is 0, and a quarter of the others have at most this many.
    private const double EmptyShare = 0.1, FewCounts = 4;

    public static BlankPixels Of(Problem planes, Team team)
    {
        Blanks blanks = new(Padding(planes), null, null, null);
        using Recorded inside = new(planes, blanks, team);
        double[][] rows = Probe(inside.Problem);
        double[] values = Finite(rows);
        double[][][] byPlane = [.. rows.Select((row, i) => (row, i)).GroupBy(pair => pair.i / Side % planes.Shape.Depth, pair => pair.row).Select(plane => plane.ToArray())];
        Order.Sort(values);
        (double? low, double? high) = values.Distinct().Skip(FewestLevels).Any() ? (Pile(values), Pile(Reversed(values))) : (null, null);
        blanks = blanks with { ClipLow = IsSpread(low, byPlane) ? low : null, ClipHigh = IsSpread(high, byPlane) ? high : null };
        (bool blackLines, blanks) = (low != blanks.ClipLow, AreCounts(values) ? new Blanks(null, null, blanks.ClipHigh, null) : blanks);

        Block[] blocks = [.. rows.Chunk(Side).SelectMany(strip => Enumerable.Range(0, strip[0].Length / Side).Select(block => Block.Of(strip, block * Side)))
            .Where(block => double.IsFinite(block.Variance)).OrderBy(block => block.Mean)];
        if (blocks.Length == 0)
        {
            return new BlankPixels(blanks, 0, 0, 0, null);
        }

        // Resampling and deconvolution leave a few blocks below the field, so it is also sought a little higher.
        Block[][] lowest = [.. blocks.Chunk((int)Math.Ceiling(LeastPlateau * blocks.Length)).Take(3)];
        Block[]? even = Array.Find(lowest, some => PlateauOf(blocks, some) is not null);
        (double darkest, double noise) = Summary(even ?? lowest[0]);
        double highest = Math.Min(darkest, values[(int)(LeastClipped * values.Length)] + 4 * noise);
        return new BlankPixels(blanks, darkest, highest, noise, even is null ? null : PlateauOf(blocks, even), blackLines);
    }

    /// <summary>Whether some sorted values are so few counts that many are 0. Those are then data, and neither clipped nor padding.</summary>
    private static bool AreCounts(double[] values)
    {
        double[] lit = [.. values.Where(value => value != 0)];
        return lit.Length < (1 - EmptyShare) * values.Length && lit.Distinct().Take(2).ToArray() is [> 0 and var one, var two]
            && Math.Abs(two / one - 2) < 0.01 && lit[lit.Length / 4] <= FewCounts * one;
    }

    private static (double Level, double Noise) Summary(Block[] some) =>
        (some[some.Length / 4].Mean, Math.Sqrt(Statistics.Median(some.Select(block => block.Variance))));

    private static Plateau? PlateauOf(Block[] blocks, Block[] around)
    {
        // Resampling correlates the noise, and then the mean of a block varies more. What is smoother still is no noise.
        (double darkest, double noise) = Summary(around);
        double smoothness = Statistics.Median(around.Select(block => block.Variance / block.HalfSquaredStep));
        noise *= Math.Max(1, smoothness);
        double[] means = [.. blocks.Select(block => block.Mean)];
        double reach = PlateauReach * noise, level = Statistics.Median(means.Where(mean => Math.Abs(mean - darkest) <= 1.5 * reach));
        int Between(double low, double high) => means.Count(mean => mean >= level + low * reach && mean <= level + high * reach);
        int on = Between(-1, 1), above = means.Count(mean => mean > level + 3 * reach);
        return noise > 0 && smoothness < SmoothestNoise && Math.Min(on, above) >= LeastPlateau * means.Length && 2 * Between(1, 3) < on && Between(-0.5, 0.5) > PlateauCore * on
            ? new Plateau(Statistics.RoundTo(level, noise / 10), Statistics.RoundTo(level + reach, noise / 10))
            : null;
    }

    /// <summary>Blocks spread over the planes, laid side by side in strips.</summary>
    private static double[][] Probe(Problem planes)
    {
        (int width, int height, int depth) = planes.Shape;
        (RowReader reader, int blocks, int strips) = (new(width), Math.Min(BlocksInStrip, width / Side), Math.Min(Strips, height / Side * depth));
        int[] columns = [.. Enumerable.Range(0, blocks * Side).Select(i => (int)((long)(i / Side) * (width - Side) / Math.Max(1, blocks - 1)) + i % Side)];
        return [.. Enumerable.Range(0, strips * Side).Select(i =>
        {
            reader.Read(planes, i / Side % depth, (int)((long)(i / Side) * (height - Side) / Math.Max(1, strips - 1)) + i % Side);
            return Array.ConvertAll(columns, x => reader.Values[x]);
        })];
    }

    private static double[] Finite(double[][] rows)
    {
        List<double> values = new(rows.Sum(row => row.Length));
        foreach (double[] row in rows)
        {
            values.AddRange(Array.TrueForAll(row, double.IsFinite) ? row : Array.FindAll(row, double.IsFinite));
        }

        return [.. values];
    }

    private static double[] Reversed(double[] values)
    {
        double[] reversed = [.. values];
        Array.Reverse(reversed);
        return reversed;
    }

    /// <summary>The first of some sorted values, if pixels pile up there.</summary>
    private static double? Pile(double[] values)
    {
        double extreme = values[0];
        int count = values.TakeWhile(value => value == extreme).Count(), fullest = 0;
        for (int start = count, end; start < Math.Min(values.Length, count + Neighbours * values.Length); start = end)
        {
            for (end = start; end < values.Length && values[end] == values[start]; end++)
            {
            }

            fullest = Math.Max(fullest, end - start);
        }

        return count > LeastClipped * values.Length && count > PileUp * fullest ? extreme : null;
    }

    /// <summary>Dead or stuck lines pile up on one value too. But they keep to a few lines, and are noise to remove.</summary>
    private static bool IsSpread(double? value, double[][][] planes)
    {
        bool Over(Func<double[][], IEnumerable<double[]>> lines)
        {
            double[] shares = [.. planes.SelectMany(lines).Select(line => (double)line.AsSpan().Count(value!.Value) / line.Length).Where(share => share > 0)];
            return shares.Length > Side && 2 * shares.Where(share => share > DeadShare).Sum() < shares.Sum();
        }

        return value is not null && Over(rows => rows) && Over(rows => rows[0].Select((_, x) => rows.Select(row => row[x]).ToArray()));
    }

    /// <summary>The value that most flat stretches of the border have.</summary>
    private static double? Padding(Problem planes)
    {
        Dictionary<double, int> lengths = [];
        foreach (Problem view in new[] { planes, planes.View(image => image.Transposed()) }.SelectMany(view => new[] { view, view.View(image => image.Mirrored(Mirror.Y)) }))
        {
            RowReader reader = new(view.Shape.Width);
            for (int z = 0; z < view.Shape.Depth; z++)
            {
                double[][] rows = [.. Enumerable.Range(0, Thickness).Select(y =>
                {
                    reader.Read(view, z, y);
                    return reader.Values[..reader.Width];
                })];
                for (int x = 0; x + 2 * Side <= reader.Width; x += 2 * Side)
                {
                    double value = rows[0][x];
                    if (!double.IsNaN(value) && rows.Take(value == 0 ? 1 : Thickness).All(row => !row.AsSpan(x, 2 * Side).ContainsAnyExcept(value)))
                    {
                        lengths[value] = lengths.GetValueOrDefault(value) + 2 * Side;
                    }
                }
            }
        }

        (double padding, int length) = lengths.DefaultIfEmpty().MaxBy(pair => pair.Value);
        return length > LeastBorder * 2 * (planes.Shape.Width + planes.Shape.Height) * planes.Shape.Depth && 2 * length > lengths.Values.Sum() ? padding : null;
    }

    private readonly record struct Block(double Mean, double Variance, double HalfSquaredStep)
    {
        public static Block Of(double[][] strip, int left)
        {
            (double origin, double sum, double squares, double steps) = (strip[0][left], 0, 0, 0);
            for (int i = 0; i < Side * Side; i++)
            {
                double value = strip[i / Side][left + i % Side], step = value - strip[Math.Max(0, i / Side - 1)][left + i % Side];
                (sum, squares, steps) = (sum + (value - origin), squares + (value - origin) * (value - origin), steps + step * step);
            }

            double mean = sum / (Side * Side);
            return new Block(origin + mean, Math.Max(0, squares / (Side * Side) - mean * mean), steps / (2 * Side * (Side - 1)));
        }
    }
}
