using Vsnr.Signal;

namespace Vsnr.LineSolvers;

/// <summary>
/// The differences of neighbouring <see cref="Cells"/> across the seams, each weighted by how calm the specimen is there. The calm is
/// measured along the seams, where a mosaic's own pattern hardly changes.
/// </summary>
internal sealed class CellSlopes
{
    // A difference is compared with the mean of this many above and below it.
    private const int Reach = 4;

    // The calmest place counts as having this share of the usual unrest.
    private const float Floor = 0.15f;

    private const int Samples = 512;

    public CellSlopes(Cells cells)
    {
        (Cells, Width, Height) = (cells, cells.Width - 1, cells.Rows.Length);
        (Values, Weights) = (new float[Height][], new float[Height][]);
        for (int y = 0; y < Height; y++)
        {
            (Values[y], Weights[y]) = (new float[Width], new float[Width]);
            (float[] row, float[] values, float[] weights) = (cells.Rows[y], Values[y], Weights[y]);
            for (int x = 0; x < values.Length; x++)
            {
                float step = row[x + 1] - row[x];
                (values[x], weights[x]) = float.IsFinite(step) ? (step, 1f) : (0, 0);
            }
        }

        float[][] unrest = Unrest();
        double[] some = [.. Enumerable.Range(0, Width > 0 ? Samples : 0).Select(i => (double)unrest[i % Height][(int)(i * 0.618034 % 1 * Width)]).Where(value => value > 0)];
        float floor = Floor * (float)Statistics.Median(some.DefaultIfEmpty(1e-6)) + 1e-20f;
        for (int y = 0; y < Height; y++)
        {
            (float[] weights, float[] own) = (Weights[y], unrest[y]);
            for (int x = 0; x < weights.Length; x++)
            {
                weights[x] /= (own[Math.Max(0, x - 1)] + own[x] + own[Math.Min(own.Length - 1, x + 1)]) / 3 + floor;
            }
        }
    }

    public Cells Cells { get; }

    /// <summary>The differences in a row, which is one fewer than the cells.</summary>
    public int Width { get; }

    public int Height { get; }

    public float[][] Values { get; }

    /// <summary>About one over each difference's variance; 0 where it does not count.</summary>
    public float[][] Weights { get; }

    /// <summary>The weighted means of some rows.</summary>
    public Steps Over(int first, int end)
    {
        (double[] sums, double[] masses) = (new double[Width], new double[Width]);
        for (int y = first; y < end; y++)
        {
            (float[] values, float[] weights) = (Values[y], Weights[y]);
            for (int x = 0; x < sums.Length; x++)
            {
                sums[x] += weights[x] * values[x];
                masses[x] += weights[x];
            }
        }

        for (int x = 0; x < sums.Length; x++)
        {
            (sums[x], masses[x]) = masses[x] > 0 ? (sums[x] / masses[x], 1 / masses[x]) : (0, 0);
        }

        return new Steps(sums, masses);
    }

    /// <summary>The means of so many equal strips, or of each row if there are fewer rows.</summary>
    public Steps[] Strips(int most) =>
        Math.Min(most, Height) is var count ? [.. Enumerable.Range(0, count).Select(i => Over(i * Height / count, (i + 1) * Height / count))] : [];

    /// <summary>The squared slope along the seams, plus the square of what a difference departs from those above and below it by.</summary>
    private float[][] Unrest()
    {
        float[][] unrest = new float[Height][];
        (float[] sums, float[] counts) = (new float[Width], new float[Width]);
        void Slide(int y, float sign)
        {
            for (int x = 0; y >= 0 && y < Height && x < sums.Length; x++)
            {
                sums[x] += sign * Values[y][x];
                counts[x] += sign * Weights[y][x];
            }
        }

        for (int y = -Reach; y < Height; y++)
        {
            Slide(y + Reach, 1);
            Slide(y - Reach - 1, -1);
            if (y < 0)
            {
                continue;
            }

            (float[] above, float[] below, float[] values) = (Cells.Rows[Math.Max(0, y - 1)], Cells.Rows[Math.Min(Height - 1, y + 1)], Values[y]);
            float[] own = unrest[y] = new float[Width];
            for (int x = 0; x < own.Length; x++)
            {
                float along = (below[x] - above[x] + below[x + 1] - above[x + 1]) / 4, departure = values[x] - sums[x] / Math.Max(1, counts[x]);
                own[x] = departure * departure + (float.IsFinite(along) ? along * along : departure * departure);
            }
        }

        return unrest;
    }
}
