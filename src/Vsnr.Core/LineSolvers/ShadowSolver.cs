using Vsnr.Execution;
using Vsnr.Memory;

namespace Vsnr.LineSolvers;

/// <summary>
/// Finds stripes that start in some row and fade down the columns. With G a Gaussian blur along the rows and λ = c(s) - ρ c(s - 1),
///
///     minimise  Σ w |∇(u - G c)| + α Σ v |λ|,     and the noise is G c.
///
/// That is the paper's l1 problem for the one-sided kernel, written for the stripes c and not for their sources λ. It is solved by ADMM,
/// linearised across the stripes, so that each step is one tridiagonal solve down every column and needs no transform.
/// The weights w and v are 1 at first, and are then taken from the result so far (<see cref="ShadowWeights"/>).
/// </summary>
internal sealed class ShadowSolver(Shape plane, double length, double width, int workers, Arena arena)
{
    /// <summary>The α of level 1. A lone stripe that is half as many pixels long would just go from a flat image.</summary>
    public const double UsualAlpha = 12;

    // Total variation's penalty β at first and from the last reweighting on, over the typical step, and the sparse term's over β.
    private const double FirstPenalty = 0.01, LastPenalty = 0.3, SparsePenalty = 200;

    // The first round takes only the clearest stripes, with α this many times larger, so that the edges are still there to be weighed.
    private const double Caution = 2.5;

    // The weights are set after each round but the last, which goes on until the noise settles.
    private const int Round = 12, Rounds = 3;

    // The steps swing about the result, which is nearer than the last of them is long.
    private const double ErrorPerStep = 0.4;

    private readonly ShadowSweep sweep = new(plane, Math.Exp(-1 / length), width, workers, arena);
    private readonly ShadowWeights weights = new(plane, arena);

    /// <summary>Replaces a plane, NaN where it does not count, by its noise. Returns an estimate of its relative error after each iteration.</summary>
    /// <param name="values">The planes.</param>
    /// <param name="z">Which of them.</param>
    /// <param name="alpha">α in each column, for a kernel whose peak is 1.</param>
    /// <param name="options">When to stop.</param>
    /// <param name="team">The threads.</param>
    /// <param name="progress">Takes the share that is done.</param>
    public List<double> Solve(RealGrid values, int z, Func<int, double> alpha, Options options, Team team, Action<double> progress)
    {
        double step = ShadowWeights.TypicalStep(values, z);
        weights.Reset(column => Caution * alpha(column) * sweep.Peak);
        sweep.Reset(team);
        List<double> changes = [];
        for (int i = 0, last = (Rounds - 1) * Round; i < options.MaxIterations; i++)
        {
            if (i > 0 && i <= last && i % Round == 0)
            {
                weights.Update(values, z, sweep, step, column => alpha(column) * sweep.Peak, team);
            }

            double Penalty(int iteration) => FirstPenalty * Math.Pow(LastPenalty / FirstPenalty, Math.Min(1, (double)iteration / last)) / step;
            changes.Add(ErrorPerStep * sweep.Iterate(values, z, weights, Penalty(i), Penalty(i - 1), SparsePenalty, team));
            progress(Math.Min(0.95, (i + 1.0) / (Rounds + 1) / Round));
            if (i >= last + Round / 2 && changes[^1] < options.Tolerance)
            {
                break;
            }
        }

        sweep.WriteNoise(values, z, team);
        return changes;
    }
}
