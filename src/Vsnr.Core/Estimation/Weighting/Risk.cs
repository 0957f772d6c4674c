using MathNet.Numerics.Optimization;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>What decides the error at some frequencies.</summary>
/// <param name="Area">Their share of all frequencies.</param>
/// <param name="Laplacian">L.</param>
/// <param name="Noise">C, the density of the noise.</param>
/// <param name="Scene">P, the density of q(∇u).</param>
/// <param name="Edges">The density of each kind of edge that runs along the stripes, if its height were 1.</param>
internal readonly record struct RiskCell(double Area, double Laplacian, double Noise, double Scene, double[] Edges);

/// <summary>
/// The squared error that a solve is expected to leave. The solver's noise is b = S·div q(∇u). About the true
/// scene, q has a slope h and a spectrum P, so noise of density C leaves (C + S²·L·P) / (1 + h·S·L)² at each frequency.
/// An edge along the stripes pulls with a force of 1, which only the prior and the lines beside it resist. So one
/// as long as the stripes loses 2√(S/h) of its height, or all of it, and the noise levels out over √(hS) pixels on either side.
/// </summary>
/// <param name="cells">All frequencies.</param>
/// <param name="stiffness">h.</param>
/// <param name="edges">The height of each kind of edge, and the share of a stripe's length that it covers. The rest resists.</param>
/// <param name="linear">Whether an edge pulls with its whole height instead, as under H1.</param>
internal sealed class Risk(RiskCell[] cells, double stiffness, (double Height, double Cover)[] edges, bool linear = false)
{
    private const int Decades = 5;
    private const int Sweeps = 4;

    /// <summary>The error left by a spectrum S.</summary>
    public double Of(double[] power) => Of(power, power, 0);

    /// <summary>The mean over all frequencies of the share of the noise that a spectrum S removes.</summary>
    public double Recovered(double[] power) => cells.Select((cell, i) => cell.Area * (1 - 1 / (1 + stiffness * power[i] * cell.Laplacian))).Sum();

    /// <summary>The variance of div q in the result of a spectrum S, smoothed by a kernel whose transform has these squares.</summary>
    public double Force(double[] power, double[] kernel) => cells.Select((cell, i) => cell.Area * kernel[i] * cell.Laplacian
        * (cell.Scene + stiffness * stiffness * cell.Laplacian * cell.Noise) / Math.Pow(1 + stiffness * power[i] * cell.Laplacian, 2)).Sum();

    /// <summary>The factor of <paramref name="shape"/> that leaves the least error, for a shape about as large as the noise's density.</summary>
    /// <param name="shape">S, up to the factor.</param>
    /// <param name="others">What other filters add to S.</param>
    public double BestFactor(double[] shape, double[]? others = null)
    {
        others ??= new double[shape.Length];

        // Where the error is flat, a slight pull towards the usual factor decides.
        double Factor(double place) => stiffness * Math.Pow(10, place - 2 * Decades - 0.7);
        double Cost(double place) => Math.Log(Of(others, shape, Factor(place))) + 1e-4 * Math.Pow(place - 2 * Decades, 2);

        double best = Enumerable.Range(Decades, 2 * Decades + 1).MinBy(place => Cost(place));
        if (Cost(best) < Math.Min(Cost(best - 1), Cost(best + 1)))
        {
            best = GoldenSectionMinimizer.Minimum(ObjectiveFunction.ScalarValue(Cost), best - 1, best + 1, xTolerance: 1e-6).MinimizingPoint;
        }

        return Factor(best);
    }

    /// <summary>The best factors of several shapes that act together.</summary>
    public double[] BestFactors(double[][] shapes)
    {
        double[] factors = [.. shapes.Select(shape => BestFactor(shape) / shapes.Length)];
        for (int step = 0; shapes.Length > 1 && step < Sweeps * shapes.Length; step++)
        {
            int turn = step % shapes.Length;
            factors[turn] = 0;
            factors[turn] = BestFactor(shapes[turn], [.. cells.Select((_, i) => shapes.Select((shape, j) => factors[j] * shape[i]).Sum())]);
        }

        return factors;
    }

    private double Of(double[] others, double[] shape, double factor)
    {
        double sum = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            (double area, double laplacian, double noise, double scene, double[] densities) = cells[i];
            double s = others[i] + factor * shape[i], divisor = 1 + stiffness * s * laplacian;
            sum += area * (noise + s * s * laplacian * scene) / (divisor * divisor);
            for (int j = 0; j < densities.Length; j++)
            {
                double most = 1 / (Math.Sqrt(stiffness / s) / 2 + (1 - edges[j].Cover) * stiffness / EdgeWidth);
                double taken = (1 - 1 / divisor) * (linear ? edges[j].Height : most / double.Hypot(1, most / edges[j].Height));
                sum += area * densities[j] * taken * taken / laplacian;
            }
        }

        return sum;
    }
}
