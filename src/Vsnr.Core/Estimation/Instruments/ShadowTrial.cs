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
    private const int Iterations = 30;

    // The control's rows are shifted by this many pixels each.
    private const double ControlSlope = 0.18;

    // An onset is judged over this many rows.
    private const int Onset = 8;

    private readonly StraightView view;
    private readonly Team team;
    private readonly Arena arena;
    private readonly RealGrid noise;

    private ShadowTrial(Problem window, double angle, Team team)
    {
        (view, this.team) = (StraightView.Along(window, angle, team), team);
        arena = Arena.Allocate(memory => new RealGrid(view.Shape, memory), out noise);
    }

    /// <summary>The shadow for stripes in binned planes, in binned pixels; null if it is not earned.</summary>
    /// <param name="planes">The planes.</param>
    /// <param name="lines">Their direction, and where they are densest.</param>
    /// <param name="rival">The Gaussian filter that it would replace, if any.</param>
    /// <param name="team">The threads.</param>
    public static Shadow? Of(Problem planes, Bundle lines, Gabor? rival, Team team)
    {
        (int width, int height) = (Math.Min(Window, planes.Shape.Width), Math.Min(Window, planes.Shape.Height));
        int Corner(double middle, int side, int whole) => (int)Math.Clamp(middle + (whole - side) / 2.0, 0, whole - side);
        Problem window = StraightView.Few(planes, 1).Crop(Corner(lines.X, width, planes.Shape.Width), Corner(lines.Y, height, planes.Shape.Height), width, height);
        using ShadowTrial trial = new(window, lines.Angle, team);
        Shadow shadow = new() { Length = Statistics.Round(Math.Max(ShadowLength, ShadowOverGabor * rival?.Length ?? 0), 2), Width = rival is null ? Scale.OnePixel : ShadowNarrowing * rival.Width };
        shadow = rival is null ? shadow with { Width = ShadowNarrowing * trial.Solve(shadow, ShadowSolver.UsualAlpha).Width } : shadow;
        shadow = shadow with { Angle = lines.Angle, Width = shadow.Width < 1.2 * Scale.Thinnest ? Scale.OnePixel : Statistics.Round(shadow.Width, 2) };
        return trial.Judge(shadow, lines, rivalled: rival is not null);
    }

    /// <summary>The α for a given shadow that runs down the columns of straightened planes.</summary>
    public static double AlphaOf(Problem straight, Shadow shadow, Team team)
    {
        using ShadowTrial trial = new(StraightView.Few(StraightView.Middle(straight, Window, Window), 1), 90, team);
        return trial.Weigh(shadow, trial.Solve(shadow, ShadowSolver.UsualAlpha), reversed: false).Alpha;
    }

    public void Dispose()
    {
        arena.Dispose();
        view.Dispose();
    }

    private Shadow? Judge(Shadow shadow, Bundle lines, bool rivalled)
    {
        double usual = ShadowSolver.UsualAlpha;
        Removed forward = Solve(shadow, usual), backward = Solve(shadow, usual, reversed: true);

        // Each sense makes its own kind of onset, so only their difference is the image's.
        double asymmetry = forward.Abruptness - backward.Abruptness;
        bool reversed = asymmetry < 0;
        Removed found = reversed ? backward : forward;
        if (rivalled && found.Seam > SeamOverRows && !(Math.Abs(asymmetry) > ShadowAsymmetry) && found.Kurtosis < ShadowKurtosis && found.Breadth < SparseBreadth)
        {
            // Stitched tiles: the stripes keep their strength, and all change in the same rows.
            shadow = shadow with { Length = double.PositiveInfinity };
            return Weigh(shadow, Solve(shadow, usual), reversed: false) is var (weight, ratio) && ratio > LeastShadowRatio ? shadow with { Alpha = weight } : null;
        }

        bool starts = Math.Abs(asymmetry) > (rivalled ? ShadowAsymmetry : LoneAsymmetry), sparse = found.Kurtosis > ShadowKurtosis;
        if (!(found.Breadth < (starts ? ShadowBreadth : SparseBreadth) && (sparse || (rivalled && starts && found.Kurtosis > LeastKurtosis))))
        {
            return null;
        }

        // Edges of the specimen are sparse too, so without abrupt starts the control must be outdone by far. With no ridge in the
        // spectrum to vouch for them either, the lines must be sharper than a specimen's, as scars are.
        (double alpha, double best) = Weigh(shadow, found, reversed);
        double needed = rivalled ? starts ? LeastShadowRatio : SparseRatio : starts ? ShadowRatio : lines.Bin == 1 ? ScarRatio : double.PositiveInfinity;
        return best > needed ? shadow with { Angle = shadow.Angle + (reversed ? 180 : 0), Alpha = alpha } : null;
    }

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
        Span<float> Source(int y) => view.Values.Values(0, reversed ? height - 1 - y : y);
        for (int y = 0; y < height; y++)
        {
            int shift = (int)(slope * y) % width;
            noise.WholeRow(y).Fill(float.NaN);
            Source(y)[..^shift].CopyTo(noise.Values(0, y)[shift..]);
            Source(y)[^shift..].CopyTo(noise.Values(0, y));
            noise.Values(0, y)[shift] = shift > 0 ? float.NaN : noise.Values(0, y)[0];
        }

        using var memory = Arena.Allocate(room => new ShadowSolver(view.Shape, shadow.Length, shadow.Width, team.Size, room), out ShadowSolver solver);
        solver.Solve(noise, 0, _ => alpha, new Options { MaxIterations = Iterations }, team, _ => { });
        (double count, double sum, double squares, double steps, double fourths, double lagged, double rises, double changes) = (1e-9, 0, 0, 1e-30, 0, 0, 0, 1e-30);
        double[] inRows = new double[height];
        for (int y = Onset; y < height; y += 2)
        {
            Span<float> row = noise.Values(0, y), before = noise.Values(0, y - Onset), pixels = Source(y), earlier = Source(y - Onset);
            for (int x = 2, own = (width + 2 - (int)(slope * y) % width) % width; x < width; x++, own = own + 1 < width ? own + 1 : 0)
            {
                if (!float.IsNaN(pixels[own] + earlier[own]))
                {
                    (double step, double was) = (row[x] - row[x - 1], before[x] - before[x - 1]);
                    double square = step * step, change = (step - was) * (step - was);
                    (count, sum, squares) = (count + 1, sum + row[x], squares + row[x] * row[x]);
                    (steps, fourths, lagged) = (steps + square, fourths + square * square, lagged + step * (row[x - 1] - row[x - 2]));
                    (rises, changes) = (rises + change * (Math.Abs(step) - Math.Abs(was)), changes + change * Math.Abs(step - was));
                    inRows[y] += change;
                }
            }
        }

        return new Removed(squares / count - Math.Pow(sum / count, 2) + 1e-12, fourths * count / (steps * steps), rises / changes, lagged / steps, steps / count,
            inRows.Max() / Statistics.Median(inRows.Where(change => change > 0).DefaultIfEmpty(1)));
    }

    /// <summary>What a trial removed.</summary>
    /// <param name="Variance">Of its values.</param>
    /// <param name="Kurtosis">Of its steps across the stripes; 3 for Gaussian noise.</param>
    /// <param name="Abruptness">1 if the stripes' large changes are all onsets, and -1 if they are all ends.</param>
    /// <param name="Correlation">Of neighbouring steps across the stripes.</param>
    /// <param name="StepVariance">Of those steps.</param>
    /// <param name="Seam">The most that the stripes change in any row, over what they do in a usual one.</param>
    private readonly record struct Removed(double Variance, double Kurtosis, double Abruptness, double Correlation, double StepVariance, double Seam)
    {
        /// <summary>The variance over what stripes with such steps have. Edges of the specimen that run along them raise it.</summary>
        public double Breadth => new Scale(1, Width, Variance).StepVariance / StepVariance;


        /// <summary>That of Gaussian stripes whose steps are correlated so.</summary>
        public double Width
        {
            get
            {
                double correlation = Correlation;
                return Enumerable.Range(1, 30).Select(tenths => tenths / 10.0)
                    .MinBy(width => Math.Exp(-1 / (4 * width * width)) is var near ? Math.Abs((2 * near - 1 - Math.Pow(near, 4)) / (2 - 2 * near) - correlation) : 0);
            }
        }
    }
}
