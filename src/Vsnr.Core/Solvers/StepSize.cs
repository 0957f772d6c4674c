using Vsnr.Filters;

namespace Vsnr.Solvers;

/// <summary>
/// Chooses β and ρ from the data. No one β suits a whole image: strong edges and the padding settle quickly under a
/// small one, flat parts under a large one. So β climbs from a soft end, turns back at a stiff end or where nothing
/// is flat enough to gain from more, and repeats this penalty schedule ever more slowly. The image's typical gradient is 1 in the
/// solver's unit. The exponents were chosen as the <see cref="PenaltySchedule"/> was.
/// </summary>
/// <param name="model">The image's prior.</param>
/// <param name="layout">The grid and the kernels.</param>
/// <param name="validCount">The pixels that count.</param>
/// <param name="schedule">The penalty schedule.</param>
internal sealed class StepSize(Model model, GridLayout layout, long validCount, PenaltySchedule schedule)
{
    private const double Soft = 0.22;
    private const double QuadraticRho = 1.78;
    private const double LargestChange = 4;
    private const double Faintest = 10;
    private const double Steepest = 10;

    // Below the one value of S L the prior is stiffer than the image, and above the other it hardly holds the padding.
    private const double WeakFilter = 20;
    private const double StrongFilter = 100;

    // In iterations.
    private const double Fall = 16;
    private const double SlowingAfter = 64;

    // While weights are being searched for, β stays this soft.
    private const double SearchingStiffness = 0.6;

    // The coarse-grid correction makes an iteration dearer, which a solve that ends sooner than this would not get back.
    private const int CorrectingAfter = 9;

    // The padding is corrected on a coarse grid, which under very strong, thin filters can overshoot. Steps that turn back on
    // themselves and do not shrink show it, and then the solve goes on without.
    private const double LastingReversal = -0.98;
    private const int MostReversals = 4;

    // A long stripe crosses the flattest parts and the most padding, so it needs the widest range of β.
    private readonly double length = Math.Clamp(layout.Patterns.Min(pattern => Math.Max(pattern.Reach(0), pattern.Reach(1))) / 100, 0.1, 5);
    private readonly double emptiness = Math.Min(8, (double)layout.Grid.Count / validCount);

    // Whole lines feel the mean curvature along them, which is high, and their padding is solved for exactly.
    private readonly double lines = layout.WholeLines ? 2.2 : 1;
    private readonly bool unburdened = layout.IsUnburdened(validCount);

    // Where β lies and where its fall ends, from 0 at the soft end to 1 at the stiff one.
    private double stiffness = 0.05;
    private double bottom;
    private double speed = 1 / schedule.Climb;
    private int age;
    private int reversals;
    private bool hasCycled;

    /// <summary>The first step is long and soft, which brings large noise close at once. For H1, β = 1 is exact.</summary>
    public Step First => model == Model.H1 ? Step.Start(1, 2) : Step.Start(0.54, 2.3);

    /// <summary>
    /// False until β has come down again, if there is padding or a hole, which may stand still without having settled.
    /// So may the coarse part of whole lines, once a quick climb has made the step stiff.
    /// </summary>
    public bool ShowsSlowParts => hasCycled || (unburdened && !schedule.Hasty) || model == Model.H1;

    /// <summary>Notes that the weights have moved.</summary>
    public void Restart() => (stiffness, age) = (Math.Min(stiffness, SearchingStiffness), Math.Min(age, (int)(SearchingStiffness * schedule.Climb)));

    /// <param name="last">The step of the iteration that has ended.</param>
    /// <param name="reading">What its sweep saw.</param>
    /// <param name="strongest">The largest S L.</param>
    public Step Next(Step last, Reading reading, double strongest)
    {
        age++;
        if (last.CorrectsPadding)
        {
            reversals = speed > 0 && reading.LagOneCorrelation < LastingReversal ? reversals + 1 : 0;
        }

        bool corrects = schedule.CorrectsPadding && reversals < MostReversals && (last.CorrectsPadding || age >= CorrectingAfter);
        if (model == Model.H1)
        {
            return last.Next(1, QuadraticRho, corrects);
        }

        // ADMM is quickest when β is the distance that the dual variable has to go, about 1, over that of the gradient.
        double gradient = reading.NoiseGradient > 0 ? Math.Clamp(reading.NoiseGradient, 1e-6, 1e9) : 1;
        double usual = Math.Sqrt(1 + WeakFilter / Math.Max(strongest, 1e-9)) / Math.Max(gradient, 1)
            * Math.Pow(Math.Clamp(1 / gradient, 1, Faintest), schedule.Faint) / Math.Pow(Math.Clamp(gradient, 1, Steepest), schedule.Steep * Math.Min(length, 1));
        double force = Math.Min(36, 1 + strongest / StrongFilter);
        double soft = Soft * usual * (unburdened ? 3.5 * lines : Math.Pow(force, -0.1) * Math.Pow(length, -0.26) * Math.Pow(emptiness, -0.43));
        double stiff = schedule.Stiff * Math.Max(usual, 0.4 * Math.Pow(gradient, -0.8))
            * Math.Pow(force, 0.1) * Math.Pow(length, 0.3) * (unburdened ? lines : 1);
        AdvanceSchedule(reading.Flatness);
        double beta = Math.Clamp(soft * Math.Pow(stiff / soft, stiffness), last.Beta / LargestChange, last.Beta * LargestChange);
        return last.Next(beta, double.Lerp(schedule.SoftRho, schedule.StiffRho, Math.Min(1, age / schedule.Climb)), corrects);
    }

    private void AdvanceSchedule(double flatness)
    {
        double slowness = Math.Min(1, SlowingAfter / age);
        if (speed > 0 && (stiffness >= 1 || (flatness < schedule.Rough * slowness && stiffness > bottom + schedule.ShallowFall)))
        {
            double flat = Math.Clamp((flatness - schedule.Rough) / (schedule.Flat - schedule.Rough), 0, 1);
            bottom = flat * Math.Max(0, stiffness - schedule.ShallowFall * (1 + Math.Log(Math.Max(1, age / schedule.Climb))));
            speed = -double.Lerp(stiffness, schedule.ShallowFall, flat) / Fall;
        }
        else if (speed < 0 && stiffness <= bottom)
        {
            (speed, hasCycled) = (1 / schedule.Climb, true);
        }

        stiffness += speed * slowness;
    }
}
