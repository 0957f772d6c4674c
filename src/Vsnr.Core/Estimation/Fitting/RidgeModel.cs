using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vsnr.Signal;
using Vsnr.Simd;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// A background and stripes of some scales, held against a ridge table by Whittle's likelihood. It is immutable:
/// each change returns a new model.
/// </summary>
internal sealed class RidgeModel
{
    private const int MostSteps = 30;
    private const double Settled = 0.03;
    private const double LongestStep = 1.5;
    private const double Nudge = 0.01;

    // A cell above this many times the model is an outlier, such as a peak or another ridge, and pulls no harder.
    private const double Outlier = 5;

    private readonly Background background;
    private readonly double[] levels;
    private readonly double[][] responses;
    private readonly double[] total;

    /// <summary>The given stripes over a first guess at the background.</summary>
    public RidgeModel(RidgeTable table, IEnumerable<Scale> scales)
        : this(table, new Background(table), null, [.. scales])
    {
    }

    private RidgeModel(RidgeTable table, Background background, double[]? levels, Scale[] scales)
    {
        (Table, this.background, Scales) = (table, background, scales);
        this.levels = levels ??= background.Start(table.Cells);
        responses = Array.ConvertAll(scales, Response);
        Scene = background.At(levels);
        total = responses.Aggregate<double[], double[]>([.. Scene], (sum, response) => Added(sum, 1, response));
        Misfit = background.Penalty(levels) + Sums.Dot(table.Weights, Deviances(total));
    }

    public RidgeTable Table { get; }

    public Scale[] Scales { get; }

    /// <summary>The background in each cell, as a column of the table.</summary>
    public double[] Scene { get; }

    /// <summary>Minus the log-likelihood, up to a constant of the table.</summary>
    public double Misfit { get; }

    private double Thinnest => Table.Direction.IsAxis ? Scale.Thinnest : Scale.ThinnestOblique;

    /// <summary>What the stripes add to a cell.</summary>
    public double Stripes(int cell) => total[cell] - Scene[cell];

    /// <summary>The share of a cell's power that is stripes.</summary>
    public double StripeShare(int cell) => 1 - Scene[cell] / total[cell];

    /// <summary>
    /// The share of the modelled stripes that is really there outside the strongest band. It is about 1 for stripes,
    /// and about 0 for the fringes of a lattice, which have one period.
    /// </summary>
    public double Spread()
    {
        (Cell Cell, double Share, double Excess)[] parts =
            [.. Table.Cells.Select((cell, i) => (cell, StripeShare(i), (cell.Power - Scene[i]) / total[i]))];
        int strongest = parts.GroupBy(part => part.Cell.Band).MaxBy(band => band.Sum(part => part.Cell.Weight * part.Share * part.Excess))!.Key;
        parts = [.. parts.Where(part => part.Cell.Band != strongest)];
        return parts.Sum(part => part.Cell.Weight * part.Share * part.Excess) / parts.Sum(part => part.Cell.Weight * part.Share * part.Share);
    }

    /// <summary>The misfit near the ridge beyond what chance gives, which is a half for each cell. Each straight fibre adds a ray to it.</summary>
    public double Unexplained() => Table.Cells.Zip(Deviances(total), (cell, deviance) => cell is { IsNear: true, Weight: > 0 } ? cell.Weight * deviance - 0.5 : 0).Sum();

    /// <summary>The median of the periodogram over the model along the crest: 0.7 for stripes, and about 0 for a row of peaks.</summary>
    public double Evenness()
    {
        (Periodogram spectrum, Direction direction) = (Table.Spectrum, Table.Direction);
        int[] crest = [.. Enumerable.Range(0, Table.Cells.Length).DistinctBy(i => Table.Cells[i].Band)];
        List<double> ratios = [];
        for (double step = Math.Max(spectrum.StepX, spectrum.StepY), k = step; k < Math.PI; k += step)
        {
            int cell = crest.MinBy(i => Math.Abs(Table.Cells[i].Across - k));
            float power = spectrum.At((int)Math.Round(k * direction.Sin / spectrum.StepX), (int)Math.Round(-k * direction.Cos / spectrum.StepY));
            if (StripeShare(cell) > 0.5)
            {
                ratios.Add(power / total[cell]);
            }
        }

        return Statistics.Median(ratios);
    }

    /// <summary>This model with the scales that fail a test counted as scene.</summary>
    public RidgeModel Keeping(Func<Scale, bool> isStripes)
    {
        RidgeModel kept = With(Scales.Where(isStripes));
        for (int i = 0; i < total.Length; i++)
        {
            kept.Scene[i] += total[i] - kept.total[i];
            kept.total[i] = total[i];
        }

        return kept;
    }

    public RidgeModel With(IEnumerable<Scale> scales) => new(Table, background, levels, [.. scales]);

    /// <summary>The stripes as a family.</summary>
    public Family ToFamily() => new(Table.Direction, Scales, Table.Spectrum.Resolution(Table.Direction)
        + Table.Cells.Where((_, i) => StripeShare(i) > 0.15).Select(cell => 1.2 * cell.Along).DefaultIfEmpty().Max());

