using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>A scatter of a scene's gradients, split into the slope along one direction and the slope across it.</summary>
internal sealed class Slopes
{
    private const double GaussianMeanOverMedian = 1.18;

    private readonly (double Along, double Across)[] sizes;

    /// <param name="gradients">The scatter.</param>
    /// <param name="direction">Along the stripes.</param>
    /// <param name="steepest">No slope counts for more.</param>
    public Slopes(IEnumerable<(float X, float Y)> gradients, Direction direction, double steepest)
    {
        sizes = [.. gradients.DefaultIfEmpty().Select(direction.Split)
            .Select(slope => (Math.Min(Math.Abs(slope.Along), steepest), Math.Min(Math.Abs(slope.Across), steepest)))];
    }

    /// <summary>The median slope along, which stripes leave alone.</summary>
    public double TypicalAlong() => Statistics.Median(sizes.Select(size => size.Along).Where(slope => slope > 0).DefaultIfEmpty());

    /// <summary>Whether most gradients point across, as they do under stripes that dwarf the scene.</summary>
    public bool AreMostlyAcross() => sizes.Count(size => size.Along < Aside * size.Across) > sizes.Length / 2;

    /// <summary>
    /// What fibres that run roughly along add to the mean slope across. They must show in two ways. The mean exceeds the
    /// median further across than along, which stripes that are everywhere do not bring about. And the slope across is
    /// large where the slope along is, which no stripes do, however sparse.
    /// </summary>
    public double OfFibres()
    {
        static double Excess(double[] slopes) => slopes.Average() - GaussianMeanOverMedian * Statistics.Median(slopes);

        double bar = Steep * TypicalAlong(), usual = sizes.Where(size => size.Along <= bar).Average(size => size.Across);
        double excess = Excess([.. sizes.Select(size => size.Across)]) - Excess([.. sizes.Select(size => size.Along)]);
        double atRims = sizes.Average(size => size.Along > bar ? size.Across - usual - RoundRim * size.Along : 0);
        return Math.Max(0, Math.Min(excess, atRims / Rims));
    }
}
