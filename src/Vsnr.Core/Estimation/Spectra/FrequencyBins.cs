using System.Runtime.CompilerServices;

namespace Vsnr.Estimation;

/// <summary>
/// Bins for the magnitude of a frequency: even near 0, then growing in proportion. It counts what falls into them
/// finely enough to stand each bin for by a few of its members.
/// </summary>
internal sealed class FrequencyBins
{
    private const int FinePerStep = 8;
    private const int NodesPerBin = 4;
    private const double Highest = 4.5;

    private readonly byte[] bins;
    private readonly int[] counts;
    private readonly double fineStep;

    /// <param name="step">The spectrum's resolution.</param>
    /// <param name="narrowest">The width of the first bins, in steps.</param>
    /// <param name="growth">The width of the later bins, as a share of their frequency.</param>
    public FrequencyBins(double step, double narrowest, double growth)
    {
        fineStep = step / FinePerStep;
        bins = new byte[(int)(Highest / fineStep) + 2];
        counts = new int[bins.Length];
        double edge = narrowest * FinePerStep / 2;
        for (int fine = 0; fine < bins.Length; fine++)
        {
            if (fine > edge)
            {
                edge += Math.Max(narrowest * FinePerStep, growth * edge);
                Count++;
            }

            bins[fine] = (byte)(Count - 1);
        }
    }

    public int Count { get; } = 1;

    /// <summary>What a frequency is multiplied by before it is passed in.</summary>
    public double Fineness => 1 / fineStep;

    /// <summary>Counts a frequency some times, and returns its bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(float scaled, int times)
    {
        int fine = float.ConvertToIntegerNative<int>(Math.Abs(scaled) + 0.5f);
        counts[fine] += times;
        return bins[fine];
    }

    /// <summary>For each bin, frequencies at even quantiles of its members; none for an empty bin.</summary>
    public double[][] Nodes()
    {
        double[][] nodes = new double[Count][];
        for (int bin = 0, start = 0, end = 0; bin < Count; bin++, start = end)
        {
            long total = 0, seen = 0;
            for (; end < bins.Length && bins[end] == bin; end++)
            {
                total += counts[end];
            }

            nodes[bin] = new double[total > 0 ? NodesPerBin : 0];
            for (int fine = start, node = 0; node < nodes[bin].Length; fine++)
            {
                for (seen += counts[fine]; node < NodesPerBin && 2 * NodesPerBin * seen > (2 * node + 1) * total; node++)
                {
                    nodes[bin][node] = fine * fineStep;
                }
            }
        }

        return nodes;
    }
}
