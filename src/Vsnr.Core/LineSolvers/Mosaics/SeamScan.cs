using MathNet.Numerics.LinearAlgebra;
using Vsnr.Signal;

namespace Vsnr.LineSolvers;

/// <summary>A line at which the gain steps.</summary>
/// <param name="Place">The difference of cells that it is centred on.</param>
/// <param name="Evidence">How well neighbouring strips agree on a step there, in deviations of the same elsewhere.</param>
/// <param name="Cover">The step that six strips in ten reach, in deviations of its estimate.</param>
/// <param name="Size">The median size of the strips' steps.</param>
internal readonly record struct Seam(int Place, double Evidence, double Cover, double Size);

/// <summary>
/// Measures the step at each line of a plane, in each of a few strips. A step is the rise over the seam's width, less what the rises on
/// its two sides predict. The prediction is fitted to the plane, so it looks far in photon noise and near in a smooth specimen.
/// </summary>
internal sealed class SeamScan
{
    private const int StripCount = 12, Rings = 5, FitSamples = 1024;

    // A step echoes as far as the prediction reaches, and most of the plane must be free of that.
    private const int ReachesAcross = 20, ReachesInTile = 12;

    // A strip's step counts as at most this many deviations, so that no edge of the specimen outvotes the other strips.
    private const double Clip = 3;

    // A seam runs through most strips, and the specimen is at most this many times as restless on one side of it as on the other.
    private const double LeastCover = 1.2, MostContrast = 6;

    // A step that is undone within this many cells is the side of a line.
    private const int ThinLine = 6;

    // The evidence for which a seam is moved from its place on a grid, and what a grid of seams needs as a whole.
    private const double OwnPlace = 6, GridEvidence = 5;

    private readonly CellSlopes slopes;
    private readonly int half;
    private readonly int[] reaches;
    private readonly Rises[] strips;
    private readonly double[] prediction = new double[Rings];
    private readonly double[][] scores;
    private readonly double[] evidence;
    private readonly double scale;

    /// <param name="slopes">The plane.</param>
    /// <param name="overlap">The pixels over which a seam is blended.</param>
    /// <param name="period">The pixels from seam to seam, if that is known.</param>
    public SeamScan(CellSlopes slopes, double overlap, double period = 0)
    {
        (this.slopes, half) = (slopes, IsSharp(overlap) ? 0 : (int)Math.Min(slopes.Width, Math.Ceiling(overlap / slopes.Cells.Bin / 2)));
        int farthest = 1 + (int)Math.Min(slopes.Width / ReachesAcross, period > 0 ? period / slopes.Cells.Bin / ReachesInTile : slopes.Width);
        reaches = [.. Enumerable.Range(0, Rings).Select(i => half + Math.Min(1 << i, farthest))];
        strips = [.. slopes.Strips(StripCount).Select(steps => new Rises(steps))];
        scale = Predict();
        scores = [.. strips.Select(Scores)];
        double[] products = new double[slopes.Width];
        double[][] clipped = [.. scores.Select(strip => Array.ConvertAll(strip, z => z / Math.Sqrt(1 + z * z / (Clip * Clip))))];
        for (int k = 1; k < clipped.Length; k++)
        {
            for (int x = 0; x < products.Length; x++)
            {
                products[x] += clipped[k][x] * clipped[k - 1][x];
            }
        }

        double usual = Statistics.Median(products.DefaultIfEmpty()), spread = Math.Max(Statistics.Deviation([.. products.DefaultIfEmpty()], usual), 0.8 * Math.Sqrt(StripCount - 1));
        evidence = Array.ConvertAll(products, product => (product - usual) / spread);
    }

    public Cells Cells => slopes.Cells;

    /// <summary>The pixels over which a step is spread.</summary>
    public int Blend => half == 0 ? Cells.Bin : (2 * half + 1) * Cells.Bin;

    public static bool IsSharp(double overlap) => overlap < 1.5;

    /// <summary>The size of the cells in which to scan for seams of an overlap.</summary>
    public static int BinFor(double overlap) => Math.Max(1, (int)(overlap / 4));

    /// <summary>The pixels before the middle of a seam.</summary>
    public int PixelsBefore(Seam seam) => (seam.Place + 1) * Cells.Bin;

    /// <summary>The seams that stand out on their own, in their order.</summary>
    public Seam[] Lone(double least)
    {
        int border = 4 + half, apart = 12 + 4 * half;
        List<Seam> found = [];
        IEnumerable<Seam> peaks = Enumerable.Range(border, Math.Max(0, evidence.Length - 2 * border)).Where(x => evidence[x] > least).Select(At);
        foreach (Seam seam in peaks.OrderByDescending(Rank))
        {
            if (found.All(other => Math.Abs(other.Place - seam.Place) > apart))
            {
                found.Add(seam);
            }
        }

        return [.. found.Where(IsStep).OrderBy(seam => seam.Place)];
    }

