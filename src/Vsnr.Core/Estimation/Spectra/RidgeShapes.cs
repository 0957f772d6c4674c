using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// The spectrum of stripes of variance 1 in the cells of a table, as the window and the mask blur it. It is the
/// product of a factor across the stripes, set by their width, and one along them, set by their length.
/// </summary>
internal sealed class RidgeShapes
{
    /// <summary>The shortest length that is modelled.</summary>
    public const double Shortest = 2;

    private const double RungsPerE = 5;

    private readonly Cell[] cells;
    private readonly bool onAxis;
    private readonly double[][] bandNodes;
    private readonly double[][] bandLaplacians;
    private readonly double[] acrossSquared;
    private readonly double[] alongSquared;

    // For each offset and lag: the mean cosine, times the window's overlap.
    private readonly double[][] cosines;
    private readonly double[]?[] rungs;

    public RidgeShapes(RidgeTable table, double[][] bandNodes, double[][] offsetNodes)
    {
        (Direction direction, Periodogram spectrum) = (table.Direction, table.Spectrum);
        (cells, onAxis, this.bandNodes) = (table.Cells, direction.IsAxis, bandNodes);
        Chord = direction.Chord(spectrum.Width - 1, spectrum.Height - 1);

        double blur = spectrum.Resolution(new Direction(direction.Degrees + 90)) / 2;
        bandLaplacians = [.. bandNodes.Select(nodes =>
            nodes.Select(k => Periodogram.Laplacian(k * direction.Sin, k * direction.Cos) + blur * blur).ToArray())];
        acrossSquared = [.. bandLaplacians.Select(values => values.DefaultIfEmpty().Average())];
        alongSquared = [.. offsetNodes.Select(nodes => nodes.DefaultIfEmpty().Average(k => Periodogram.Laplacian(k, 0)))];

        double[] overlap = Overlap.Along(spectrum, direction, (int)Chord + 1);
        cosines = [.. offsetNodes.Select(nodes => MeanCosines(nodes, overlap))];
        rungs = new double[(int)(RungsPerE * Math.Log(Longest / Shortest)) + 3][];
    }

    /// <summary>The longest stripe that fits a patch.</summary>
    public double Chord { get; }

    /// <summary>Past this length, stripes cannot be told from whole lines.</summary>
    public double Longest => 30 * Chord;

    /// <summary>L in a cell.</summary>
    public double Laplacian(Cell cell) => acrossSquared[cell.Band] + alongSquared[cell.Offset];

    /// <summary>The density of the stripes themselves in each cell.</summary>
    public double[] Density(double length, double width, bool flatAcross = false)
    {
        double[] across = Across(width, weighted: false), along = Along(length);
        return [.. cells.Select(cell => (flatAcross ? 1 : across[cell.Band]) * along[cell.Offset])];
    }

    /// <summary>What the stripes add to the periodogram in each cell, if h is 1.</summary>
    public double[] Response(double length, double width)
    {
        double[] across = Across(width, weighted: true), along = Along(length), response = new double[cells.Length];

        // What the window moves off the ridge keeps the ridge's gradient, so only the stripes' own spread tilts it.
        // Near the ridge that is a share of the whole; far from it, all comes from within a few times that spread.
        double ratio = length / (WindowLength * Chord), own = 1 / (1 + ratio * ratio), spread = 0.5 / (length * length);
        for (int i = 0; i < cells.Length; i++)
        {
            (int band, int offset) = (cells[i].Band, cells[i].Offset);
            double k = acrossSquared[band], d = alongSquared[offset], tilted = k + 1 / (1 / (own * d) + 1 / (MostTilt * spread));
            response[i] = across[band] * along[offset] * (tilted * tilted + (1 - own) * spread * d) / (k * (k + d));
        }

        return response;
    }

    private static double[] MeanCosines(double[] nodes, double[] overlap)
    {
        double[] sums = new double[overlap.Length];
        foreach (IGrouping<double, double> node in nodes.GroupBy(k => k))
        {
            double twice = 2 * Math.Cos(node.Key), share = (double)node.Count() / nodes.Length, now = share, before = share * twice / 2;
            for (int lag = 0; lag < sums.Length; lag++, (now, before) = (twice * now - before, now))
            {
                sums[lag] += now * overlap[lag];
            }
        }

        return sums;
    }

    private double[] Across(double width, bool weighted)
    {
        // On an axis a thin kernel is a few samples, whose transform is far from a Gaussian.
        bool sampled = onAxis && width < 1;
        double first = Math.Exp(-0.5 / (width * width)), second = Math.Pow(first, 4), third = Math.Pow(first, 9);
        double scale = sampled ? 1 / (1 + 2 * (first * first + second * second + third * third)) : 2 * Math.Sqrt(Math.PI) * width;
        double[] means = new double[bandNodes.Length];
        for (int band = 0; band < means.Length; band++)
        {
            for (int node = 0; node < bandNodes[band].Length; node++)
            {
                double k = bandNodes[band][node], c = sampled ? Math.Cos(k) : 0;
                double amplitude = sampled ? 1 + 2 * (first * c + second * (2 * c * c - 1) + third * c * (4 * c * c - 3))
                    : Math.Exp(-Math.Min(100, width * width * k * k / 2));
                means[band] += scale * amplitude * amplitude * (weighted ? bandLaplacians[band][node] : 1) / bandNodes[band].Length;
            }
        }

        return means;
    }

    /// <summary>Interpolates between lengths on a geometric ladder, whose rungs are computed when first needed.</summary>
    private double[] Along(double length)
    {
        double place = RungsPerE * Math.Log(Math.Clamp(length, Shortest, Longest) / Shortest), share = place % 1;
        double[] lower = Rung((int)place), upper = Rung((int)place + 1), along = new double[lower.Length];
        for (int i = 0; i < along.Length; i++)
        {
            along[i] = Math.Exp(lower[i] + share * (upper[i] - lower[i]));
        }

        return along;
    }

    /// <summary>The logarithm of the transform of the stripes' autocorrelation times the window's.</summary>
    private double[] Rung(int rung)
    {
        if (rungs[rung] is { } known)
        {
            return known;
        }

        double length = Shortest * Math.Exp(rung / RungsPerE);
        double[] correlation = new double[(int)Math.Min(cosines[0].Length, 10 * length)];
        for (int lag = 0; lag < correlation.Length; lag++)
        {
            correlation[lag] = (lag == 0 ? 1 : 2) * Math.Exp(-(double)lag * lag / (4 * length * length));
        }

        return rungs[rung] = [.. cosines.Select(row => Math.Log(Math.Max(Statistics.Dot(correlation, row), 1e-9 * Math.Min(length, Chord))))];
    }
}
