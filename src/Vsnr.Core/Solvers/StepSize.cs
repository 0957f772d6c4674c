namespace Vsnr.Solvers;

/// <summary>
/// Chooses β and ρ from the data. No one β suits a whole image: strong edges and the padding settle quickly under a
/// small one, flat parts under a large one. So β climbs from a soft end to a stiff end, and then swings between
/// them ever more slowly. The image's typical gradient is 1 in the solver's unit.
/// </summary>
internal static class StepSize
{
    private const double Rho = 1.72;
    private const double Soft = 0.2;
    private const double Stiff = 10;
    private const double StartingStiffness = 0.1;
    private const double PriorStiffness = 20;
    private const double SwingIterations = 32;
    private const double SlowingAfter = 96;
    private const double LargestChange = 4;

    /// <summary>The first step is long and soft, which brings large noise close at once. For H1, β = 1 is exact.</summary>
    public static Step First(Model model) => model == Model.H1 ? Step.Start(1, 2) : Step.Start(0.5, 2.3);

    /// <param name="model">The image's prior.</param>
    /// <param name="last">The step of the iteration that has ended.</param>
    /// <param name="iteration">Its number, from 1.</param>
    /// <param name="noiseGradient">The size of ∇b, weighted towards its largest values; 0 before there is any noise.</param>
    /// <param name="strongest">The largest S L. The prior is at least its inverse stiff, and β should not be far below that.</param>
    public static Step Next(Model model, Step last, int iteration, double noiseGradient, double strongest)
    {
        if (model == Model.H1)
        {
            return last.Next(1, Rho);
        }

        // ADMM is quickest when β is the distance that the dual variable has to go, about 1, over that of the gradient.
        double gradient = noiseGradient > 0 ? Math.Clamp(noiseGradient, 1e-6, 1e9) : 1;
        double usual = Math.Sqrt(1 + PriorStiffness / Math.Max(strongest, 1e-9)) / Math.Max(gradient, 1);
        double soft = Soft * usual, stiff = Stiff * Math.Max(usual, Math.Pow(gradient, -0.8));
        double time = iteration < SlowingAfter ? iteration : SlowingAfter * (1 + Math.Log(iteration / SlowingAfter));
        double stiffness = 1 - Math.Abs((StartingStiffness + time / SwingIterations) % 2 - 1);
        return last.Next(Math.Clamp(soft * Math.Pow(stiff / soft, stiffness), last.Beta / LargestChange, last.Beta * LargestChange), Rho);
    }
}
