using Vsnr.Signal;

namespace Vsnr.LineSolvers;

/// <summary>
/// Each tile's own level, from the steps at its four sides by least squares. The levels are taken to be independent and to have the
/// variance that the steps show, so that the errors of many steps do not add up to a slope.
/// </summary>
internal sealed class TileGains
{
    private const double Relaxation = 1.6;

    // A step that all seams share is a slope within each tile, once it is this many deviations beyond what independent levels give.
    private const double SharedStep = 3;

    // The steps' errors are not quite independent from row to row, and have about this many times the variance that is claimed.
    private const double Caution = 2;

    // A shared step falls differently on the pixels at each seam, which changes it by about this share.
    private const double Misplaced = 0.3;

    // Among this many steps or more, one that is this many deviations from the others is an edge of the specimen, unless the
    // tile's other side undoes it.
    private const int ManySides = 10;
    private const double Outlying = 6;

    private readonly double[][] places;
    private readonly double[][]? kept;
    private readonly double[][] slopes = new double[2][];
    private readonly double[,] levels;

    /// <param name="axes">The seams down the columns, and those along the rows; null where there are none.</param>
    /// <param name="plane">For its size.</param>
    /// <param name="level">The weight.</param>
    public TileGains(SeamLines?[] axes, PlaneRows plane, double level)
    {
        places = [.. axes.Select((lines, axis) => lines?.Tiles(plane.Across(axis == 1)) ?? new double[plane.Across(axis == 1)])];
        kept = axes.Any(lines => lines is { AreSoft: true, Seams.Length: > 0 })
            ? [.. axes.Select((lines, axis) => lines is { AreSoft: true } ? lines.SpreadTiles(places[axis].Length) : new double[places[axis].Length])] : null;
        int[] counts = [.. axes.Select(lines => (lines?.Seams.Length ?? 0) + 1)];

        // One more row and column, which blending reads with a weight of 0.
        levels = new double[counts[1] + 1, counts[0] + 1];
        List<Side> sides = [];
        for (int axis = 0; axis < 2; axis++)
        {
            Side[] own = axes[axis] is { } lines ? [.. Enumerable.Range(0, counts[1 - axis]).SelectMany(tile => SidesOf(lines, axis, tile, axes[1 - axis]))] : [];
            own = WithoutEdges(own);
            double period = axes[axis]?.Period ?? 0, shared = period > 0 ? Shared(own, counts[axis] - 1) : 0;

            // A sharp step that all seams share is removed as a sawtooth. A blended one is left to the shading.
            double sawtooth = axes[axis]?.Scan.Blend == 1 ? shared : 0;
            sides.AddRange(own.Select(side => side with { Step = side.Step - shared, Weight = 1 / (1 / side.Weight + Math.Pow(Misplaced * sawtooth, 2)) }));
            slopes[axis] = [.. places[axis].Select((tiles, x) => sawtooth == 0 ? 0 : sawtooth * (tiles - x / period))];
        }

        double variance = (sides.Sum(side => side.Weight * side.Step * side.Step) - Caution * sides.Count) / (2 * sides.Sum(side => side.Weight));
        if (variance > 0)
        {
            Settle(sides, 1 / (level * variance), 50 + 10 * counts.Sum());
        }
    }

    /// <summary>Adds a multiple of the levels to a row of pixels.</summary>
    public void AddTo(int y, Span<float> row, double times)
    {
        AddLevels(places, y, row, times);
        if (kept is not null)
        {
            AddLevels(kept, y, row, -times);
        }

        (double[] across, double down) = (slopes[0], slopes[1][y]);
        for (int x = 0; x < across.Length; x++)
        {
            row[x] += (float)(times * (across[x] + down));
        }
    }

    private static IEnumerable<Side> SidesOf(SeamLines lines, int axis, int tile, SeamLines? crossing)
    {
        (int from, int to) = crossing?.Extent(tile) ?? (0, int.MaxValue);
        return lines.Scan.StepsOf(lines.Seams, from, to)
            .Select((each, i) => axis == 0 ? new Side((tile, i), (tile, i + 1), each.Step, each.Weight) : new Side((i, tile), (i + 1, tile), each.Step, each.Weight))
            .Where(side => side.Weight > 0);
    }

    private static Side[] WithoutEdges(Side[] sides)
    {
        double[] steps = [.. sides.Select(side => side.Step)];
        double usual = Statistics.Median(steps), limit = Outlying * Statistics.Deviation(steps, usual);
        Side[] far = Array.FindAll(sides, side => Math.Abs(side.Step - usual) > limit);
        bool IsUndone(Side side) => far.Any(other => (other.From == side.To || other.To == side.From) && Math.Abs(other.Step + side.Step - 2 * usual) < Math.Abs(side.Step - usual) / 2);
        return sides.Length < ManySides ? sides : [.. sides.Except(far.Where(side => !IsUndone(side)))];
    }

    /// <summary>The part of the mean step that independent levels do not explain. Their steps cancel but for the two ends.</summary>
    private static double Shared(Side[] sides, int seams)
    {
        if (seams < 2 || sides.Length < 2)
        {
            return 0;
        }

        double mean = sides.Average(side => side.Step), scatter = sides.Sum(side => Math.Pow(side.Step - mean, 2)) / (sides.Length - 1);
        double doubt = (scatter / seams + sides.Average(side => 1 / side.Weight)) / sides.Length;
        return mean * mean > SharedStep * SharedStep * doubt ? mean : 0;
    }

    private void AddLevels(double[][] tilesBefore, int y, Span<float> row, double times)
    {
        (int upper, double[] across) = ((int)tilesBefore[1][y], tilesBefore[0]);
        double[] tiles = [.. Enumerable.Range(0, levels.GetLength(1)).Select(i => times * double.Lerp(levels[upper, i], levels[upper + 1, i], tilesBefore[1][y] - upper))];
        for (int x = 0; x < across.Length; x++)
        {
            int left = (int)across[x];
            row[x] += (float)(tiles[left] + (across[x] - left) * (tiles[left + 1] - tiles[left]));
        }
    }

    /// <summary>Minimises Σ weight (step - difference of levels)² + ridge Σ level², by successive over-relaxation.</summary>
    private void Settle(List<Side> sides, double ridge, int sweeps)
    {
        IGrouping<(int Y, int X), Side>[] tiles = [.. sides.Concat(sides.Select(side => new Side(side.To, side.From, -side.Step, side.Weight))).GroupBy(side => side.To)];
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            foreach (IGrouping<(int Y, int X), Side> tile in tiles)
            {
                double best = tile.Sum(side => side.Weight * (levels[side.From.Y, side.From.X] + side.Step)) / (tile.Sum(side => side.Weight) + ridge);
                levels[tile.Key.Y, tile.Key.X] += Relaxation * (best - levels[tile.Key.Y, tile.Key.X]);
            }
        }
    }

    /// <summary>The step from one tile to its neighbour, and one over its variance.</summary>
    private readonly record struct Side((int Y, int X) From, (int Y, int X) To, double Step, double Weight);
}
