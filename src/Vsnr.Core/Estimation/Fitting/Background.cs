using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Simd;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// The scene's share of a ridge table. Its logarithm is piecewise linear in the logarithm of the radius, plus
/// wedges about the ridge: fibres and oriented tissue keep one spread of angles at every scale, whereas stripes keep
/// one length, so their ridge is a slab.
/// </summary>
internal sealed class Background
{
    private const double KnotsPerE = 2.5;
    private const double Highest = 4.5;

    // The frequency at which a wedge has its usual height, and the number of wedges and slabs.
    private const double Pivot = 0.7;
    private const int Wedges = 7;

    private readonly int knots;
    private readonly (int Knot, double Share)[] places;

    // A column of the table for each wedge.
    private readonly double[][] wedges;

    public Background(RidgeTable table)
    {
        double lowest = Math.Max(table.Spectrum.StepX, table.Spectrum.StepY), span = Math.Log(Highest / lowest);
        double[] heights = table.Column(cell => Math.Log(Math.Max(cell.Radius, lowest) / lowest), 0);
        knots = (int)(KnotsPerE * span) + 2;
        places = [.. table.Cells.Select((_, i) => KnotsPerE * Math.Min(heights[i], span) is var place ? ((int)place, place - (int)place) : default)];
        wedges = WedgesOf(table, heights, Math.Log(Pivot / lowest));
        List<int>[] members = [.. Enumerable.Range(0, knots - 1).Select(_ => new List<int>())];
        for (int i = 0; i < places.Length; i++)
        {
            if (table.Weights[i] > 0)
            {
                members[places[i].Knot].Add(i);
            }
        }

        Members = [.. members.Select(cells => cells.ToArray())];
    }

    /// <summary>For each knot but the last, the cells with a weight between it and the next.</summary>
    public int[][] Members { get; }

    /// <summary>The number of parameters: the levels, then the wedges.</summary>
    public int Count => knots + Wedges;

    /// <summary>The most parameters that one cell depends on.</summary>
    public static int PerCell => 2 + Wedges;

    /// <summary>Parameters to start from: the geometric mean of the cells around each knot.</summary>
    public double[] Start(Cell[] cells)
    {
        double[] sums = new double[Count], weights = new double[Count];
        for (int i = 0; i < cells.Length; i++)
        {
            int knot = places[i].Knot + (int)Math.Round(places[i].Share);
            double weight = cells[i].Weight * (1.01 - wedges[^1][i]);
            sums[knot] += weight > 0 ? weight * Math.Log(cells[i].Power) : 0;
            weights[knot] += weight;
        }

        double mean = sums.Sum() / Math.Max(weights.Sum(), 1e-9);
        return [.. sums.Select((sum, knot) => knot >= knots ? 0 : weights[knot] > 0 ? sum / weights[knot] : mean)];
    }

    /// <summary>The background in each cell, as a column of the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] At(double[] parameters)
    {
        double[] scene = new double[wedges[0].Length];
        for (int i = 0; i < places.Length; i++)
        {
            (int knot, double share) = places[i];
            scene[i] = (1 - share) * parameters[knot] + share * parameters[knot + 1];
        }

        for (int i = 0; i < scene.Length; i += Vector<double>.Count)
        {
            Vector<double> sum = new(scene, i);
            for (int wedge = 0; wedge < Wedges; wedge++)
            {
                sum += new Vector<double>(wedges[wedge], i) * parameters[knots + wedge];
            }

            Elementary.Exp(sum).CopyTo(scene, i);
        }

        return scene;
    }

    /// <summary>The derivatives of a cell's logarithm, times a factor: for its knot, the next one, and the wedges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Derivatives(int cell, double factor, Span<double> values)
    {
        double share = places[cell].Share;
        (values[0], values[1]) = (factor * (1 - share), factor * share);
        for (int i = 0; i < Wedges; i++)
        {
            values[2 + i] = factor * wedges[i][cell];
        }
    }

    /// <summary>Minus the logarithm of the prior. If asked, adds its descent and the lower half of its curvature.</summary>
    public double Penalty(double[] parameters, double[]? descent = null, double[,]? curvature = null)
    {
        double penalty = 0;
        for (int i = 1; i < Count; i++)
        {
            bool level = i < knots;
            double excess = level ? parameters[i] - parameters[i - 1] : parameters[i];
            double stiffness = 1 / (level ? LevelStep * LevelStep : WedgeHeight * WedgeHeight);
            penalty += stiffness * excess * excess / 2;
            if (descent is not null && curvature is not null)
            {
                descent[i] -= stiffness * excess;
                curvature[i, i] += stiffness;
                if (level)
                {
                    descent[i - 1] += stiffness * excess;
                    curvature[i - 1, i - 1] += stiffness;
                    curvature[i, i - 1] -= stiffness;
                }
            }
        }

        return penalty;
    }

    /// <summary>
    /// Wedges of 40 and 14 degrees, which may grow or fade with the scale; two slabs, for a blur along the scan; and a
    /// wedge of 5 degrees, the narrowest that tissue is allowed.
    /// </summary>
    private static double[][] WedgesOf(RidgeTable table, double[] logRadii, double pivot)
    {
        double[] angles = table.Column(cell => double.RadiansToDegrees(Math.Atan(cell.Along / (cell.Across + 1e-300))), 0), alongs = table.Column(cell => cell.Along, 0);
        double[][] wedges = [.. Enumerable.Range(0, Wedges).Select(_ => new double[angles.Length])];
        for (int i = 0; i < angles.Length; i += Vector<double>.Count)
        {
            Vector<double> angle = new(angles, i), along = new(alongs, i), fineness = (new Vector<double>(logRadii, i) - new Vector<double>(pivot)) / 1.5;
            (Vector<double> broad, Vector<double> middle) = (Bell(angle / 40), Bell(angle / 14));
            ReadOnlySpan<Vector<double>> values = [broad, broad * fineness, middle, middle * fineness, Bell(along / 1.2), Bell(along / 0.5), Bell(angle / 5)];
            for (int wedge = 0; wedge < Wedges; wedge++)
            {
                values[wedge].CopyTo(wedges[wedge], i);
            }
        }

        return wedges;
    }

    /// <summary>It stops falling before its square would be subnormal, which is slow to multiply.</summary>
    private static Vector<double> Bell(Vector<double> x) => Elementary.Exp(-Vector.MinNative(x * x / 2, new(100)));
}
