namespace Vsnr.Solvers;

/// <summary>The parameters of one sweep: those that the state was made with, and those for the next iteration.</summary>
/// <param name="First">Whether there is no state and no noise yet.</param>
/// <param name="OldBeta">The penalty β of the iteration that the sweep finishes.</param>
/// <param name="OldRho">Its relaxation ρ.</param>
/// <param name="Beta">The penalty of the iteration that the sweep starts.</param>
/// <param name="Rho">Its relaxation.</param>
/// <param name="CorrectsPadding">Whether its spectral step uses <see cref="PaddingCorrection"/>.</param>
internal readonly record struct Step(bool First, float OldBeta, float OldRho, float Beta, float Rho, bool CorrectsPadding = false)
{
    public static Step Start(double beta, double rho) => new(true, (float)beta, 0, (float)beta, (float)rho);

    public Step Next(double beta, double rho, bool correctsPadding) => new(false, Beta, Rho, (float)beta, (float)rho, correctsPadding);
}
