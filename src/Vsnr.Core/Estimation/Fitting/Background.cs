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
    private readonly (int Knot, double Share, double[] Wedges)[] places;

    public Background(RidgeTable table)
    {
        double lowest = Math.Max(table.Spectrum.StepX, table.Spectrum.StepY);
        knots = (int)(KnotsPerE * Math.Log(Highest / lowest)) + 2;
        places = [.. table.Cells.Select(cell =>
        {
            double place = KnotsPerE * Math.Log(Math.Clamp(cell.Radius, lowest, Highest) / lowest);
            return ((int)place, place % 1, WedgesAt(cell, Math.Log(Math.Max(cell.Radius, lowest) / Pivot)));
        })];
    }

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
            double weight = cells[i].Weight * (1.01 - places[i].Wedges[^1]);
            sums[knot] += weight > 0 ? weight * Math.Log(cells[i].Power) : 0;
            weights[knot] += weight;
        }

        double mean = sums.Sum() / Math.Max(weights.Sum(), 1e-9);
        return [.. sums.Select((sum, knot) => knot >= knots ? 0 : weights[knot] > 0 ? sum / weights[knot] : mean)];
    }

    public double At(int cell, double[] parameters)
    {
        (int knot, double share, double[] wedges) = places[cell];
        double sum = (1 - share) * parameters[knot] + share * parameters[knot + 1];
        for (int i = 0; i < wedges.Length; i++)
        {
            sum += wedges[i] * parameters[knots + i];
        }

        return Math.Exp(sum);
    }

    /// <summary>The derivatives of a cell's logarithm, times a factor: for the knot that is returned, the next one, and the wedges.</summary>
    public int Derivatives(int cell, double factor, Span<double> values)
    {
        (int knot, double share, double[] wedges) = places[cell];
        (values[0], values[1]) = (factor * (1 - share), factor * share);
        for (int i = 0; i < wedges.Length; i++)
        {
            values[2 + i] = factor * wedges[i];
        }

        return knot;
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
    private static double[] WedgesAt(Cell cell, double logRadius)
    {
        double angle = double.RadiansToDegrees(Math.Atan2(cell.Along, cell.Across));
        (double broad, double middle, double fineness) = (Bell(angle / 40), Bell(angle / 14), logRadius / 1.5);
        return [broad, broad * fineness, middle, middle * fineness, Bell(cell.Along / 1.2), Bell(cell.Along / 0.5), Bell(angle / 5)];
    }

    private static double Bell(double x) => Math.Exp(-x * x / 2);
}
