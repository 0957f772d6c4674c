using Vsnr.Execution;

namespace Vsnr.Solvers;

/// <summary>
/// Finds the noise b = Σ ψ_i * λ_i that minimises ‖∇(u0 - b)‖₁ + Σ φ_i(λ_i), by over-relaxed ADMM with two real
/// transforms an iteration. With S the merged power of the filters and L that of the gradient, from t = ∇u0:
/// <code>
/// w = t · min(1, 1/(β|t|))                           sweep
/// b = F⁻¹[ βS/(1 + βSL) · F(∇ᵀ(∇u0 - t + 2w)) ]      spectral step
/// t = t + ρ (∇u0 - ∇b - t + w)                       next sweep
/// </code>
/// </summary>
internal sealed class Solver(Workspace work, Options options, Team team)
{
    // While weights are being searched for, the step size goes no further than this many iterations into its swing.
    private const int SearchingAge = 16;

    // Rounding moves the noise by about this much, so a finer tolerance could never be seen to be met.
    private const double FloatAccuracy = 1e-5;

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
        var estimate = new ErrorEstimate(work.Sweep.Tally.SketchLength, validCount, options.Tolerance, longTail: work.Splits.Length > 0);
        Step step = StepSize.First(work.Model);
        work.Merged.SetWeights(weights, team);
        for (int iteration = 1, age = 1; ; iteration++, age++)
        {
            work.Sweep.Apply(step, team);
            foreach (PriorSplit split in work.Splits)
            {
                split.Apply(step, iteration, weights[split.Filter], team);
            }

            double noiseGradient = work.Sweep.Tally.Collect(estimate.NextSketch(), step.First);
            errors.Add(closedForm ? 0 : estimate.Estimate());
            bool settled = closedForm || (options.Tolerance > 0 && errors[^1] <= Math.Max(options.Tolerance, FloatAccuracy));
            bool last = iteration == options.MaxIterations;
            bool withComponents = settled || last || search is { WantsComponents: true };
            work.Spectral.Apply(step.Beta, withComponents, team);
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
                age = Math.Min(age, SearchingAge);
            }

            progress(ShareDone(iteration));
            step = StepSize.Next(work.Model, step, age, noiseGradient, Strongest(weights));
        }
    }

    private double ShareDone(int iteration) =>
        Math.Max((double)iteration / options.MaxIterations, options.Tolerance > 0 ? Math.Log(errors[^1] + 1e-30) / Math.Log(options.Tolerance) : 0);

    /// <summary>About the largest S L, or T L where there are split filters.</summary>
    private double Strongest(double[] weights) =>
        work.Merged.Members.Sum(i => Math.Min(weights[i], Weights.Largest) * work.Spectra[i].MaxPowerLaplacian)
        + work.Splits.Sum(split => split.Kernel.MaxPowerLaplacian / split.Penalty);
}
