using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>
/// The split λ = v of one filter with an l1 or linf prior, with penalty γ. From a state s,
/// <code>
/// v = prox(s)                 shrunk towards 0 for l1, clamped for linf
/// λ = (2v - s) + δ            δ from the spectral step
/// s = s + ρ (λ - v)
/// </code>
/// Between sweeps <see cref="Spectrum"/> goes from 2v - s to δ, and the state holds all of the new s but ρδ.
/// </summary>
internal sealed unsafe class PriorSplit(int filter, Prior prior, SampledSpectrum kernel, RealFft fft, int workers, Arena arena)
{
    private readonly RealGrid state = new(fft.Grid, arena);
    private readonly RealGrid[] buffers =
        [.. Enumerable.Range(0, workers).Select(_ => new RealGrid(new Shape(fft.Grid.Width, fft.GroupRows + 2), arena))];
    private readonly double* squares = arena.Take<double>(2 * fft.Grid.Rows);

    /// <summary>The filter's index.</summary>
    public int Filter => filter;

    public SampledSpectrum Kernel => kernel;

    public Spectrum Spectrum { get; } = fft.NewSpectrum(arena);

    /// <summary>γ.</summary>
    public float Penalty { get; private set; }

    /// <summary>Sweeps with the weight of <see cref="Weights"/>: one over the l1 norm's factor, or the bound on |λ|.</summary>
    public void Apply(Step step, int iteration, double weight, Team team)
    {
        float before = Penalty;
        Penalty = (float)NextPenalty(step, iteration);
        before = step.First ? Penalty : before;
        float limit = (float)Math.Min(prior == Prior.L1 ? 1 / (weight * before) : weight, 1e30);
        team.ForApart(fft.GroupsIn(fft.Grid), (group, worker) =>
        {
            RealGrid buffer = buffers[worker];
            if (!step.First)
            {
                fft.InverseGroup(Spectrum, fft.Grid, group, buffer.Row(0), worker);
            }

            for (int i = 0; i < fft.RowsIn(fft.Grid, group); i++)
            {
                long row = fft.FirstRow(fft.Grid, group) + i;
                if (step.First)
                {
                    buffer.WholeRow(i).Clear();
                    state.WholeRow(row).Clear();
                }

                // Two rows past the group take v and the dual variable, to have their sizes summed.
                UpdateRow(state.Row(row), buffer.Row(i), buffer.Row(fft.GroupRows), buffer.Row(fft.GroupRows + 1), step, limit, before / Penalty);
                squares[2 * row] = Sums.OfSquares(buffer.Values(0, fft.GroupRows));
                squares[2 * row + 1] = Sums.OfSquares(buffer.Values(0, fft.GroupRows + 1));
            }

            fft.ForwardGroup(buffer.Row(0), fft.Grid, Spectrum, group, worker);
        });
    }

    /// <summary>γ heads for the size of the dual variable over that of λ, by steps that shrink so that ADMM converges.</summary>
    private double NextPenalty(Step step, int iteration)
    {
        double usual = Math.Max(kernel.MaxPowerLaplacian, 1e-12);
        if (step.First)
        {
            return 0.02 * usual;
        }

        double primal = 0, dual = 0;
        for (long row = 0; row < fft.Grid.Rows; row++)
        {
            primal += squares[2 * row];
            dual += squares[2 * row + 1];
        }

        double change = 1 + 10 / (iteration + 20.0);
        double wanted = primal + dual == 0 ? Penalty : Penalty * Math.Sqrt(dual / primal);
        return Math.Clamp(Math.Clamp(wanted, Penalty / change, Penalty * change), 1e-4 * usual, 100 * usual);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateRow(float* partial, float* values, float* primals, float* duals, Step step, float limit, float dualScale)
    {
        Vector<float> high = new(limit), low = -high, oldRho = new(step.OldRho), rescale = new(dualScale), relax = new(1 - step.Rho);
        for (int x = 0, width = fft.Grid.Width; x < width; x += Lanes.Count)
        {
            Vector<float> s = Vector.MultiplyAddEstimate(oldRho, Vector.Load(values + x), Vector.Load(partial + x));
            Vector<float> clamped = Vector.MinNative(Vector.MaxNative(s, low), high), rest = s - clamped;
            Vector<float> v = prior == Prior.L1 ? rest : clamped, dual = (prior == Prior.L1 ? clamped : rest) * rescale;
            Vector.MultiplyAddEstimate(relax, dual, v).Store(partial + x);
            (v - dual).Store(values + x);
            v.Store(primals + x);
            dual.Store(duals + x);
        }
    }
}
