namespace Vsnr.Solvers;

/// <summary>
/// Chooses β and ρ from the data. No one β suits a whole image: strong edges and the padding settle quickly under a
/// small one, flat parts under a large one. So β climbs from a soft end to a stiff end, and then swings between
/// them ever more slowly. The image's typical gradient is 1 in the solver's unit. The constants gave the fewest
/// iterations on the tuning set of the quality benchmark.
/// </summary>
internal static class StepSize
{
    private const double Rho = 1.78;
    private const double Soft = 0.3;
    private const double Stiff = 22;
    private const double StartingStiffness = 0.05;
    private const double FirstClimb = 34;
    private const double LaterSwing = 20;
    private const double SlowingAfter = 64;
    private const double LargestChange = 4;

    // Below the one value of S L the prior is stiffer than the image, and above the other it hardly holds the padding.
    private const double WeakFilter = 20;
    private const double StrongFilter = 100;

    /// <summary>The first step is long and soft, which brings large noise close at once. For H1, β = 1 is exact.</summary>
    public static Step First(Model model) => model == Model.H1 ? Step.Start(1, 2) : Step.Start(0.5, 2.3);

    /// <param name="model">The image's prior.</param>
    /// <param name="last">The step of the iteration that has ended.</param>
    /// <param name="iteration">Its number, from 1.</param>
    /// <param name="noiseGradient">The size of ∇b, weighted towards its largest values; 0 before there is any noise.</param>
    /// <param name="strongest">The largest S L.</param>
    public static Step Next(Model model, Step last, int iteration, double noiseGradient, double strongest)
    {
        if (model == Model.H1)
        {
            return last.Next(1, Rho);
        }

        // ADMM is quickest when β is the distance that the dual variable has to go, about 1, over that of the gradient.
        double gradient = noiseGradient > 0 ? Math.Clamp(noiseGradient, 1e-6, 1e9) : 1;
        double usual = Math.Sqrt(1 + WeakFilter / Math.Max(strongest, 1e-9)) / Math.Max(gradient, 1);
        double soft = Soft * usual / Math.Min(6, Math.Sqrt(1 + strongest / StrongFilter));
        double stiff = Stiff * Math.Max(usual, Math.Pow(gradient, -0.8));
        return last.Next(Math.Clamp(soft * Math.Pow(stiff / soft, Stiffness(iteration)), last.Beta / LargestChange, last.Beta * LargestChange), Rho);
    }

    /// <summary>Where β lies, from 0 at the soft end to 1 at the stiff one.</summary>
    private static double Stiffness(int iteration)
    {
        double time = iteration < SlowingAfter ? iteration : SlowingAfter * (1 + Math.Log(iteration / SlowingAfter));
        return time < FirstClimb ? double.Lerp(StartingStiffness, 1, time / FirstClimb) : Math.Abs((time - FirstClimb) / LaterSwing % 2 - 1);
    }
}
