using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>A scatter of a scene's gradients, split into the slope along one direction and the slope across it.</summary>
internal sealed class Slopes
{
    private const double GaussianMeanOverMedian = 1.18;

    private readonly double[] along, across;

    /// <param name="gradients">The scatter.</param>
    /// <param name="direction">Along the stripes.</param>
    /// <param name="steepest">No slope counts for more.</param>
    public Slopes(List<(float X, float Y)> gradients, Direction direction, double steepest)
    {
        (along, across) = (new double[Math.Max(1, gradients.Count)], new double[Math.Max(1, gradients.Count)]);
        for (int i = 0; i < gradients.Count; i++)
        {
            (double ahead, double aside) = direction.Split(gradients[i]);
            (along[i], across[i]) = (double.MinNative(Math.Abs(ahead), steepest), double.MinNative(Math.Abs(aside), steepest));
        }
    }

    /// <summary>The median slope along, which stripes leave alone.</summary>
    public double TypicalAlong() => Array.FindAll(along, slope => slope > 0) is [_, ..] slopes ? Statistics.QuantileInPlace(slopes, 0.5) : 0;

    /// <summary>Whether most gradients point across, as they do under stripes that dwarf the scene.</summary>
    public bool AreMostlyAcross()
    {
        int count = 0;
        for (int i = 0; i < along.Length; i++)
        {
            count += along[i] < Aside * across[i] ? 1 : 0;
        }

        return count > along.Length / 2;
    }

    /// <summary>
    /// What fibres that run roughly along add to the mean slope across. They must show in two ways. The mean exceeds the
    /// median further across than along, which stripes that are everywhere do not bring about. And the slope across is
    /// large where the slope along is, which no stripes do, however sparse.
    /// </summary>
    public double OfFibres()
    {
        static double Excess(double[] slopes) => slopes.Average() - GaussianMeanOverMedian * Statistics.Median(slopes);

        (double bar, double calm, double rims, int steep) = (Steep * TypicalAlong(), 0, 0, 0);
        for (int i = 0; i < along.Length; i++)
        {
            (calm, rims, steep) = along[i] > bar ? (calm, rims + across[i] - RoundRim * along[i], steep + 1) : (calm + across[i], rims, steep);
        }

        double atRims = (rims - steep * calm / (along.Length - steep)) / along.Length;
        return Math.Max(0, Math.Min(Excess(across) - Excess(along), atRims / Rims));
    }
}
