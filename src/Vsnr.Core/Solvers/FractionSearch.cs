using MathNet.Numerics.LinearAlgebra;

namespace Vsnr.Solvers;

/// <summary>
/// Morozov's principle within one solve: it moves the weights of the filters that have a fraction while the solver
/// iterates, so that their components have the wanted norms when it converges.
/// </summary>
/// <remarks>
/// Merged filters take damped joint Newton steps on norms and slopes that the spectral step gives almost for free.
/// Those norms include the padding, so now and then the true ones are measured to correct them. A split filter has
/// no such slope, and takes steps that grow while its error keeps its sign.
/// </remarks>
/// <param name="work">The workspace that is being solved.</param>
/// <param name="wanted">Each filter's fraction, or NaN.</param>
/// <param name="firstGuess">A fraction over the norm of its component on the grid, roughly.</param>
/// <param name="measure">Gives each filter's true fraction from the workspace's components.</param>
internal sealed class FractionSearch(Workspace work, double[] wanted, double firstGuess, Func<double[]> measure)
{
    // Misses are logarithms of wanted over reached. Weights rest while they are small, so that the solver can settle.
    private const double Accepted = 0.015;
    private const double Resting = 0.01;
    private const double Damping = 0.8;
    private const double LargestStep = 3;
    private const double LargestWeight = 1e7;
    private const int RestAtCap = 40;
    private const int SplitPeriod = 4;

    private readonly int[] merged = work.Sensitivity?.Filters ?? [];
    private readonly int[] split = [.. work.Splits.Select(prior => prior.Filter).Where(i => !double.IsNaN(wanted[i]))];
    private readonly double[] perNorm = [.. wanted.Select(_ => firstGuess)];
    private readonly double[] splitGain = [.. wanted.Select(_ => 0.5)];
    private readonly double[] misses = [.. wanted.Select(_ => 1.0)];
    private double[] reached = [];
    private int iteration;
    private int rested;
    private double caution = 1;
    private double[] actedOn = [];
    private int lastMeasured;
    private int nextSplitMove = SplitPeriod;

    /// <summary>Whether the next spectral step should keep the components, to have them measured.</summary>
    public bool WantsComponents => split.Length > 0
        ? iteration + 1 >= nextSplitMove
        : iteration >= 3 && iteration >= Math.Min(lastMeasured * 1.8, lastMeasured + 12);

    /// <summary>Whether the last <see cref="Advance"/> changed a weight.</summary>
    public bool Moved { get; private set; }

    /// <summary>The filter whose fraction cannot be reached, if any, and the largest that can.</summary>
    public (int Filter, double Largest)? Unreachable { get; private set; }

    /// <summary>Returns whether the search is over; if not, and there is another iteration, it may move the weights.</summary>
    /// <param name="weights">All the filters' weights.</param>
    /// <param name="measured">Whether the workspace's components are those of this iteration.</param>
    /// <param name="settled">Whether the solver has converged for these weights.</param>
    /// <param name="last">Whether this is the last iteration allowed.</param>
    public bool Advance(double[] weights, bool measured, bool settled, bool last)
    {
        iteration++;
        rested = Moved ? 0 : rested + 1;
        Moved = false;
        if (measured)
        {
            (reached, lastMeasured) = (measure(), iteration);
        }

        for (int k = 0; k < merged.Length; k++)
        {
            double norm = Math.Max(work.Sensitivity!.Norm(k), 1e-300);
            perNorm[merged[k]] = measured ? reached[merged[k]] / norm : perNorm[merged[k]];
            misses[merged[k]] = Miss(merged[k], perNorm[merged[k]] * norm);
        }

        if (settled || last)
        {
            // At the largest weight the norm oscillates for a while, so it gets time before it is called the largest.
            int[] unmet = [.. merged.Concat(split).Where(i => Math.Abs(Miss(i, reached[i])) > Accepted)];
            int[] hopeless = rested >= RestAtCap || last ? [.. unmet.Where(i => IsCapped(weights[i], Miss(i, reached[i])))] : [];
            Unreachable = hopeless is [int first, ..] ? (first, reached[first]) : null;
            if (last || unmet.Length == 0 || Unreachable is not null)
            {
                return (settled && unmet.Length == 0) || Unreachable is not null;
            }
        }

        MoveMerged(weights);
        if (iteration >= nextSplitMove)
        {
            nextSplitMove = iteration + SplitPeriod + iteration / 33;
            Array.ForEach(split, i => MoveSplit(weights, i));
        }

        return false;
    }

    private static bool IsCapped(double weight, double miss) => weight >= LargestWeight && miss > 0;

    private void Move(double[] weights, int i, double logStep)
    {
        double weight = Math.Clamp(weights[i] * Math.Exp(Math.Clamp(logStep, -LargestStep, LargestStep)), 1e-30, LargestWeight);
        Moved |= weight != weights[i];
        weights[i] = weight;
    }

    private double Miss(int i, double fraction) => Math.Log(wanted[i] / Math.Max(fraction, 1e-300));

    private void MoveSplit(double[] weights, int i)
    {
        double miss = Math.Clamp(Miss(i, reached[i]), -1, 1);
        if (Math.Abs(miss) > Resting)
        {
            bool overshot = miss * misses[i] < 0, stalled = Math.Abs(miss) > 0.9 * Math.Abs(misses[i]);
            splitGain[i] = Math.Clamp(splitGain[i] * (overshot ? 0.5 : stalled ? 1.3 : 1), 0.01, 30);
            misses[i] = miss;
            Move(weights, i, splitGain[i] * miss);
        }
    }

    private void MoveMerged(double[] weights)
    {
        int[] free = [.. Enumerable.Range(0, merged.Length).Where(k => !IsCapped(weights[merged[k]], misses[merged[k]]))];
        if (free.All(k => Math.Abs(misses[merged[k]]) < Resting))
        {
            return;
        }

        // The ridge keeps the step finite where the norms no longer respond, or two filters are the same.
        Matrix<double> slopes = Matrix<double>.Build.Dense(
            free.Length, free.Length, (i, j) => work.Sensitivity!.Slope(free[i], free[j]) + (i == j ? 0.01 : 0));
        Vector<double> step = slopes.Solve(Vector<double>.Build.Dense([.. free.Select(k => Math.Clamp(misses[merged[k]], -10, 10))]));

        // Misses that keep changing sign late in the search are the solver's own oscillations, answered too eagerly.
        bool flipped = iteration > 12 && merged.Sum(i => misses[i] * actedOn.ElementAtOrDefault(i)) < 0;
        (caution, actedOn) = (Math.Clamp(caution * (flipped ? 0.6 : 1.05), 0.05, 1), [.. misses]);
        double damping = caution * Math.Min(Damping, LargestStep / step.AbsoluteMaximum());
        for (int i = 0; i < free.Length; i++)
        {
            Move(weights, merged[free[i]], double.IsFinite(step[i]) ? damping * step[i] : 0);
        }
    }
}
