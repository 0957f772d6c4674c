namespace Vsnr.Estimation;

/// <summary>Weighs filters against one family of stripes and the scene under it.</summary>
internal sealed class RidgeRisk
{
    // For total variation: h times the typical |∇u|, and P over that of the softer q of a SlopeField. Both were
    // chosen on the tuning set of the quality benchmark.
    private const double Stiffness = 1.0;
    private const double Hardness = 3;

    // The scene under a ridge is taken from this far around it: in nepers of the radius, and in radians.
    private const double RadialReach = 0.5;
    private const double AngularReach = 0.7;

    // A scale stays if the error would be this much larger without it.
    private const double LeastBenefit = 1.015;

    private readonly RidgeModel model;
    private readonly Risk risk;

    /// <param name="model">The stripes.</param>
    /// <param name="bare">The periodogram of q alone.</param>
    /// <param name="edges">The edges that run along the stripes.</param>
    public RidgeRisk(RidgeModel model, Periodogram bare, ParallelEdges edges)
    {
        this.model = model;
        double knee = bare.Field.Knee;
        bool linear = double.IsInfinity(knee);
        double unit = linear ? 1 : Tune.Get("p", Hardness) / (knee * knee);
        double[] stripes = Sum(model.Scales, scale => Table.Shapes.Density(scale.Length, scale.Width)), scene = SceneUnder(model, bare);
        double[] steps = Table.Shapes.Density(edges.Length, Scale.OnePixel, flatAcross: true);
        risk = new Risk(
            [.. Table.Cells.Select((cell, i) => new RiskCell(cell.Area, Table.Shapes.Laplacian(cell), stripes[i], unit * scene[i], edges.Share * steps[i]))],
            linear ? 1 : Tune.Get("h", Stiffness) * 1.15 / (bare.Field.TypicalStep * Math.Pow(bare.Field.Unevenness, Tune.Get("un", 0.3))), edges.Height);
    }

    private RidgeTable Table => model.Table;

    /// <summary>Filters for the scales that are worth removing, the most visible first.</summary>
    public FilterWeight[] Filters()
    {
        List<Scale> scales = [.. model.Scales.OrderByDescending(scale => scale.StepVariance)];
        (double factor, double error) = Weigh(scales);
        for (int i = scales.Count - 1; i > 0; i--)
        {
            (double Factor, double Error) without = Weigh(scales.Where((_, j) => j != i));
            if (without.Error < LeastBenefit * error && scales[i].StepVariance < scales[0].StepVariance / 10)
            {
                scales.RemoveAt(i);
                (factor, error) = without;
            }
        }

        return [.. scales.Select(scale => FilterWeight.Of(Table.Direction, scale, factor))];
    }

    /// <summary>The best factors for filters of given shapes, each taken to have the family's variance.</summary>
    public double[] Factors(IEnumerable<Scale> shapes) =>
        risk.BestFactors([.. shapes.Select(shape => Sum([shape with { Variance = model.ToFamily().Variance }], scale => Table.Shapes.Kernel(scale.Length, scale.Width)))]);

    /// <summary>Under the ridge the pilot has taken the scene too, so each cell gets the mean of the free cells at its radius.</summary>
    private static double[] SceneUnder(RidgeModel model, Periodogram bare)
    {
        const double step = RadialReach / 2, highest = 7;
        Cell[] cells = new RidgeTable(bare, model.Table.Direction, []).Cells;
        int[] rings = [.. cells.Select(cell => (int)Math.Round(Math.Log(highest / Math.Max(1e-4, double.Hypot(cell.Across, cell.Along))) / step))];
        double[] sums = new double[rings.Max() + 1], weights = new double[sums.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            double angle = Math.Atan2(cells[i].Along, cells[i].Across) / AngularReach;
            double weight = cells[i].Area * Math.Exp(2 * step * rings[i] - angle * angle / 2) * (1 - model.StripeShare(i)) * (model.Table.Cells[i].Power > 0 ? 1 : 0);
            sums[rings[i]] += weight * Math.Sqrt(cells[i].Power);
            weights[rings[i]] += weight;
        }

        double Around(int ring, double[] values) => values.Select((value, other) => value * Math.Exp(-Math.Pow((other - ring) * step / RadialReach, 2) / 2)).Sum();
        double[] means = [.. sums.Select((_, ring) => Math.Pow(Around(ring, sums) / Math.Max(1e-300, Around(ring, weights)), 2))];
        return [.. rings.Select(ring => means[ring])];
    }

    private (double Factor, double Error) Weigh(IEnumerable<Scale> scales)
    {
        double[] shape = Sum(scales, scale => Table.Shapes.Kernel(scale.Length, FilterWeight.Narrowing * scale.Width));
        double factor = risk.BestFactor(shape);
        return (factor, risk.Of([.. shape.Select(value => factor * value)]));
    }

    private double[] Sum(IEnumerable<Scale> scales, Func<Scale, double[]> density) =>
        scales.Aggregate(new double[Table.Cells.Length], (sum, scale) => [.. sum.Zip(density(scale), (a, b) => a + scale.Variance * b)]);
}
