using MathNet.Numerics.LinearAlgebra;

namespace Vsnr.Solvers;

/// <summary>
/// Morozov's principle within one solve: after each iteration it moves the weights of the filters that have a
/// fraction, so that their components reach the wanted norms as the solver converges.
/// </summary>
/// <remarks>
/// Merged filters take a joint Newton step on norms and slopes that the spectral step gives for free. Those norms
/// include the padding, so now and then the true ones are measured to correct them. A split filter has no such
/// slope, and takes steps that grow while its error keeps its sign.
/// </remarks>
/// <param name="work">The workspace that is being solved.</param>
/// <param name="wanted">Each filter's fraction, or NaN.</param>
/// <param name="firstGuess">A fraction over the norm of its component on the grid, roughly.</param>
/// <param name="measure">Gives each filter's true fraction from the workspace's components.</param>
internal sealed class FractionSearch(Workspace work, double[] wanted, double firstGuess, Func<double[]> measure)
{
    private const double Accepted = 0.01;
    private const double LargestWeight = 1e9;
    private const int SplitPeriod = 4;

    private readonly int[] merged = work.Sensitivity?.Filters ?? [];
    private readonly int[] split = [.. work.Splits.Select(prior => prior.Filter).Where(i => !double.IsNaN(wanted[i]))];
    private readonly double[] perNorm = [.. wanted.Select(_ => firstGuess)];
    private readonly double[] splitGain = [.. wanted.Select(_ => 0.5)];
    private readonly double[] misses = [.. wanted.Select(_ => 1.0)];
    private double[] reached = [];
    private int iteration;
    private int lastMeasured;

    /// <summary>Whether the next spectral step should keep the components, to have them measured.</summary>
    public bool WantsComponents => split.Length > 0
        ? (iteration + 1) % SplitPeriod == 0
        : iteration >= 3 && (lastMeasured == 0 ? merged.All(i => Math.Abs(misses[i]) < 0.15) || iteration > 8 : iteration >= 2 * lastMeasured);

    /// <summary>The filter whose fraction cannot be reached, if any, and the largest that can.</summary>
    public (int Filter, double Largest)? Unreachable { get; private set; }

    /// <summary>Returns whether the search is over; if not, and there is another iteration, it moves the weights.</summary>
    public bool Advance(double[] weights, bool measured, bool settled, bool last)
    {
        iteration++;
        if (measured)
        {
            reached = measure();
            lastMeasured = iteration;
        }

        for (int k = 0; k < merged.Length; k++)
        {
            double norm = Math.Max(work.Sensitivity!.Norm(k), 1e-300);
            perNorm[merged[k]] = measured ? reached[merged[k]] / norm : perNorm[merged[k]];
            misses[merged[k]] = Miss(merged[k], perNorm[merged[k]] * norm);
        }

        bool IsCapped(int i) => weights[i] >= LargestWeight && Miss(i, reached[i]) > 0;
        bool IsMet(int i) => Math.Abs(Miss(i, reached[i])) <= Accepted;
        int[] all = [.. merged, .. split];
        if (last || (settled && (all.All(IsMet) || all.Any(i => IsCapped(i) && !IsMet(i)))))
        {
            Unreachable = all.Where(i => IsCapped(i) && !IsMet(i)).Select(i => ((int, double)?)(i, reached[i])).FirstOrDefault();
            return settled && all.All(IsMet) || Unreachable is not null;
        }

        MoveMerged(weights);
        foreach (int i in iteration % SplitPeriod == 0 ? split : [])
        {
            double miss = Math.Clamp(Miss(i, reached[i]), -1, 1);
            splitGain[i] = Math.Clamp(splitGain[i] * (miss * misses[i] < 0 ? 0.5 : Math.Abs(miss) > 0.9 * Math.Abs(misses[i]) ? 1.3 : 1), 0.02, 1000);
            misses[i] = miss;
            Move(weights, i, splitGain[i] * miss);
        }

        return false;
    }

    private static void Move(double[] weights, int i, double logStep) =>
        weights[i] = Math.Min(weights[i] * Math.Exp(Math.Clamp(logStep, -Tune.Get("MAXSTEP", 3), Tune.Get("MAXSTEP", 3))), LargestWeight);

    private double Miss(int i, double fraction) => Math.Log(wanted[i] / Math.Max(fraction, 1e-300));

    private void MoveMerged(double[] weights)
    {
        if (merged.Length == 0)
        {
            return;
        }

        // The small ridge keeps the step finite where the norms no longer respond, or two filters are the same.
        Matrix<double> slopes = Matrix<double>.Build.Dense(merged.Length, merged.Length, (i, j) => work.Sensitivity!.Slope(i, j) + (i == j ? 0.002 : 0));
        Vector<double> step = slopes.Solve(Vector<double>.Build.Dense([.. merged.Select(i => Math.Clamp(misses[i], -10, 10))]));
        double shrink = Math.Min(Tune.Get("DAMP", 1), Tune.Get("MAXSTEP", 3) / step.AbsoluteMaximum());
        for (int k = 0; k < merged.Length; k++)
        {
            Move(weights, merged[k], double.IsFinite(step[k]) ? shrink * step[k] : 0);
        }
    }
}
