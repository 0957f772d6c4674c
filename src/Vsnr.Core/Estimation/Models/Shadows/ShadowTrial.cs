using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Memory;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// Decides whether a <see cref="Shadow"/> has earned its place, by trying it on a window. What it removes must be sparse, or start more abruptly
/// than it ends. It must also be several times what it removes in a control: the same window, sheared so that the stripes no longer fit.
/// That ratio sets the weight too.
/// </summary>
internal sealed class ShadowTrial : IDisposable
{
    private const int Window = 448;
    private const int Iterations = 27;
    private const int BandRows = 96;

    // The control's rows are shifted by this many pixels each.
    private const double ControlSlope = 0.18;

    // Past this asymmetry, one sense finds starts and the other finds ends. A specimen's edges have both in either sense.
    private const double OneSided = 1;

    private readonly StraightView view;
    private readonly Team team;
    private readonly Arena arena;
    private readonly RealGrid tried, noise;

    private ShadowTrial(Problem window, double angle, Team team)
    {
        (view, this.team) = (StraightView.Along(window, angle, team), team);
        arena = Arena.Allocate(memory => (new RealGrid(view.Shape, memory), new RealGrid(view.Shape, memory)), out (RealGrid, RealGrid) grids);
        (tried, noise) = grids;
    }

    /// <summary>The shadow for stripes in binned planes, in binned pixels; null if it is not earned.</summary>
    /// <param name="planes">The planes.</param>
    /// <param name="lines">Their direction, and where they are densest.</param>
    /// <param name="rival">The Gaussian filter that it would replace, if any.</param>
    /// <param name="team">The threads.</param>
    public static Shadow? Of(Problem planes, Bundle lines, Gabor? rival, Team team)
    {
        using ShadowTrial trial = Around(planes, lines, team);
        bool whole = rival?.Length > WholeShare * new Direction(lines.Angle).Chord(planes.Shape.Width, planes.Shape.Height);
        return trial.Judge(trial.Fit(lines, rival), lines, rivalled: rival is not null, whole);
    }

    /// <summary>The same for lines that have earned a shadow in coarser bins, which told its sense. It need only outdo the control.</summary>
    public static Shadow? Finer(Problem planes, Bundle lines, bool reversed, Team team)
    {
        using ShadowTrial trial = Around(planes, lines, team);
        Shadow shadow = trial.Fit(lines, null);
        (double alpha, double best) = trial.Weigh(shadow, trial.Solve(shadow, ShadowSolver.UsualAlpha, reversed), reversed);
        return best > ShadowRatio ? trial.Finish(shadow, alpha, reversed) : null;
    }

    /// <summary>The α for a given shadow that runs down the columns of straightened planes.</summary>
    public static double AlphaOf(Problem straight, Shadow shadow, Team team)
    {
        using ShadowTrial trial = new(StraightView.Few(StraightView.Middle(straight, Window, Window), 1), 90, team);
        return trial.Weigh(shadow, trial.Solve(shadow, ShadowSolver.UsualAlpha), reversed: false).Alpha;
    }

    /// <summary>The kurtosis of what a given shadow removes from a straightened plane. It is large where a few stripes outdo all others.</summary>
    public static double KurtosisOf(Problem straight, Shadow shadow, Team team)
    {
        using ShadowTrial trial = new(straight, 90, team);
        return trial.Solve(shadow, ShadowSolver.UsualAlpha).Kurtosis;
    }

    public void Dispose()
    {
        arena.Dispose();
        view.Dispose();
    }

    private static ShadowTrial Around(Problem planes, Bundle lines, Team team)
    {
        (int width, int height) = (Math.Min(Window, planes.Shape.Width), Math.Min(Window, planes.Shape.Height));
        int Corner(double middle, int side, int whole) => (int)Math.Clamp(middle + (whole - side) / 2.0, 0, whole - side);
        return new(StraightView.Few(planes, 1).Crop(Corner(lines.X, width, planes.Shape.Width), Corner(lines.Y, height, planes.Shape.Height), width, height), lines.Angle, team);
    }

    /// <summary>The shadow's length and width, from its rival or else from what a thin one removes.</summary>
    private Shadow Fit(Bundle lines, Gabor? rival)
    {
        Shadow shadow = new() { Angle = lines.Angle, Length = Statistics.Round(Math.Max(ShadowLength, ShadowOverGabor * rival?.Length ?? 0), 2), Width = Scale.OnePixel };
        double width = ShadowNarrowing * (rival?.Width ?? Solve(shadow, ShadowSolver.UsualAlpha).Width);
        return width < 1.2 * Scale.Thinnest ? shadow : shadow with { Width = Statistics.Round(width, 2) };
    }