    /// <summary>The seams of a regular grid. There are none if no place in the period stands out.</summary>
    public Seam[] Grid(double period)
    {
        double cells = period / Cells.Bin;
        int[] Places(double phase) => [.. Enumerable.Range(0, (int)(evidence.Length / cells) + 1).Select(i => (int)Math.Round(phase + i * cells)).Where(x => x > half && x < evidence.Length - 1 - half)];

        // One edge of the specimen does not make a grid.
        double Total(int[] places) => places.Sum(x => Math.Min(evidence[x], OwnPlace + evidence[x] / 100)) / Math.Sqrt(Math.Max(1, places.Length));
        int[] best = Enumerable.Range(0, (int)(2 * Math.Min(cells, evidence.Length)) + 1).Select(i => Places(i / 2.0)).MaxBy(Total)!;

        // A stage does not move quite evenly, and a period is not known exactly.
        int slack = half > 0 ? 0 : (int)Math.Min(cells / 4, 1 + cells / 40);
        Seam Settled(int place) => Enumerable.Range(place - slack, 2 * slack + 1)
            .Where(x => x == place || (x >= 0 && x < evidence.Length && evidence[x] > OwnPlace)).Select(At).MaxBy(Rank);
        Seam[] seams = Total(best) > GridEvidence ? [.. best.Select(Settled)] : [];

        // The flank of a narrow trough in the shading rises as much beside its steepest place, and its other flank undoes that.
        double Rise(int away) => seams.Sum(seam => Seen(seam.Place).Sum(k => Math.Sign(scores[k][seam.Place]) * strips[k].Over(seam.Place + away, 0) / strips[k].Variance(seam.Place, 0)));
        double[] beside = [.. Enumerable.Range(-3, 7).Where(away => away != 0).Select(Rise)];
        bool areSteps = half > 0 || (beside.Max() < 0.5 * Rise(0) && beside.Sum() > -0.4 * Rise(0));
        return areSteps ? seams : [];
    }

    /// <summary>The period of a grid that holds all of some clear seams, and has evidence for more; 0 if there is none.</summary>
    public double PeriodThrough(Seam[] seams, double shortest)
    {
        int anchor = seams.MaxBy(Rank).Place;
        double Total(double cells)
        {
            double[] others = [.. Enumerable.Range(-(int)(anchor / cells), (int)(evidence.Length / cells) + 1).Select(i => (int)Math.Round(anchor + i * cells))
                .Where(x => x >= 0 && x < evidence.Length && seams.All(seam => Math.Abs(seam.Place - x) > 1 + half)).Select(x => Math.Min(evidence[x], OwnPlace))];
            bool holds = seams.All(seam => Math.Abs(Math.IEEERemainder(seam.Place - anchor, cells)) <= 1 + half);
            return holds && others.Length > 0 ? others.Sum() / Math.Sqrt(others.Length) : 0;
        }

        (double Cells, double Total) best = (0, GridEvidence - 1);
        for (double cells = evidence.Length / 2.0; cells * Cells.Bin > shortest; cells *= 1 - 0.3 / evidence.Length)
        {
            best = Total(cells) is var total && total > best.Total ? (cells, total) : best;
        }

        return best.Cells * Cells.Bin;
    }

    /// <summary>The step that all strips but one reach, as a share of the seam's size. An edge of the specimen ends somewhere.</summary>
    public double Throughout(Seam seam) => Seen(seam.Place).Select(k => Math.Abs(Step(strips[k], seam.Place))).Order().ElementAtOrDefault(1) / seam.Size;

    /// <summary>The step of each seam between two pixels along it, and one over its variance.</summary>
    public (double Step, double Weight)[] StepsOf(Seam[] seams, int from, int to)
    {
        Rises part = new(slopes.Over(Math.Min(slopes.Height, (from + Cells.Pool - 1) / Cells.Pool), Math.Min(slopes.Height, to / Cells.Pool)));

        // A slope that all seams have beside them enters a step by how the seam falls on the pixels.
        double Beside(int away) => seams.Length > 2 ? Math.Abs(seams.Average(seam => part.Over(seam.Place + away, 0))) : 0;
        double misplaced = Math.Pow(Math.Max(Beside(-1 - half), Beside(1 + half)), 2) / 2;
        return Array.ConvertAll(seams, seam => (Step(part, seam.Place), 1 / (scale * scale * part.Variance(seam.Place, half) + misplaced)));
    }

    private Seam At(int x) => new(
        x, evidence[x], Statistics.Quantile(Seen(x).Select(k => Math.Abs(scores[k][x])).DefaultIfEmpty(), 0.4), Statistics.Median(Seen(x).Select(k => Math.Abs(Step(strips[k], x))).DefaultIfEmpty()));

