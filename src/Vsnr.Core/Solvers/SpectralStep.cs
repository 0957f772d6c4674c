using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>
/// The linear half of an iteration, a line at a time: forward along the last axis, solve, and back. With r = ∇ᵀp,
/// and c_i = 2v - s for each <see cref="PriorSplit"/>,
/// <code>
/// m = Σ ψ̂_i ĉ_i,   T = S + Σ |ψ̂_i|²/γ_i,   y = (r̂ - L m) / (1/β + T L)
/// b̂ = m + T y,     δ̂_i = conj(ψ̂_i) y / γ_i
/// </code>
/// A merged filter's component is its share of S times y, and a split filter's is ψ̂_i (ĉ_i + δ̂_i).
/// </summary>
internal sealed unsafe class SpectralStep
{
    private readonly RealFft fft;
    private readonly Spectrum spectrum;
    private readonly Laplacian laplacian;
    private readonly FreeGap? gap;
    private readonly MergedPower merged;
    private readonly PriorSplit[] splits;
    private readonly Spectrum[] components;
    private readonly Sensitivity? sensitivity;
    private readonly Buffers[] buffers;
    private readonly float inverseCount;
    private float beta;
    private bool keepComponents;

    public SpectralStep(
        RealFft fft, Spectrum spectrum, Laplacian laplacian, FreeGap? gap, MergedPower merged, PriorSplit[] splits,
        Spectrum[] components, Sensitivity? sensitivity, int workers, Arena arena)
    {
        this.fft = fft;
        this.spectrum = spectrum;
        this.laplacian = laplacian;
        this.gap = gap;
        this.merged = merged;
        this.splits = splits;
        this.components = components;
        this.sensitivity = sensitivity;
        inverseCount = (float)(1.0 / fft.Grid.Count);
        buffers = [.. Enumerable.Range(0, workers).Select(_ => new Buffers(fft, splits.Length, arena))];
    }

    /// <summary>Turns the right-hand side into the noise, and fills the components' spectra too if asked.</summary>
    public void Apply(float penalty, bool withComponents, Team team)
    {
        beta = penalty;
        keepComponents = withComponents && components.Length > 0;
        bool plain = splits.Length == 0 && sensitivity is null && !keepComponents;
        int tasksPerTile = Sensitivity.BlocksPerTile(fft);
        team.For(fft.Tiles * tasksPerTile, (task, worker) =>
        {
            int first = task % tasksPerTile * Sensitivity.BlockLines, tileStart = task / tasksPerTile * fft.LinesPerTile;
            sensitivity?.Clear(task);
            for (int line = tileStart + first; line < tileStart + Math.Min(first + Sensitivity.BlockLines, fft.LinesPerTile); line++)
            {
                ComplexLanes* values = Open(spectrum, line, buffers[worker].Line, worker);
                Vector<float>* power = merged.Line(line, buffers[worker].Power);
                if (plain)
                {
                    Filter(line, values, power, worker);
                }
                else
                {
                    Solve(task, line, values, power, worker);
                }

                Close(spectrum, line, values, worker);
            }
        });
    }

    /// <summary>Writes 1 / (1/β + T L), and 0 at the mean, which the total variation does not see. Then frees the gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resolve(int line, ComplexLanes* values, ComplexLanes* prior, Vector<float>* power, int worker)
    {
        Vector<float>* resolvent = buffers[worker].Resolvent;
        Vector<float> across = laplacian.X(line) + laplacian.Middle(line), inverseBeta = new(1 / beta);
        float[] along = laplacian.AlongLine;
        for (int i = 0; i < along.Length; i++)
        {
            resolvent[i] = Vector<float>.One / Vector.MultiplyAddEstimate(power[i], across + new Vector<float>(along[i]), inverseBeta);
        }

        resolvent[0] &= Vector.GreaterThan<float>(across, default);
        gap?.Correct(values, prior, power, resolvent, across, beta, worker);
    }

