using System.Runtime.Intrinsics;
using MathNet.Numerics.Optimization;
using Vsnr.Simd;

namespace Vsnr.Estimation;

/// <summary>Turns a ridge until it runs along the crest of the periodogram. Whole lines need this to a hundredth of a degree.</summary>
internal static class AngleFit
{
    private const int Steps = 4;

    /// <summary>The best direction within <paramref name="range"/> degrees of the model's.</summary>
    public static Direction Refine(RidgeModel model, double range)
    {
        (Periodogram spectrum, Direction start) = (model.Table.Spectrum, model.Table.Direction);
        double spread = double.Hypot(0.7 * spectrum.Resolution(start), 0.7 / model.ToFamily().Main.Length), limit = double.DegreesToRadians(range);
        (double[] acrosses, double[] alongs, double[] weights) = Columns(Crest(model, spread, limit));

        double Cost(double turn)
        {
            Vector256<double> sum = default;
            for (int i = 0; i < weights.Length; i += Vector256<double>.Count)
            {
                // A bell that needs no exponential.
                Vector256<double> distance = Vector256.Create(alongs, i) + turn * Vector256.Create(acrosses, i);
                Vector256<double> inside = Vector256.MaxNative(Vector256<double>.One - distance * distance, default), square = inside * inside;
                sum -= Vector256.Create(weights, i) * square * square;
            }

            return Sums.Across(sum);
        }

        double step = limit / Steps, best = step * Enumerable.Range(-Steps, 2 * Steps + 1).OrderBy(Math.Abs).MinBy(i => Cost(i * step));
        if (Cost(best) < Math.Min(Cost(best - step), Cost(best + step)))
        {
            best = GoldenSectionMinimizer.Minimum(ObjectiveFunction.ScalarValue(Cost), best - step, best + step, xTolerance: 2e-3 * spread)
                .MinimizingPoint;
        }

        // The plainest angle that is as good: an axis, or else the one with the fewest digits.
        double degrees = start.Degrees + double.RadiansToDegrees(best), least = Cost(best);
        bool Serves(double angle, double slack) => Math.Abs(angle - degrees) <= range
            && Cost(double.DegreesToRadians(angle - start.Degrees)) <= least + slack * (1.5 + 1e-3 * Math.Abs(least));

        double axis = 90 * Math.Round(degrees / 90);
        return new Direction(Serves(axis, 1) ? axis
            : Enumerable.Range(0, 3).Select(digits => Math.Round(degrees, digits))
                .FirstOrDefault(angle => Serves(angle, 0.02), Math.Round(degrees, 3)));
    }

    private static (double[] Across, double[] Along, double[] Weight) Columns(List<(float Across, float Along, float Weight)> crest)
    {
        int room = Lanes.RoundUp(crest.Count, Vector256<double>.Count);
        (double[] across, double[] along, double[] weight) = (new double[room], new double[room], new double[room]);
        for (int i = 0; i < crest.Count; i++)
        {
            (across[i], along[i], weight[i]) = crest[i];
        }

        return (across, along, weight);
    }

    /// <summary>The frequencies near the ridge, in bell radii, each weighted by the trust that its band deserves.</summary>
    private static List<(float Across, float Along, float Weight)> Crest(RidgeModel model, double spread, double limit)
    {
        (Periodogram spectrum, Direction start) = (model.Table.Spectrum, model.Table.Direction);
        (double Across, double Scene, double Share)[] bands =
            [.. model.Table.Cells.Select((cell, i) => (cell, i)).DistinctBy(pair => pair.cell.Band)
                .Select(pair => (pair.cell.Across, model.Scene[pair.i], model.StripeShare(pair.i)))];
        bool steep = start.IsSteep;
        double radius = 3.2 * spread, major = steep ? spectrum.StepX : spectrum.StepY, minor = steep ? spectrum.StepY : spectrum.StepX;
        double lean = steep ? start.Sin : start.Cos, slope = -(steep ? start.Cos : start.Sin) / lean;
        List<(float Across, float Along, float Weight)> crest = [];
        for (int i = 2, band = 0; i * major < Math.PI; i++)
        {
            double distance = i * major / Math.Abs(lean), centre = slope * i * major / minor,
                reach = (radius + 1.3 * limit * distance) / Math.Abs(lean) / minor;
            for (; band + 1 < bands.Length && bands[band].Across + bands[band + 1].Across < 2 * distance; band++)
            {
            }

            (_, double scene, double share) = bands[band];
            int edge = (int)(Math.PI / minor);
            for (int j = Math.Max(-edge, (int)Math.Ceiling(centre - reach)); share > 0.05 && j <= Math.Min(edge, centre + reach); j++)
            {
                (int column, int row) = steep ? (i, j) : (j, i);
                double kx = column * spectrum.StepX, ky = row * spectrum.StepY;
                double excess = Math.Min(10, (spectrum.At(column, row) - scene) * (1 - share) / scene);
                crest.Add(((float)((ky * start.Cos - kx * start.Sin) / radius),
                    (float)((kx * start.Cos + ky * start.Sin) / radius), (float)(share * excess)));
            }
        }

        return crest;
    }
}
