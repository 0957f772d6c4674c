using Vsnr.Execution;

namespace Vsnr.Solvers;

/// <summary>
/// Finds the noise b = Σ ψ_i * λ_i that minimises ‖∇(u0 - b)‖₁ + Σ φ_i(λ_i), by over-relaxed ADMM with two real
/// transforms an iteration. With S the merged power of the filters and L that of the gradient, from t = ∇u0:
/// <code>
/// w = t · min(1, 1/(β|t|))
/// b = F⁻¹[ βS/(1 + βSL) · F(∇ᵀ(∇u0 - t + 2w)) ]
/// t = t + ρ (∇u0 - ∇b - t + w)
/// </code>
/// t is kept in two parts, ∇u0 - ∇c + f. The spectral step keeps the relaxed noise, c = c + ρ (b - c), as a spectrum,
/// and the sweep keeps f = f + ρ (w - f). Where a difference does not count f stays 0, so the padding needs no sweep.
/// </summary>
internal sealed class Solver(Workspace work, Options options, Team team)
{
    // Rounding moves the noise by about this much, so a finer tolerance could never be seen to be met.
    private const double FloatAccuracy = 1e-5;

    // A finer tolerance waits for a whole cycle of the penalty schedule, which shows the slow parts.
    private const double CoarseTolerance = 0.005;

    // Whole lines can dwarf the scene, so that a hundredth of them still shows, and their iterations are cheap.
    private const double WholeLineMargin = 0.3;

    // Sparse sources gather too slowly to be waited for. See SparseAim.
    private const double SparseMargin = 6;
    private const double LeastSparseMargin = 2.5;
    private const double LargestSparseMargin = 15;
    private const double LargestSparseAim = 0.15;
    private const double StrictTolerance = 0.001;

    // In typical gradients. The largest aim times this is an error that cannot be seen.
    private const double FaintSparseNoise = 0.06;

    private readonly List<double> errors = [];

    /// <summary>The estimated relative error after each iteration.</summary>
    public IReadOnlyList<double> Errors => errors;

    public bool Converged { get; private set; }

    /// <summary>Solves for the image in the sweep. The noise is then ready for <see cref="Workspace.TakeNoise"/>.</summary>
    /// <param name="weights">Each filter's weight. The search, if any, changes them.</param>
    /// <param name="validCount">The pixels that count.</param>
    /// <param name="search">What steers the weights of the filters that have a fraction.</param>
    /// <param name="progress">Takes the share of the work done.</param>
    public void Run(double[] weights, long validCount, FractionSearch? search, Action<double> progress)
    {
        // With nothing but quadratic terms and every difference counting, the first step at β = 1 is the closed form.
        bool closedForm = work.Model == Model.H1 && work.Splits.Length == 0 && search is null
            && work.Layout.Periodic && validCount == work.Layout.Grid.Count;
        bool givenL1 = search is null && work.Splits.Length > 0 && work.Splits.All(split => split.Prior == Prior.L1);
        var estimate = new ErrorEstimate(work.Sweep.Tally.SketchLength, validCount, options.Tolerance, longTail: work.Splits.Length > 0, powerLaw: givenL1,
            faint: givenL1 && work.IsSparse && options.Tolerance >= CoarseTolerance ? FaintSparseNoise : 0);
        double aim = Math.Max(options.Tolerance * (work.Layout.WholeLines ? WholeLineMargin : 1), FloatAccuracy);
        var steps = new StepSize(work.Model, work.Layout, validCount, work.ScheduleFor(validCount));
        Step step = steps.First;
        work.Merged.SetWeights(weights, team);
        for (int iteration = 1; ; iteration++)
        {
            work.Sweep.Apply(step, team);
            foreach (PriorSplit split in work.Splits)
            {
                split.Apply(step, iteration, weights[split.Filter], team);
            }

            Reading reading = work.Sweep.Tally.Collect(estimate.NextSketch(), step);
            errors.Add(closedForm ? 0 : estimate.Estimate());
            bool last = iteration == options.MaxIterations;
            bool trusted = last || aim >= CoarseTolerance || steps.ShowsSlowParts;
            double enough = givenL1 && work.IsSparse ? SparseAim(aim, reading.NoiseGradient) : aim;
            bool settled = closedForm || (options.Tolerance > 0 && trusted && errors[^1] <= (last ? Math.Max(enough, options.Tolerance) : enough));
            bool withComponents = settled || last || search is { WantsComponents: true };
            work.Spectral.Apply(step, withComponents, final: search is null && withComponents, team);
            if (withComponents)
            {
                work.TakeComponents(team);
            }

            Converged = search?.Advance(weights, withComponents, settled, last) ?? settled;
            if (Converged || last)
            {
                return;
            }

            if (search is { Moved: true })
            {
                work.Merged.SetWeights(weights, team);
                estimate.Restart();
                steps.Restart();
            }

            progress(ShareDone(iteration, enough));
            step = steps.Next(step, reading, Strongest(weights));
        }
    }

    /// <summary>
    /// The error at which a solve for sparse sources stops. The fainter the noise is beside the scene's own detail, the larger
    /// the share of it that can be wrong without showing. The margin fades out over the decade above the strict tolerance.
    /// </summary>
    private static double SparseAim(double aim, double noiseGradient)
    {
        double margin = Math.Clamp(SparseMargin / Math.Sqrt(Math.Max(noiseGradient, 0)), LeastSparseMargin, LargestSparseMargin);
        return Math.Max(aim, Math.Min(aim * Math.Pow(margin, Math.Clamp(Math.Log10(aim / StrictTolerance), 0, 1)), LargestSparseAim));
    }

    private double ShareDone(int iteration, double aim) =>
        Math.Max((double)iteration / options.MaxIterations, options.Tolerance > 0 ? Math.Log(errors[^1] + 1e-30) / Math.Log(aim) : 0);

    /// <summary>About the largest S L, or T L where there are split filters.</summary>
    private double Strongest(double[] weights) =>
        work.Merged.Members.Sum(i => Math.Min(weights[i], Weights.Largest) * work.Spectra[i].MaxPowerLaplacian)
        + work.Splits.Sum(split => split.Kernel.MaxPowerLaplacian / split.Penalty);
}