    /// <summary>The whole step when there are only merged filters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(int line, ComplexLanes* values, Vector<float>* power, int worker)
    {
        Resolve(line, values, null, power, worker);
        Vector<float>* resolvent = buffers[worker].Resolvent;
        Vector<float> scale = new(inverseCount);
        for (int i = 0, count = fft.LineLength; i < count; i++)
        {
            values[i] = values[i] * (resolvent[i] * scale) * power[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(int task, int line, ComplexLanes* values, Vector<float>* power, int worker)
    {
        // The line y holds m at first, and the line of damping holds the resolvent. The damping is that at a β of at
        // most 1, about the total variation's own curvature, because it is to tell how the converged noise responds.
        Buffers work = buffers[worker];
        ComplexLanes* y = work.Solution;
        Vector<float>* total = work.Total, damping = work.Resolvent;
        Vector<float> across = laplacian.X(line) + laplacian.Middle(line), scale = new(inverseCount), softness = new(1 / Math.Min(beta, 1));
        float[] along = laplacian.AlongLine;
        new Span<ComplexLanes>(y, along.Length).Clear();
        new Span<Vector<float>>(power, along.Length).CopyTo(new Span<Vector<float>>(total, along.Length));
        for (int s = 0; s < splits.Length; s++)
        {
            ComplexLanes* c = Open(splits[s].Spectrum, line, work.SplitLine(s), worker), kernel = splits[s].Kernel.Response(line);
            Vector<float> inverseGamma = new(1 / splits[s].Penalty);
            for (int i = 0; i < along.Length; i++)
            {
                y[i] += c[i] *= kernel[i];
                values[i] -= c[i] * (across + new Vector<float>(along[i]));
                total[i] += kernel[i].Power * inverseGamma;
            }
        }

        Resolve(line, values, y, total, worker);
        for (int i = 0; i < along.Length; i++)
        {
            Vector<float> resolvent = damping[i] * scale, l = across + new Vector<float>(along[i]);
            ComplexLanes m = y[i];
            y[i] = values[i] * resolvent;
            values[i] = y[i] * total[i] + m * scale;
            damping[i] = l * scale / Vector.MultiplyAddEstimate(total[i], l, softness);
        }

        for (int s = 0; s < splits.Length; s++)
        {
            Correct(splits[s], line, fft.BlankLine(splits[s].Spectrum, line, work.SplitLine(s)), worker);
        }

        sensitivity?.Add(task, line, y, damping, worker);
        foreach (int filter in keepComponents ? merged.Members : [])
        {
            Vector<float>* share = merged.Share(filter, line, work.Power);
            ComplexLanes* component = fft.BlankLine(components[filter], line, work.Component);
            for (int i = 0; i < along.Length; i++)
            {
                component[i] = y[i] * share[i];
            }

            Close(components[filter], line, component, worker);
        }
    }

    /// <summary>Replaces ψ̂ĉ by δ̂, after making the split's component from it if that is wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correct(PriorSplit split, int line, ComplexLanes* values, int worker)
    {
        ComplexLanes* y = buffers[worker].Solution, kernel = split.Kernel.Response(line);
        Vector<float> inverseGamma = new(1 / split.Penalty), scale = new(inverseCount);
        if (keepComponents)
        {
            ComplexLanes* component = fft.BlankLine(components[split.Filter], line, buffers[worker].Component);
            for (int i = 0; i < fft.LineLength; i++)
            {
                component[i] = values[i] * scale + y[i] * (kernel[i].Power * inverseGamma);
            }

            Close(components[split.Filter], line, component, worker);
        }

        for (int i = 0, count = fft.LineLength; i < count; i++)
        {
            values[i] = y[i] * kernel[i].Conjugate * inverseGamma;
        }

        Close(split.Spectrum, line, values, worker);
    }

    private ComplexLanes* Open(Spectrum source, int line, ComplexLanes* buffer, int worker)
    {
        ComplexLanes* values = fft.OpenLine(source, line, buffer);
        fft.ForwardLine(values, worker);
        return values;
    }

    private void Close(Spectrum target, int line, ComplexLanes* values, int worker)
    {
        fft.InverseLine(values, worker);
        fft.CloseLine(target, line, values);
    }

    /// <summary>One worker's lines.</summary>
    private sealed class Buffers(RealFft fft, int splits, Arena arena)
    {
        private readonly ComplexLanes* splitLines = arena.Take<ComplexLanes>((long)splits * fft.LineBufferLength);

        public ComplexLanes* Line { get; } = arena.Take<ComplexLanes>(fft.LineBufferLength);

        public ComplexLanes* Component { get; } = arena.Take<ComplexLanes>(fft.LineBufferLength);

        public ComplexLanes* Solution { get; } = arena.Take<ComplexLanes>(fft.LineLength);

        public Vector<float>* Power { get; } = arena.Take<Vector<float>>(fft.LineLength);

        public Vector<float>* Total { get; } = arena.Take<Vector<float>>(fft.LineLength);

        public Vector<float>* Resolvent { get; } = arena.Take<Vector<float>>(fft.LineLength);

        public ComplexLanes* SplitLine(int split) => splitLines + (long)split * fft.LineBufferLength;
    }
}
