using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Shading that repeats along one axis, and whether it is a mosaic's. A lattice, a grating or a gel repeats too, but so does its detail.</summary>
/// <param name="Period">In pixels.</param>
/// <param name="Evidence">A log-likelihood ratio.</param>
/// <param name="Standing">How far it is believed.</param>
internal sealed record Repeat(double Period, double Evidence, Standing Standing)
{
    public const double ShortestTile = 20;

    // The period is sought in about this many cells across the seams, and at most this many along them.
    private const int Columns = 320, MostRows = 160;

    private const int Strips = 4, Phases = 8;

    private const double OverJitter = 3;

    /// <summary>Null if nothing repeats.</summary>
    /// <param name="plane">The logarithm of the plane.</param>
    /// <param name="turned">Whether the seams run along the rows.</param>
    /// <param name="team">The threads.</param>
    public static Repeat? Of(PlaneRows plane, bool turned, Team team)
    {
        int across = plane.Across(turned), bin = Math.Max(across > Columns ? 2 : 1, (int)Math.Min(across / Columns, Math.Sqrt(across / 100.0)));
        CellSlopes slopes = new(Cells.Of(plane, turned, bin, Math.Max(bin, plane.Across(!turned) / MostRows), team));
        var guess = PeriodGuess.Of(slopes.Strips(PeriodGuess.Strips), bin, ShortestTile);
        if (guess.Score < FaintRepeat)
        {
            return null;
        }

        Steps steps = slopes.Over(0, slopes.Height);
        double period = guess.Period;
        for (double step = period * period / across / 10; step * across / period > 0.1 * bin; step /= 2)
        {
            period = new[] { period, period - step, period + step }.MaxBy(tried => new PeriodicProfile(steps, tried / bin).Explained);
        }

        TileShading shading = new(steps, bin, period);
        double[] profile = shading.Profile(slopes.Width + 1, bin, level: 1);
        (double evidence, double depth) = (shading.Evidence(), profile.Max() - profile.Min());
        double skew = MathNet.Numerics.Statistics.Statistics.PopulationSkewness(profile);
        (double twins, double texture) = Detail(slopes.Cells, period / bin);
        double everywhere = Everywhere(slopes, profile, period / bin);

        // A tile is darkest at its rim, and its shading is no pure wave.
        bool likeTiles = Math.Abs(twins) < TileTwins && texture < TileTexture + Statistics.Deviation(profile, profile.Average()) && skew < TileSkew && everywhere > TileEvenness;

        // Errors of single lines repeat by chance, but no deeper than they are themselves.
        double jitter = Statistics.Deviation([.. steps.Values.Zip(steps.Values.Skip(1), (step, next) => next - step)], 0);
        bool clear = guess.Score > ClearRepeat && evidence > ClearShading && shading.Evidence(skipped: 1) > 0 && depth > Math.Max(LeastShading, OverJitter * jitter);
        return evidence < FaintShading ? null : new Repeat(period, evidence, !likeTiles ? Standing.Remote : clear ? Standing.Clear : Standing.Plausible);
    }

    /// <summary>The share of the profile that nearly all blocks, each a strip of one tile, have.</summary>
    private static double Everywhere(CellSlopes slopes, double[] profile, double period)
    {
        double[] rises = [.. profile.Skip(1).Zip(profile, (next, here) => next - here)];
        IEnumerable<double> Shares(Steps strip) => Enumerable.Range(0, slopes.Width).Where(x => strip.Variances[x] > 0).GroupBy(x => (int)(x / period))
            .Where(tile => tile.Count() > 0.7 * period)
            .Select(tile => tile.Sum(x => strip.Values[x] * rises[x] / strip.Variances[x]) / (tile.Sum(x => rises[x] * rises[x] / strip.Variances[x]) + 1e-300));
        return Statistics.Quantile(slopes.Strips(Strips).SelectMany(Shares).DefaultIfEmpty(), 0.2);
    }

    /// <summary>How the signs of the detail correlate with those one period on, and how much the logarithm of its strength depends on the place in a tile.</summary>
    private static (double Twins, double Texture) Detail(Cells cells, double period)
    {
        (float[][] rows, int lag) = (cells.Rows, (int)Math.Round(period));
        (double agreeing, double pairs) = (0, 1e-9);
        List<double>[] changes = [.. Enumerable.Range(0, Phases).Select(_ => new List<double>())];
        for (int y = 0; y + 3 < rows.Length; y++)
        {
            // Neither a profile along an axis nor smooth shading has such a twist.
            float Rise(int x) => rows[y + 3][x] - rows[y][x];
            float Twist(int x) => Rise(x) - 2 * Rise(x + 2) + Rise(x + 4);
            for (int x = y % 2; x + 4 < cells.Width; x += 2)
            {
                if (x + lag + 4 < cells.Width && Twist(x) * Twist(x + lag) is var product and (> 0 or < 0))
                {
                    (agreeing, pairs) = (agreeing + Math.Sign(product), pairs + 1);
                }

                if (Math.Abs(Twist(x)) is var change and > 0)
                {
                    changes[(int)(x / period * Phases) % Phases].Add(change);
                }
            }
        }

        double[] strengths = [.. changes.Where(some => some.Count > 0).Select(some => some.Average(Math.Log)).DefaultIfEmpty()];
        return (agreeing / pairs, MathNet.Numerics.Statistics.Statistics.PopulationStandardDeviation(strengths));
    }
}
