namespace Vsnr.Solvers;

internal static class StepSize
{
    public static Step First(Model model) => model == Model.H1 ? Step.Start(1, 1) : Step.Start(Tune.Get("B0", 0.7), Tune.Get("R0", 1.8));

    public static Step Next(Model model, Step last, int iteration, double share)
    {
        if (model == Model.H1)
        {
            return last.Next(1, 1.5);
        }

        double target = Tune.Get("TARGET", 0.3);
        double wanted = last.OldBeta * Math.Pow(share / (1.0001 - share) * (1 - target) / target, Tune.Get("POW", 1));
        double grow = iteration > Tune.Get("FREEZE", 30) ? 1 : Tune.Get("GROW", 2);
        double beta = Math.Min(Math.Clamp(wanted, last.Beta / grow, last.Beta * grow), Tune.Get("CAP", 100));
        return last.Next(beta, Tune.Get("RHO", 1.8));
    }
}
