using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vsnr.Simd;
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

    // The same two for each cell, in whole vectors.
    private readonly double[] cellsAcross, cellsAlong;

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

        (cellsAcross, cellsAlong) = (table.Column(cell => acrossSquared[cell.Band], 1), table.Column(cell => alongSquared[cell.Offset], 1));

        double[] overlap = spectrum.Overlap.Along(direction, (int)Chord + 1);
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

    /// <summary>What stripes of a variance add to the periodogram in each cell, if h is 1. It is padded as a table's columns are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Response(double length, double width, double variance)
    {
        double[] across = Across(width, weighted: true), along = Along(length), response = new double[cellsAcross.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            response[i] = across[cells[i].Band] * along[cells[i].Offset];
        }

        // What the window moves off the ridge keeps the ridge's gradient, so only the stripes' own spread tilts it.
        // Near the ridge that is a share of the whole; far from it, all comes from within a few times that spread.
        double ratio = length / (WindowLength * Chord), own = 1 / (1 + ratio * ratio), spread = 0.5 / (length * length);
        Vector<double> most = new(MostTilt * spread), tiny = new(1e-300);
        for (int i = 0; i < response.Length; i += Vector<double>.Count)
        {
            Vector<double> k = new(cellsAcross, i), d = new(cellsAlong, i), tilted = k + own * d * most / (own * d + most + tiny);
            (new Vector<double>(response, i) * (tilted * tilted + (1 - own) * spread * d) / (k * (k + d)) * variance).CopyTo(response, i);
        }

        return response;
    }

    /// <summary>Chebyshev's recurrence takes four lags at a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] MeanCosines(double[] nodes, double[] overlap)
    {
        double[] sums = new double[Lanes.RoundUp(overlap.Length, 4)];
        foreach (double k in nodes)
        {
            double one = Math.Cos(k), two = 2 * one * one - 1, three = 2 * one * two - one, four = 2 * two * two - 1;
            Vector256<double> now = Vector256.Create(1, one, two, three) / nodes.Length, before = Vector256.Create(four, three, two, one) / nodes.Length;
            for (int lag = 0; lag < sums.Length; lag += 4, (now, before) = (2 * four * now - before, now))
            {
                (Vector256.Create(sums, lag) + now).CopyTo(sums, lag);
            }
        }

        for (int lag = 0; lag < overlap.Length; lag++)
        {
            sums[lag] *= overlap[lag];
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
        int lags = (int)Math.Min((int)Chord + 1, 10 * length);
        double[] correlation = new double[Lanes.RoundUp(lags, Lanes.Widest)];
        for (int lag = 0; lag < lags; lag += Vector<double>.Count)
        {
            Vector<double> share = (Vector<double>.Indices + new Vector<double>(lag)) * (0.5 / length);
            (2 * Elementary.Exp(-share * share)).CopyTo(correlation, lag);
        }

        correlation[0] = 1;
        return rungs[rung] = [.. cosines.Select(row => Math.Log(Math.Max(Sums.Dot(correlation.AsSpan(0, lags), row), 1e-9 * Math.Min(length, Chord))))];
    }
}