    private Shadow? Judge(Shadow shadow, Bundle lines, bool rivalled, bool whole)
    {
        double usual = ShadowSolver.UsualAlpha;
        Removed forward = Solve(shadow, usual), backward = Solve(shadow, usual, reversed: true);

        // Each sense makes its own kind of onset, so only their difference is the image's.
        double asymmetry = forward.Abruptness - backward.Abruptness;
        bool reversed = asymmetry < 0;
        Removed found = reversed ? backward : forward;
        if (whole && found.Seam > SeamOverRows && !(Math.Abs(asymmetry) > OneSided))
        {
            // Lines that cross the image have no seams, so what changes in a few rows is the ends of the specimen's upright edges.
            return null;
        }

        if (rivalled && found.Seam > SeamOverRows && !(Math.Abs(asymmetry) > ShadowAsymmetry) && found.Kurtosis < ShadowKurtosis && found.Breadth < SparseBreadth)
        {
            // Stitched tiles: the stripes keep their strength, and all change in the same rows.
            shadow = shadow with { Length = double.PositiveInfinity };
            return Weigh(shadow, Solve(shadow, usual), reversed: false) is var (weight, ratio) && ratio > LeastShadowRatio ? shadow with { Alpha = weight } : null;
        }

        bool starts = Math.Abs(asymmetry) > (rivalled ? ShadowAsymmetry : LoneAsymmetry),
            sparse = found.Kurtosis > ShadowKurtosis && (starts || !rivalled || found.Columns > FewestColumns);
        if (!(found.Breadth < (starts ? ShadowBreadth : SparseBreadth) && (sparse || (rivalled && starts && found.Kurtosis > LeastKurtosis))))
        {
            return null;
        }

        // Edges of the specimen are sparse too, so without abrupt starts the control must be outdone by far. With no ridge in the
        // spectrum to vouch for them either, the lines must be sharper than a specimen's, as scars are.
        (double alpha, double best) = Weigh(shadow, found, reversed);
        double needed = rivalled ? starts ? LeastShadowRatio : SparseRatio : starts ? ShadowRatio : lines.Bin == 1 ? ScarRatio : double.PositiveInfinity;
        return best > needed ? Finish(shadow, alpha, reversed) : null;
    }

    /// <summary>
    /// Gives the shadow its sense and weight. Stripes with flat tops have steeper sides than their width suggests, and a kernel that cannot
    /// follow those leaves a halo. A narrower one takes less at the same α, so it is the better fit if it still leaves less of the stripes.
    /// </summary>
    private Shadow Finish(Shadow shadow, double alpha, bool reversed)
    {
        Shadow narrow = shadow with { Width = Statistics.Round(Narrower * shadow.Width, 2) };
        bool fits = shadow.Width > ThinShadow && Left(narrow, alpha, reversed) < NarrowerLeaves * Left(shadow, alpha, reversed);
        return (fits ? narrow : shadow) with { Angle = shadow.Angle + (reversed ? 180 : 0), Alpha = alpha };
    }

    /// <summary>The energy of the steps from column to column that last down a band of the cleaned window.</summary>
    private double Left(Shadow shadow, double alpha, bool reversed)
    {
        Solve(shadow, alpha, reversed);
        double Band(int[] rows)
        {
            double[] sums = new double[view.Shape.Width - 1];
            foreach (int y in rows)
            {
                Span<float> image = Row(y, reversed), removed = noise.Values(0, y);
                for (int x = 0; x < sums.Length; x++)
                {
                    float step = image[x + 1] - image[x] - removed[x + 1] + removed[x];
                    sums[x] += float.IsNaN(step) ? 0 : step;
                }
            }

            return Statistics.Dot(sums, sums);
        }

        return Enumerable.Range(0, view.Shape.Height).Chunk(BandRows).Sum(Band);
    }

    private Span<float> Row(int y, bool reversed) => view.Values.Values(0, reversed ? view.Shape.Height - 1 - y : y);

    /// <summary>The α that gives the wanted ratio to the control, and the best ratio that was seen.</summary>
    private (double Alpha, double Best) Weigh(Shadow shadow, Removed atUsual, bool reversed)
    {
        // Fewer stripes allow a lower α, unless they are as wide as the specimen's detail.
        double usual = ShadowSolver.UsualAlpha, ratio = atUsual.Variance / Solve(shadow, usual, reversed, ControlSlope).Variance;
        double least = Math.Max(LeastShadowAlpha, usual / Math.Pow(Math.Max(1, atUsual.Kurtosis), 0.25)) * Math.Max(1, shadow.Width / ThinShadow);
        double other = ratio > ShadowRatio ? Math.Min(0.9 * usual, least) : MostShadowAlpha;
        double otherRatio = Solve(shadow, other, reversed).Variance / Solve(shadow, other, reversed, ControlSlope).Variance;

        // Between the two, the ratio grows about as a power of α.
        double share = (otherRatio > ShadowRatio) == (ratio > ShadowRatio) ? 1 : Math.Log(ShadowRatio / ratio) / Math.Log(otherRatio / ratio);
        return (Statistics.Round(usual * Math.Pow(other / usual, share), 2), Math.Max(ratio, otherRatio));
    }

    private Removed Solve(Shadow shadow, double alpha, bool reversed = false, double slope = 0)
    {
        (int width, int height, _) = view.Shape;
        Span<float> Source(int y) => Row(y, reversed);
        for (int y = 0; y < height; y++)
        {
            int shift = (int)(slope * y) % width;
            noise.WholeRow(y).Fill(float.NaN);
            Source(y)[..^shift].CopyTo(noise.Values(0, y)[shift..]);
            Source(y)[^shift..].CopyTo(noise.Values(0, y));
            noise.WholeRow(y).CopyTo(tried.WholeRow(y));
            noise.Values(0, y)[shift] = shift > 0 ? float.NaN : noise.Values(0, y)[0];
        }

        using var memory = Arena.Allocate(room => new ShadowSolver(view.Shape, shadow.Length, shadow.Width, team.Size, room), out ShadowSolver solver);
        solver.Solve(noise, 0, _ => alpha, new Options { MaxIterations = Iterations }, team, _ => { });
        return Removed.Of(noise, tried);
    }
}
