using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Weighs filters against one family of stripes and the scene under it.</summary>
internal sealed class RidgeRisk
{
    private readonly RidgeModel model;
    private readonly Layers? layers;
    private readonly Shape image;
    private readonly Risk risk;

    /// <param name="model">The stripes.</param>
    /// <param name="bare">The periodogram of q alone.</param>
    /// <param name="edges">The edges that run along the stripes.</param>
    /// <param name="layers">What is known along z, if the planes are one volume.</param>
    /// <param name="image">The size of what will be solved.</param>
    /// <param name="spacing">The size of a voxel.</param>
    private RidgeRisk(RidgeModel model, Periodogram bare, Edges[] edges, Layers? layers, Shape image, Spacing spacing)
    {
        (this.model, this.layers, this.image) = (model, layers, image);
        (double stiffness, double hardness) = Linearisation.Of(bare.Field, Table.Direction);
        double[] stripes = Sum(model.Scales, scale => Table.Shapes.Density(scale.Length, scale.Width)), seen = SceneSpectrum.Seen(model, bare);
        double[] scene = SceneSpectrum.WithShading(model, bare, seen);
        double[][] steps = [.. edges.Select(each => Table.Shapes.Density(each.Length, Scale.OnePixel, flatAcross: true))];
        RiskCell[] cells = [.. Table.Cells.Select((cell, i) => new RiskCell(
            cell.Area, Table.Shapes.Laplacian(cell), stripes[i], hardness * scene[i], [.. edges.Select((each, j) => each.Share * steps[j][i])]))];
        RiskCell ramp = Ramp.Of(bare.Field, Table.Direction, stripes[Coarsest], seen[Coarsest] / Math.Pow(bare.Field.Sensitivity(Table.Direction), 2));
        cells = [.. cells, ramp with { Scene = ramp.Scene * stiffness * stiffness }];

        // Spacing scales each difference. Here they are all taken relative to the one across the stripes.
        double smallest = Math.Min(Math.Min(spacing.X, spacing.Y), layers is null ? spacing.X : spacing.Z);
        double across = smallest * double.Hypot(Table.Direction.Sin / spacing.X, Table.Direction.Cos / spacing.Y),
            through = smallest / spacing.Z / across;
        double change = bare.Field.IsLinear ? across * across : across * (layers is null ? 1 : Layers.Softening(through));
        risk = new Risk(
            [.. (layers is null ? cells : Stack(cells, layers, through, stiffness))
                .Select(cell => cell with { Scene = cell.Scene * change * change })],
            stiffness * change, [.. edges.Select(each => (each.Height, Cover(each)))], bare.Field.IsLinear);
    }

    public Direction Direction => Table.Direction;

    private RidgeTable Table => model.Table;

    /// <summary>The scales that are the same in every plane, and in a stack how far neighbouring planes repeat their scene.</summary>
    private (Scale[] Scales, double SceneCorrelation) Shared { get; init; }

    /// <summary>The cell on the ridge that is nearest to the origin. The ramp has its noise and its S.</summary>
    private int Coarsest => Math.Max(0, Array.FindIndex(Table.Cells, cell => cell is { Band: > 0, Offset: 0 }));

    /// <summary>The risk for one family of a view: in its own best direction, or else in the one given.</summary>
    public static RidgeRisk Of(SceneView view, int index, Direction? direction, Brief brief)
    {
        (Sample sample, Options options, SlopeField field) = (view.Sample, brief.Options, view.Field);
        RidgeModel fit = view.Fit(index, direction, brief);
        Periodogram bare = new(field.WithSoftness(options.Model == Model.H1 ? double.PositiveInfinity : 1), 0, brief.Team);
        Layers? layers = options.Volume && sample.Shape.Depth > 1 ? DepthFit.Of(sample, field.Inputs[0].Region, fit.ToFamily(), brief.Team) : null;
        return new RidgeRisk(fit, bare, view.Edges[index], layers, sample.Shape, options.Spacing)
        {
            Shared = brief.Plain || direction is not null || sample.Shape.Depth == 1 ? ([], 0)
                : layers is null ? DepthFit.Shared(sample, field.Inputs[0].Region, fit.ToFamily(), brief.Team)
                : (double.IsInfinity(layers.Depth) ? fit.Scales : [], 0),
        };
    }