    private IEnumerable<int> Seen(int x) => Enumerable.Range(0, strips.Length).Where(k => scores[k][x] != 0);

    // The evidence levels off, so the size tells a strong seam from its echoes.
    private static double Rank(Seam seam) => seam.Evidence + seam.Cover;

    /// <summary>A thin line is no step, since the level comes back. Nor is the rim of a specimen or a caption, which has other texture beyond it.</summary>
    private bool IsStep(Seam seam)
    {
        (int x, int beyond) = (seam.Place, half + 3);
        double Back(int away) => -Statistics.Median(Seen(x).Select(k => strips[k].Over(x + away, half) / strips[k].Over(x, half)));
        bool lasts = Enumerable.Range(2 * half + 1, ThinLine).All(away => Back(away) < 0.5 && Back(-away) < 0.5);
        double contrast = Statistics.Median(Seen(x).Select(k => strips[k].Variance(x - beyond - 2, 1) / strips[k].Variance(x + beyond + 2, 1)));
        return seam.Cover > LeastCover && lasts && contrast is < MostContrast and > 1 / MostContrast;
    }

    private double Step(Rises strip, int x)
    {
        double own = strip.Over(x, half), step = own;
        for (int i = 0; i < Rings; i++)
        {
            step -= prediction[i] * (strip.Over(x, reaches[i]) - own);
        }

        return step;
    }

    private double[] Scores(Rises strip)
    {
        double[] z = new double[slopes.Width];
        for (int x = 0; x < z.Length; x++)
        {
            z[x] = Step(strip, x) / (scale * Math.Sqrt(strip.Variance(x, half)));
        }

        return z;
    }

    /// <summary>Fits the prediction by reweighted least squares, and returns the steps' deviation over the one that the weights claim.</summary>
    private double Predict()
    {
        (Rises Strip, int X)[] samples = [.. Enumerable.Range(0, Math.Min(FitSamples, 4 * slopes.Width))
            .Select(i => (Strip: strips[i % strips.Length], X: (int)(i * 0.618034 % 1 * slopes.Width))).Where(at => double.IsFinite(at.Strip.Variance(at.X, half)))];
        double Deviation() => Statistics.Deviation([.. samples.Select(at => Step(at.Strip, at.X) / Math.Sqrt(at.Strip.Variance(at.X, half))).DefaultIfEmpty()], 0) + 1e-3;

        (double deviation, double[] sides) = (Deviation(), new double[Rings]);
        for (int round = 0; round < 2; round++)
        {
            (double[] normal, double[] right) = (new double[Rings * Rings], new double[Rings]);
            foreach ((Rises strip, int x) in samples)
            {
                double own = strip.Over(x, half), rest = Step(strip, x) / deviation, weight = 1 / (strip.Variance(x, half) + (round > 0 ? rest * rest / 4 : 0));
                for (int i = 0; i < Rings; i++)
                {
                    sides[i] = strip.Over(x, reaches[i]) - own;
                    right[i] += weight * sides[i] * own;
                    for (int j = 0; j <= i; j++)
                    {
                        normal[j * Rings + i] = normal[i * Rings + j] += weight * sides[i] * sides[j];
                    }
                }
            }

            Matrix<double> matrix = CreateMatrix.Dense(Rings, Rings, normal);
            (matrix + CreateMatrix.DenseDiagonal(Rings, 1e-6 * matrix.Trace() + 1e-9)).Solve(CreateVector.Dense(right)).ToArray().CopyTo(prediction, 0);
            deviation = Deviation();
        }

        return deviation;
    }

    /// <summary>The running sums of one strip's steps and variances.</summary>
    private sealed class Rises
    {
        private readonly double[] sums;
        private readonly double[] variances;
        private readonly int[] missing;

        public Rises(Steps steps)
        {
            (sums, variances, missing) = (new double[steps.Values.Length + 1], new double[steps.Values.Length + 1], new int[steps.Values.Length + 1]);
            for (int x = 0; x < steps.Values.Length; x++)
            {
                (sums[x + 1], variances[x + 1], missing[x + 1]) = (sums[x] + steps.Values[x], variances[x] + steps.Variances[x], missing[x] + (steps.Variances[x] > 0 ? 0 : 1));
            }
        }

        /// <summary>The rise over a difference and so many to each side.</summary>
        public double Over(int x, int reach) => sums[Inside(x + reach + 1)] - sums[Inside(x - reach)];

        /// <summary>The mean variance there and just beyond; infinite if any of it does not count.</summary>
        public double Variance(int x, int reach)
        {
            (int first, int end) = (Inside(x - reach - 2), Inside(x + reach + 3));
            return missing[end] > missing[first] || variances[end] <= variances[first] ? double.PositiveInfinity : (variances[end] - variances[first]) / (end - first);
        }

        private int Inside(int x) => Math.Max(0, Math.Min(x, sums.Length - 1));
    }
}
