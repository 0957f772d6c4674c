using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;
using Vsnr.Solvers;

namespace Vsnr.Pipeline;

/// <summary>How one problem went.</summary>
internal sealed record Outcome(bool Converged, IReadOnlyList<double> Errors, IReadOnlyList<double> Alphas)
{
    /// <summary>That of a problem with nothing to remove.</summary>
    public static Outcome Untouched { get; } = new(true, [], []);

    /// <summary>That of a solver that does not iterate.</summary>
    public static Outcome OneStep { get; } = new(true, [0], []);

    /// <summary>That of the solve that took most iterations, as converged only if all did.</summary>
    public static Outcome Merge(IReadOnlyList<Outcome> outcomes) =>
        outcomes.MaxBy(outcome => outcome.Errors.Count)! with { Converged = outcomes.All(outcome => outcome.Converged) };
}

/// <summary>Solves one pass of a plan for one problem after another: loads the signal, weighs the filters and iterates.</summary>
internal sealed class PassSolver(Plan plan, int index, Team team) : IDisposable
{
    private readonly Loader loader = new(plan.ShapeOf(index).Width, team);
    private readonly Composer composer = new(plan.ShapeOf(index).Width, team);
    private Arena? arena;
    private Workspace? prepared;

    /// <summary>The workspace, made on first use.</summary>
    public Workspace Work
    {
        get
        {
            if (prepared is null)
            {
                arena?.Dispose();
                arena = plan.Allocate(index, out Workspace work);
                work.Prepare(team);
                prepared = work;
            }

            return prepared;
        }
    }

    /// <summary>The noise, which lasts until the next solve.</summary>
    public (NoiseField Noise, Outcome Outcome) Solve(Problem problem, Pass pass, Action<double> progress)
    {
        Options options = pass.Options;
        if (loader.Probe(problem, plan.IsVolume) is not { } scale)
        {
            return (NoiseField.None, Outcome.Untouched);
        }

        Workspace work = Work;
        IReadOnlyList<Filter> filters = options.Filters!;
        Magnitude signal = loader.Load(problem, scale, work.Layout, work.Sweep.Image);
        Weights[] units = [.. filters.Select((filter, i) => new Weights(filter.Prior, options.Model, work.Spectra[i], scale.Unit))];

        // A fraction starts from the paper's α. For gains it is about the size of the logarithm of the gain.
        double fractionOf = problem.Domain.IsGain ? 1 : signal.Rms;
        double Weight(Filter filter, Weights unit) => filter switch
        {
            { Alpha: { } alpha } => unit.FromAlpha(alpha),
            { Level: { } level } => unit.FromLevel(level, signal.Rms),
            _ => Math.Max(unit.FromLevel(filter.Fraction!.Value, fractionOf), 1e-30),
        };
        NoiseField Field(RealGrid[] parts)
        {
            double[]? means = options.KeepMean ? [.. parts.Select(part => ValidSum(part) / signal.Count * scale.Unit)] : null;
            return new NoiseField(parts, work.Layout.Transposed, scale.Unit, means);
        }

        double[] weights = [.. filters.Zip(units, (filter, unit) => options.Strength * Weight(filter, unit))];
        FractionSearch? search = filters.All(filter => filter.Fraction is null) ? null : new(
            work,
            wanted: [.. filters.Select(filter => options.Strength * filter.Fraction ?? double.NaN)],
            firstGuess: scale.Unit / (fractionOf * Math.Sqrt(work.Layout.Grid.Count)),
            measure: () => composer.Fractions(problem, Field(work.Components), problem.Domain.IsGain ? Math.Exp(scale.Centre) : signal.Rms));

        var solver = new Solver(work, options, team);
        solver.Run(weights, (long)signal.Count, search, progress);
        if (search?.Unreachable is var (filter, largest))
        {
            throw Unreachable(filters[filter], pass.Indices[filter], largest / options.Strength, plan.Filters.Count > 1);
        }

        return (Field(work.Components.Length > 0 ? work.Components : [work.TakeNoise(team)]),
            new Outcome(solver.Converged, solver.Errors, [.. units.Select((unit, i) => unit.ToAlpha(weights[i]))]));
    }

    public void Dispose() => arena?.Dispose();

    /// <summary>The sum of a grid over the pixels that count.</summary>
    private double ValidSum(RealGrid values)
    {
        RealGrid image = Work.Sweep.Image;
        double[] rows = new double[image.Shape.Rows];
        Bands.ForRows(image.Shape, team, row => rows[row] = Sums.Where(values.WholeRow(row)[..image.Shape.Width], image.WholeRow(row)));
        return rows.Sum();
    }

    private static ArgumentException Unreachable(Filter filter, int index, double largest, bool several)
    {
        // Rounded down, so that the user can ask for it.
        double step = largest > 0 ? Math.Pow(10, Math.Floor(Math.Log10(largest)) - 2) : 1, reachable = Math.Floor(0.99 * largest / step) * step;
        string which = several ? $" of filter {index + 1}" : "", beside = several ? " beside the other filters" : "";
        return new(
            FormattableString.Invariant($"fraction{which} is {filter.Fraction}, which cannot be reached; ")
            + FormattableString.Invariant($"the largest that this filter can remove from this image{beside} is {reachable:G3}"));
    }
}