    /// <summary>Filters for the scales that are worth removing, the most visible first.</summary>
    public FilterWeight[] Filters()
    {
        List<Scale> scales = [.. model.Scales.OrderByDescending(scale => scale.StepVariance)];
        (double factor, double error) = Weigh(scales);
        for (int i = scales.Count - 1; i > 0; i--)
        {
            bool considerable = scales[i].Variance > ConsiderableValues * scales[0].Variance
                || scales[i].StepVariance > ConsiderableSteps * scales[0].StepVariance;
            if (!considerable && Weigh(scales.Where((_, j) => j != i)) is var without && without.Error < LeastBenefit * error)
            {
                scales.RemoveAt(i);
                (factor, error) = without;
            }
        }

        double[] own = scales.Count == 1 ? [factor] : risk.BestFactors([.. scales.Select(scale => FilterPower([scale]))]);
        return [.. scales.Select((scale, i) => FilterWeight.Of(
            Table.Direction, scale, image,
            factor * Math.Pow(Math.Clamp(own[i] / factor, 1 / OwnReach, OwnReach), OwnShare) / (Shared.Scales.Contains(scale) ? 1 + RepeatedScene * (image.Depth - 1) * Shared.SceneCorrelation : 1),
            layers?.Depth ?? 1, Shared.Scales.Contains(scale)))];
    }

    /// <summary>The best weights for the user's filters, each with the Gabor that stands for it.</summary>
    public IEnumerable<FilterWeight> Weights(IReadOnlyList<(Filter Filter, Gabor Shape)> filters)
    {
        double variance = model.Scales.Sum(scale => scale.Variance);
        double[][] shapes = [.. filters.Select(filter => Power([new Scale(filter.Shape.Length, filter.Shape.Width, variance)], filter.Shape.Depth))];
        return risk.BestFactors(shapes).Select((factor, i) =>
            new FilterWeight(filters[i].Filter, variance, factor, risk.Recovered([.. shapes[i].Select(value => factor * value)])));
    }

    /// <summary>The deviation of the mean of div q along a whole line, once the <see cref="Filters"/> have done their work.</summary>
    public double ForceOnLines(FilterWeight[] filters)
    {
        static Scale Weighted(Gabor shape, FilterWeight weight) => new(shape.Length, shape.Width, weight.Factor * weight.Variance);

        double[] power = Power(filters.Select(weight => Weighted((Gabor)weight.Filter, weight)), layers?.Depth ?? 1);
        double[] line = Power([new Scale(double.PositiveInfinity, Scale.OnePixel, 1)], Scale.OnePixel);
        return Math.Sqrt(risk.Force(power, line) / line.Max());
    }

    /// <summary>The share of a stripe's length that an edge covers.</summary>
    private double Cover(Edges edges) => Math.Min(1, edges.Length / Math.Min(model.ToFamily().Main.Length, Table.Shapes.Chord / Math.Sqrt(4 * Math.PI)));

    /// <summary>The cells of a plane at each frequency along z. The last of each stands for the planes' means.</summary>
    private IEnumerable<RiskCell> Stack(RiskCell[] cells, Layers known, double through, double stiffness)
    {
        double[] stripes = known.Stripes(known.Depth), scene = known.Scene(), drift = known.Drift();
        double origin = 1.0 / Table.Spectrum.Width / Table.Spectrum.Height;
        return Layers.Nodes.SelectMany((node, j) =>
        {
            double lz = Math.Max(1e-12, through * through * Periodogram.Laplacian(node.Frequency, 0));
            return cells.Select((cell, i) => new RiskCell(cell.Area * node.Share, cell.Laplacian + lz, cell.Noise * stripes[j],
                cell.Scene * scene[j] * (1 + lz / cell.Laplacian * (i < Table.Cells.Length ? 1 : RampThrough)),
                [.. cell.Edges.Select(density => density * scene[j])]))
                .Append(new RiskCell(origin * node.Share, lz, cells[0].Noise * stripes[j],
                    stiffness * stiffness * lz * drift[j] / (origin * node.Share), []));
        });
    }

    /// <summary>S in each of the risk's cells, up to a factor.</summary>
    private double[] Power(IEnumerable<Scale> scales, double depth)
    {
        double[] plane = Sum(scales, scale => Table.Shapes.Density(scale.Length, scale.Width));
        plane = [.. plane, plane[Coarsest]];
        return layers is null ? plane : [.. layers.Stripes(depth).SelectMany(through => plane.Append(plane[0]).Select(value => value * through))];
    }

    /// <summary>S of the filters for some scales, up to a factor.</summary>
    private double[] FilterPower(IEnumerable<Scale> scales) =>
        Power(scales.Select(scale => FilterWeight.Trimmed(Table.Direction, scale, image)), layers?.Depth ?? 1);

    private (double Factor, double Error) Weigh(IEnumerable<Scale> scales)
    {
        double[] shape = FilterPower(scales);
        double factor = risk.BestFactor(shape);
        return (factor, risk.Of([.. shape.Select(value => factor * value)]));
    }

    private double[] Sum(IEnumerable<Scale> scales, Func<Scale, double[]> density) =>
        scales.Aggregate(new double[Table.Cells.Length], (sum, scale) => [.. sum.Zip(density(scale), (a, b) => a + scale.Variance * b)]);
}
