using Vsnr.Filters;

namespace Vsnr.Solvers;

/// <summary>
/// Chooses β and ρ from the data. No one β suits a whole image: strong edges and the padding settle quickly under a
/// small one, flat parts under a large one. So β climbs from a soft end, turns back at a stiff end or where nothing
/// is flat enough to gain from more, and goes on swinging ever more slowly. The image's typical gradient is 1 in the
/// solver's unit. The constants and exponents gave the fewest iterations on the tuning set of the quality benchmark and
/// on further cases like it.
/// </summary>
/// <param name="model">The image's prior.</param>
/// <param name="layout">The grid and the kernels.</param>
/// <param name="validCount">The pixels that count.</param>
internal sealed class StepSize(Model model, GridLayout layout, long validCount)
{
    private const double Soft = 0.22;
    private const double Stiff = 15;
    private const double SoftRho = 1.68;
    private const double StiffRho = 1.92;
    private const double QuadraticRho = 1.78;
    private const double LargestChange = 4;

    // Below the one value of S L the prior is stiffer than the image, and above the other it hardly holds the padding.
    private const double WeakFilter = 20;
    private const double StrongFilter = 100;

    // In iterations. Quicker swings would stir up more error than they take out.
    private const double FirstClimb = 27;
    private const double LaterClimb = 26;
    private const double Fall = 16;
    private const double SlowingAfter = 64;

    // β turns back at the first flatness. From the second up, it falls only a little: an error in the dual variable moves
    // the noise by that error over β, which in flat areas would undo what was gained. Later, slower falls go deeper.
    private const double Rough = 0.24;
    private const double Flat = 0.42;
    private const double ShallowFall = 0.27;

    // While weights are being searched for, β stays this soft.
    private const double SearchingStiffness = 0.6;

    // A long stripe crosses the flattest parts and the most padding, so it needs the widest range of β.
    private readonly double length = Math.Clamp(layout.Patterns.Min(pattern => Math.Max(pattern.Reach(0), pattern.Reach(1))) / 100, 0.1, 5);
    private readonly double emptiness = Math.Min(8, (double)layout.Grid.Count / validCount);

    // Whole lines feel the mean curvature along them, which is high, and their padding is solved for exactly.
    private readonly double lines = layout.Band == 1 ? 2.2 : 1;
    private readonly bool unburdened = (layout.Periodic || layout.Band == 1) && validCount > 0.9 * layout.Image.Count;

    // Where β lies and where its fall ends, from 0 at the soft end to 1 at the stiff one.
    private double stiffness = 0.05;
    private double bottom;
    private double speed = 1 / FirstClimb;
    private int age;

    /// <summary>The first step is long and soft, which brings large noise close at once. For H1, β = 1 is exact.</summary>
    public Step First => model == Model.H1 ? Step.Start(1, 2) : Step.Start(0.54, 2.3);

    /// <summary>Whether β has come down again. Until then, the padding may stand still without having settled.</summary>
    public bool HasSwung { get; private set; } = model == Model.H1 || layout.Periodic || layout.Band == 1;

    /// <summary>Notes that the weights have moved.</summary>
    public void Restart() => (stiffness, age) = (Math.Min(stiffness, SearchingStiffness), Math.Min(age, (int)(SearchingStiffness * FirstClimb)));

    /// <param name="last">The step of the iteration that has ended.</param>
    /// <param name="reading">What its sweep saw.</param>
    /// <param name="strongest">The largest S L.</param>
    public Step Next(Step last, Reading reading, double strongest)
    {
        if (model == Model.H1)
        {
            return last.Next(1, QuadraticRho);
        }

        // ADMM is quickest when β is the distance that the dual variable has to go, about 1, over that of the gradient.
        double gradient = reading.NoiseGradient > 0 ? Math.Clamp(reading.NoiseGradient, 1e-6, 1e9) : 1;
        double usual = Math.Sqrt(1 + WeakFilter / Math.Max(strongest, 1e-9)) / Math.Max(gradient, 1);
        double force = Math.Min(36, 1 + strongest / StrongFilter);
        double soft = Soft * usual * (unburdened ? 3.5 * lines : Math.Pow(force, -0.1) * Math.Pow(length, -0.26) * Math.Pow(emptiness, -0.43));
        double stiff = Stiff * Math.Max(usual, 0.4 * Math.Pow(gradient, -0.8)) * Math.Pow(force, 0.1) * Math.Pow(length, 0.3) * (unburdened ? lines : 1);
        Swing(reading.Flatness);
        double beta = Math.Clamp(soft * Math.Pow(stiff / soft, stiffness), last.Beta / LargestChange, last.Beta * LargestChange);
        return last.Next(beta, double.Lerp(SoftRho, StiffRho, Math.Min(1, age / FirstClimb)));
    }

    private void Swing(double flatness)
    {
        age++;
        double slowness = Math.Min(1, SlowingAfter / age);
        if (speed > 0 && (stiffness >= 1 || (flatness < Rough * slowness && stiffness > bottom + ShallowFall)))
        {
            double flat = Math.Clamp((flatness - Rough) / (Flat - Rough), 0, 1);
            bottom = flat * Math.Max(0, stiffness - ShallowFall * (1 + Math.Log(Math.Max(1, age / FirstClimb))));
            speed = -double.Lerp(stiffness, ShallowFall, flat) / Fall;
        }
        else if (speed < 0 && stiffness <= bottom)
        {
            (speed, HasSwung) = (1 / LaterClimb, true);
        }

        stiffness += speed * slowness;
    }
}
