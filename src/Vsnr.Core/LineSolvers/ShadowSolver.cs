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
/// Long stripes change little from row to row, so the rounds that set the weights run on means of four rows, and the last on means of two.
/// </summary>
internal sealed class ShadowSolver
{
    /// <summary>The α of level 1. A lone stripe that is half as many pixels long would just go from a flat image.</summary>
    public const double UsualAlpha = 12;

    // Total variation's penalty β at first and in the end, over the typical step, and the sparse term's over β.
    private const double FirstPenalty = 0.01, LastPenalty = 0.35, SparsePenalty = 200;

    // The iterations in each round but the last, which goes on until the noise settles, and those in which β grows.
    private const int Round = 10, Climb = 26;

    // From this length and height on, rows are pooled.
    private const int PooledLength = 32, PooledHeight = 64;

    // The gaps, in typical steps, that the split may have to the gradient: at the start, and on the finer rows, which have few iterations.
    private const double FirstGap = 100, LaterGap = 30;

    // The steps swing about the result, which is nearer than the last of them is long.
    private const double ErrorPerStep = 0.4;

    // Each round's α over the true one. The early ones take only the clearest stripes, so that the edges are still there to be weighed.
    private static readonly double[] Cautions = [1.7, 1.4, 1];

    private readonly ShadowLevel coarse, fine;
    private readonly ShadowState state;
    private readonly ShadowWeights weights;
    private readonly ShadowSweep sweep;

    public ShadowSolver(Shape plane, double length, double width, int workers, Arena arena)
    {
        bool pools = length >= PooledLength && plane.Height >= PooledHeight;
        state = new ShadowState(plane, pools ? 2 : 1, width, arena);
        fine = ShadowLevel.Of(state.Pool, plane.Height, length, SparsePenalty * state.Blur.Stiffness);
        coarse = pools ? ShadowLevel.Of(2 * state.Pool, plane.Height, length, SparsePenalty * state.Blur.Stiffness) : fine;
        weights = new ShadowWeights(state, workers, arena);
        sweep = new ShadowSweep(state, weights, workers, arena);
    }

    /// <summary>Replaces a plane, NaN where it does not count, by its noise. Returns an estimate of its relative error after each iteration.</summary>
    /// <param name="values">The planes.</param>
    /// <param name="z">Which of them.</param>
    /// <param name="alpha">α in each column, for a kernel whose peak is 1.</param>
    /// <param name="options">When to stop.</param>
    /// <param name="team">The threads.</param>
    /// <param name="progress">Takes the share that is done.</param>
    public List<double> Solve(RealGrid values, int z, Func<int, double> alpha, Options options, Team team, Action<double> progress)
    {
        double step = ShadowWeights.TypicalStep(values, z), peak = state.Blur.Peak;
        double Penalty(int iteration) => FirstPenalty * Math.Pow(LastPenalty / FirstPenalty, Math.Min(1, (double)iteration / Climb)) / step;
        weights.Reset(column => Cautions[0] * alpha(column) * peak, team);
        state.Start(values, z, coarse, team);
        sweep.Anchor((float)(FirstGap * step), team);
        List<double> changes = [];
        for (int i = 0; i < options.MaxIterations && !(i > Climb && changes[^1] < options.Tolerance); i++)
        {
            (int round, int place) = Math.DivRem(i, Round);
            if (round == Cautions.Length - 1 && place == 0 && coarse != fine)
            {
                state.Refine(fine, weights, (float)(1 / Penalty(i - 1)), team);
                sweep.Anchor((float)(LaterGap * step), team);
            }

            if (round > 0 && round < Cautions.Length && place == 0)
            {
                weights.Update(step, column => Cautions[round] * alpha(column) * peak, team);
            }

            changes.Add(ErrorPerStep * sweep.Iterate(new(Penalty(i - 1), Penalty(i), Penalty(i + 1)), team));
            progress(Math.Min(0.95, (i + 1.0) / (Climb + Round)));
        }

        state.WriteNoise(team);
        return changes;
    }
}
