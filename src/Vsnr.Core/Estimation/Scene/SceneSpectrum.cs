using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>The density of q(∇u) in the cells of a ridge table, those under the stripes included.</summary>
internal static class SceneSpectrum
{
    // A cell's value is taken from this far around it, in nepers of the radius.
    private const double RadialReach = 0.4;
    private const double RingWidth = RadialReach / 2;
    private const double Outermost = 7;

    /// <summary>What the frequencies beside the stripes suggest.</summary>
    /// <param name="model">The stripes.</param>
    /// <param name="bare">The periodogram of q alone, after the pilot solve.</param>
    public static double[] Seen(RidgeModel model, Periodogram bare)
    {
        double[] density = FromFreeCells(model, new RidgeTable(bare, model.Table.Direction, []).Cells);
        double h = Sensitivity(model, bare);
        for (int i = 0; i < density.Length; i++)
        {
            double ratio = h * h * model.Scene[i] / Math.Max(density[i], 1e-300);
            density[i] *= Math.Pow(Math.Clamp(ratio, 1 / BackgroundReach, BackgroundReach), BackgroundShare);
        }

        return density;
    }

    /// <summary>h of the bare periodogram over that of the model's.</summary>
    private static double Sensitivity(RidgeModel model, Periodogram bare) => bare.Field.Sensitivity(model.Table.Direction) / model.Table.Spectrum.Sensitivity;

    /// <summary>
    /// Shading that runs across the stripes lies on their ridge alone, where the pilot has taken it for noise. It shows
    /// as more power at coarse scales than stripes of the fitted sizes can have by chance. Strong stripes may hide more scene besides.
    /// </summary>
    public static double[] WithShading(RidgeModel model, Periodogram bare, double[] seen)
    {
        double h = Sensitivity(model, bare);
        return [.. model.Table.Cells.Select((cell, i) =>
        {
            double bar = Chance + ChancePerNeper * Math.Log(1 + h * h * model.Stripes(i) / Math.Max(seen[i], 1e-300));
            double surplus = SurplusShare * h * h * (cell.Power - bar * model.Stripes(i));
            double density = cell.Radius < ShadingFrequency && cell.Offset < 3 ? Math.Clamp(surplus, seen[i], MostSurplus * seen[i]) : seen[i];
            return density * Math.Pow(1 + h * h * model.Stripes(i) / Math.Max(Hiding * density, 1e-300), HiddenPower);
        })];
    }

    /// <summary>Under the ridge the pilot has taken the scene too, so each cell gets the mean of the free cells at its radius.</summary>
    private static double[] FromFreeCells(RidgeModel model, Cell[] cells)
    {
        int[] rings = [.. cells.Select(cell => (int)Math.Round(Math.Log(Outermost / Math.Max(1e-4, cell.Radius)) / RingWidth))];
        double[] sums = new double[rings.Max() + 1], weights = new double[sums.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            double angle = Math.Atan2(cells[i].Along, cells[i].Across) / AngularReach;
            double shareOfRing = cells[i].Area * Math.Exp(2 * RingWidth * rings[i]);
            double weight = model.Table.Cells[i].Power > 0 ? shareOfRing * Math.Exp(-angle * angle / 2) * Math.Pow(Freedom(model, i), 2) : 0;
            sums[rings[i]] += weight * Math.Sqrt(cells[i].Power);
            weights[rings[i]] += weight;
        }

        static double Around(int ring, double[] values) =>
            values.Select((value, other) => value * Math.Exp(-Math.Pow((other - ring) * RingWidth / RadialReach, 2) / 2)).Sum();
        double[] means = [.. sums.Select((_, ring) => Math.Pow(Around(ring, sums) / Math.Max(1e-300, Around(ring, weights)), 2))];
        return [.. rings.Select(ring => means[ring])];
    }

    /// <summary>About the share of the scene that the pilot has left in a cell. The window widens the ridge, but not the pilot's filter.</summary>
    private static double Freedom(RidgeModel model, int i)
    {
        (Cell cell, RidgeTable table) = (model.Table.Cells[i], model.Table);
        double stripes = model.Scales.Sum(scale =>
        {
            double length = Math.Min(scale.Length, table.Shapes.Chord / 2), area = 4 * Math.PI * length * Math.Max(scale.Width, Scale.Thinnest);
            return scale.Variance * area * Math.Exp(-Math.Pow(scale.Width * cell.Across, 2) - Math.Pow(length * cell.Along, 2));
        });
        return 1 / (1 + Math.Pow(table.Spectrum.Sensitivity, 2) * table.Shapes.Laplacian(cell) * stripes / model.Scene[i]);
    }
}
