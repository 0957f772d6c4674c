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
    private readonly RealGrid[] buffers = [.. Enumerable.Range(0, workers).Select(_ => new RealGrid(new Shape(fft.Grid.Width, fft.GroupRows), arena))];

    /// <summary>The filter's index.</summary>
    public int Filter => filter;

    public SampledSpectrum Kernel => kernel;

    public Spectrum Spectrum { get; } = fft.NewSpectrum(arena);

    /// <summary>γ, which follows β so that both splits stay equally stiff at the filter's strongest frequencies.</summary>
    public float Penalty(float beta) => (float)(beta * Tune.Get(prior == Prior.L1 ? "G1" : "GI", 0.1) * Math.Max(kernel.MaxPowerLaplacian, 1e-12));

    /// <summary>Sweeps with the weight of <see cref="Weights"/>: one over the l1 norm's factor, or the bound on |λ|.</summary>
    public void Apply(Step step, double weight, Team team)
    {
        float limit = (float)Math.Min(prior == Prior.L1 ? 1 / (weight * Penalty(step.OldBeta)) : weight, 1e30);
        team.For(fft.Groups, (group, worker) =>
        {
            RealGrid buffer = buffers[worker];
            if (!step.First)
            {
                fft.InverseGroup(Spectrum, group, buffer.Row(0), worker);
            }

            for (int i = 0; i < fft.RowsIn(group); i++)
            {
                long row = (long)group * fft.GroupRows + i;
                if (step.First)
                {
                    buffer.WholeRow(i).Clear();
                    state.WholeRow(row).Clear();
                }

                UpdateRow(state.Row(row), buffer.Row(i), step, limit);
            }

            fft.ForwardGroup(buffer.Row(0), Spectrum, group, worker);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateRow(float* partial, float* values, Step step, float limit)
    {
        Vector<float> high = new(limit), low = -high, oldRho = new(step.OldRho), rescale = new(step.OldBeta / step.Beta), relax = new(1 - step.Rho);
        for (int x = 0, width = fft.Grid.Width; x < width; x += Lanes.Count)
        {
            Vector<float> s = Vector.MultiplyAddEstimate(oldRho, Vector.Load(values + x), Vector.Load(partial + x));
            Vector<float> clamped = Vector.MinNative(Vector.MaxNative(s, low), high), rest = s - clamped;
            Vector<float> v = prior == Prior.L1 ? rest : clamped, dual = (prior == Prior.L1 ? clamped : rest) * rescale;
            Vector.MultiplyAddEstimate(relax, dual, v).Store(partial + x);
            (v - dual).Store(values + x);
        }
    }
}