    /// <summary>Fisher scoring with Levenberg's damping, on the logarithms of all parameters. Whole lines stay whole.</summary>
    /// <param name="shapes">Whether lengths and widths may change too.</param>
    public RidgeModel Fit(bool shapes = true)
    {
        RidgeModel best = this;
        double damping = 0.1;
        NormalEquations equations = new(background.Members, Table.Cells.Length, Background.PerCell + 3 * Scales.Length, background.Count + 3 * Scales.Length);
        for (int step = 0; step < MostSteps; step++)
        {
            best.Linearise(shapes, equations);
            RidgeModel next;
            do
            {
                next = best.Moved(equations.Solve(damping));
                damping = next.Misfit < best.Misfit ? Math.Max(damping / 5, 0.01) : damping * 10;
            }
            while (!(next.Misfit < best.Misfit) && damping < 1e4);

            double drop = best.Misfit - next.Misfit;
            best = drop > 0 ? next : best;
            if (!(drop > Settled + 1e-3 * best.Misfit))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>Of the given shapes, the one that would explain the most of what is left, with a first guess at its variance.</summary>
    public Scale? BestAddition(IEnumerable<(double Length, double Width)> shapes)
    {
        (Scale? Scale, double Misfit) best = (null, double.PositiveInfinity);
        foreach ((double length, double width) in shapes.Where(shape => shape.Width <= Widest(Scales.Length)))
        {
            Scale scale = new(length, Math.Max(width, Thinnest), 1);
            double[] response = Response(scale);
            double variance = VarianceOf(response), misfit = Sums.Dot(Table.Weights, Deviances(Added(total, variance, response)));
            best = variance > 0 && misfit < best.Misfit ? (scale with { Variance = variance }, misfit) : best;
        }

        return best.Scale;
    }

    private static double[] Added(double[] column, double factor, double[] other)
    {
        double[] sum = new double[column.Length];
        for (int i = 0; i < sum.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(column, i) + factor * new Vector<double>(other, i)).CopyTo(sum, i);
        }

        return sum;
    }

    /// <summary>A few steps of Fisher scoring for the factor of one more response.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double VarianceOf(double[] response)
    {
        double variance = 0;
        for (int pass = 0; pass < 3; pass++)
        {
            Vector256<double> slope = default, curvature = default, one = Vector256<double>.One;
            for (int i = 0; i < total.Length; i += Vector256<double>.Count)
            {
                Vector256<double> own = Vector256.Create(response, i), inverse = one / (Vector256.Create(total, i) + variance * own), share = own * inverse;
                Vector256<double> pull = Vector256.Create(Table.Weights, i) * share;
                (slope, curvature) = (slope + pull * (Vector256.Create(Table.Powers, i) * inverse - one), curvature + pull * share);
            }

            variance = Math.Max(variance + Sums.Across(slope) / (Sums.Across(curvature) + 1e-300), variance / 10);
        }

        return variance;
    }

    /// <summary>What each cell adds to the misfit, at a weight of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Deviances(double[] expected)
    {
        double[] deviances = new double[expected.Length];
        Vector<double> one = Vector<double>.One, outlier = new(Outlier), logOutlier = new(Math.Log(Outlier));
        for (int i = 0; i < expected.Length; i += Vector<double>.Count)
        {
            Vector<double> ratio = new Vector<double>(Table.Powers, i) / new Vector<double>(expected, i), log = Elementary.Log(ratio);
            Vector<double> deviance = Vector.ConditionalSelect(Vector.LessThan(ratio, outlier), ratio - one - log, (Outlier - 1) * (one + log - logOutlier) - logOutlier);
            ((deviance | Vector.IsNaN(ratio)) & Vector.GreaterThan<double>(new(Table.Weights, i), default)).CopyTo(deviances, i);
        }

        return deviances;
    }

    /// <summary>The first scale may pass the judge's limit, so that it can fail it. Further ones are not judged, and are held to less.</summary>
    private double Widest(int scale) => Math.Max(3, Table.Breadth / (scale == 0 ? 0.8 * LeastWidths : FurtherWidths));

    private double[] Response(Scale scale) => Table.Shapes.Response(scale.Length, scale.Width, scale.Variance * Table.Spectrum.Sensitivity * Table.Spectrum.Sensitivity);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Linearise(bool shapes, NormalEquations equations)
    {
        double[][] longer = shapes ? [.. Scales.Select(scale => Response(scale with { Length = scale.Length * (1 + Nudge) }))] : responses;
        double[][] wider = shapes ? [.. Scales.Select(scale => Response(scale with { Width = scale.Width * (1 + Nudge) }))] : responses;
        for (int i = 0; i < Table.Cells.Length; i++)
        {
            double inverse = 1 / total[i];
            Span<double> slopes = equations.Set(i, Table.Weights[i], double.MinNative(Table.Powers[i] * inverse, Outlier) - 1);
            background.Derivatives(i, Scene[i] * inverse, slopes);
            for (int s = 0, j = Background.PerCell; s < Scales.Length; s++, j += 3)
            {
                slopes[j] = responses[s][i] * inverse;
                slopes[j + 1] = (longer[s][i] - responses[s][i]) * inverse * (1 / Nudge);
                slopes[j + 2] = (wider[s][i] - responses[s][i]) * inverse * (1 / Nudge);
            }
        }

        equations.Sum();
        background.Penalty(levels, equations.Descent, equations.Curvature);
    }

    private RidgeModel Moved(double[] step)
    {
        double Factor(int scale, int part) => Math.Exp(Math.Clamp(step[background.Count + 3 * scale + part], -LongestStep, LongestStep));

        return new RidgeModel(
            Table, background, [.. levels.Select((level, i) => level + Math.Clamp(step[i], -LongestStep, LongestStep))],
            [.. Scales.Select((scale, s) => new Scale(
                double.IsInfinity(scale.Length) ? scale.Length : Math.Clamp(scale.Length * Factor(s, 1), RidgeShapes.Shortest, Table.Shapes.Longest),
                scale.Width == Scale.OnePixel ? scale.Width : Math.Clamp(scale.Width * Factor(s, 2), Thinnest, Math.Max(Thinnest, Widest(s))),
                scale.Variance * Factor(s, 0)))]);
    }
}
