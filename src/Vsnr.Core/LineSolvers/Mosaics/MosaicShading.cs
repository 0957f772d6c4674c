using Vsnr.Execution;

namespace Vsnr.LineSolvers;

/// <summary>
/// The shading that all tiles share: a profile along each axis, and a multiple of their product, since a lens darkens a tile's corners
/// by more or less than its two sides together.
/// </summary>
internal sealed class MosaicShading
{
    // The broad shading is fitted in about this many cells a tile, which lifts it above the photon noise. Finer detail gets finer cells.
    private const int BroadCells = 24, FineCells = 128;

    // The cells along the seams. More would only be noisier.
    private const int MostRows = 256;

    // Harmonics with less evidence than this are left to the specimen.
    private const double LeastEvidence = 10;

    // The first harmonics hold most of the specimen, so this many need evidence of their own.
    private const int Widest = 4;

    private const int Strips = 12;

    private readonly double[][] profiles;
    private readonly double corners;

    /// <param name="plane">The plane.</param>
    /// <param name="periods">The pixels from tile to tile along the rows, and down the columns; 0 where nothing repeats.</param>
    /// <param name="level">The weight.</param>
    /// <param name="team">The threads.</param>
    public MosaicShading(PlaneRows plane, double[] periods, double level, Team team)
    {
        profiles = [new double[plane.Width], new double[plane.Height]];
        var broad = new CellSlopes?[2];
        for (int axis = 0; axis < 2; axis++)
        {
            if (periods[axis] > 0)
            {
                Cells fine = CellsFor(plane, axis == 1, periods[axis], team);
                broad[axis] = Broad(fine, periods[axis], team);
                int fitted = Add(profiles[axis], broad[axis]!, periods[axis], level, 0);
                if (broad[axis]!.Cells.Bin > fine.Bin)
                {
                    Add(profiles[axis], new CellSlopes(fine), periods[axis], level, fitted);
                }
            }
        }

        if (broad is [{ } across, { } down])
        {
            // Each profile is the shading where the other is as in the cells that it was fitted to, so the product is 0 there.
            (profiles[0], profiles[1]) = (Centred(profiles[0], down, profiles[1]), Centred(profiles[1], across, profiles[0]));
            corners = Corners([.. Matches(across, profiles[0], profiles[1]), .. Matches(down, profiles[1], profiles[0])], level);
        }
    }

    /// <summary>The finest cells in which a period's shading is fitted.</summary>
    public static Cells CellsFor(PlaneRows plane, bool turned, double period, Team team) =>
        Cells.Of(plane, turned, (int)Math.Ceiling(period / FineCells), (int)Math.Ceiling((double)plane.Across(!turned) / MostRows), team);

    /// <summary>Those in which its broad part is.</summary>
    public static CellSlopes Broad(Cells fine, double period, Team team) =>
        new(fine.Coarser((int)(period / BroadCells / fine.Bin), (int)(period / BroadCells / fine.Pool), team));

    /// <summary>Adds a multiple of the shading to a row of pixels.</summary>
    public void AddTo(int y, Span<float> row, double times)
    {
        (double[] across, double down) = (profiles[0], profiles[1][y]);
        for (int x = 0; x < across.Length; x++)
        {
            row[x] += (float)(times * (across[x] * (1 + corners * down) + down));
        }
    }

    /// <summary>Adds the harmonics beyond the first few to a profile, and returns how many the cells hold.</summary>
    private static int Add(double[] profile, CellSlopes slopes, double period, double level, int skipped)
    {
        TileShading shading = new(slopes.Over(0, slopes.Height), slopes.Cells.Bin, period);
        skipped = shading.Evidence(0, Widest) > LeastEvidence / 2 / level ? skipped : Math.Max(skipped, Widest);
        double[] found = shading.Evidence(skipped) > LeastEvidence / level ? shading.Profile(profile.Length, 1, level, skipped) : [];
        for (int x = 0; x < found.Length; x++)
        {
            profile[x] += found[x];
        }

        return shading.Ratios.Length;
    }

    /// <summary>A profile along some slopes' seams, less its mean as those slopes weigh it.</summary>
    private static double[] Centred(double[] along, CellSlopes slopes, double[] across)
    {
        double[] means = Means(across, slopes.Cells.Bin), heights = Means(along, slopes.Cells.Pool);
        double[] weights = [.. slopes.Weights.Select(row => row.Select((weight, x) => weight * Math.Pow(means[x + 1] - means[x], 2)).Sum())];
        double mean = Signal.Statistics.Dot(weights, heights) / (weights.Sum() + 1e-300);
        return Array.ConvertAll(along, value => value - mean);
    }

    private static double[] Means(double[] profile, int size) => [.. profile.Chunk(size).Select(cell => cell.Average())];

    /// <summary>For each strip, the slopes' weighted product with those of the profiles' product, and the latter's with themselves.</summary>
    private static (double Product, double Square)[] Matches(CellSlopes slopes, double[] across, double[] along)
    {
        double[] means = Means(across, slopes.Cells.Bin), heights = Means(along, slopes.Cells.Pool);
        var strips = new (double Product, double Square)[Strips];
        for (int y = 0; y < slopes.Height; y++)
        {
            ref (double Product, double Square) strip = ref strips[y * Strips / slopes.Height];
            for (int x = 0; x < slopes.Width; x++)
            {
                double slope = means[x + 1] - means[x], term = slope * heights[y], weighted = slopes.Weights[y][x] * term;
                strip = (strip.Product + weighted * (slopes.Values[y][x] - slope), strip.Square + weighted * term);
            }
        }

        return strips;
    }

    /// <summary>The least-squares multiple, under a Wiener gain from the strips' disagreement.</summary>
    private static double Corners((double Product, double Square)[] strips, double level)
    {
        double squares = strips.Sum(strip => strip.Square), multiple = strips.Sum(strip => strip.Product) / squares;
        double doubt = strips.Sum(strip => Math.Pow((strip.Product - multiple * strip.Square) / squares, 2));
        return multiple * multiple > doubt / level ? multiple - doubt / level / multiple : 0;
    }
}
