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
/// the relaxed noise c, and c_i = 2v - s for each <see cref="PriorSplit"/>,
/// <code>
/// m = Σ ψ̂_i ĉ_i - ĉ,   T = S + Σ |ψ̂_i|²/γ_i,   y = (r̂ - L m) / (1/β + T L)
/// b̂ = ĉ + m + T y,     δ̂_i = conj(ψ̂_i) y / γ_i,   ĉ = ĉ + ρ (b̂ - ĉ)
/// </code>
/// A merged filter's component is its share of S times y, and a split filter's is ψ̂_i (ĉ_i + δ̂_i).
/// </summary>
internal sealed unsafe class SpectralStep
{
    private readonly Shape image;
    private readonly RealFft fft;
    private readonly Spectrum spectrum;
    private readonly Laplacian laplacian;
    private readonly GapCorrection? gap;
    private readonly PaddingCorrection[] paddings;
    private readonly MergedPower merged;
    private readonly PriorSplit[] splits;
    private readonly Spectrum[] components;
    private readonly Sensitivity? sensitivity;
    private readonly Buffers[] buffers;
    private readonly float inverseCount;
    private readonly int splitLines;

    // -ĉ, which is all of m when there are only merged filters.
    private readonly LiveLines<ComplexLanes> relaxed;
    private Step step;
    private bool keepComponents;
    private bool isFinal;

    public SpectralStep(
        Shape image, RealFft fft, Spectrum spectrum, Laplacian laplacian, GapCorrection? gap, PaddingCorrection[] paddings, MergedPower merged,
        PriorSplit[] splits, Spectrum[] components, Sensitivity? sensitivity, int workers, Arena arena)
    {
        this.image = image;
        this.fft = fft;
        this.spectrum = spectrum;
        this.laplacian = laplacian;
        this.gap = gap;
        this.paddings = paddings;
        this.merged = merged;
        this.splits = splits;
        this.components = components;
        this.sensitivity = sensitivity;
        inverseCount = (float)(1.0 / fft.Grid.Count);
        splitLines = splits.Select(split => split.Lines).DefaultIfEmpty().Max();
        relaxed = new(fft, arena);
        buffers = [.. Enumerable.Range(0, workers).Select(_ => new Buffers(fft, splits.Length, arena))];
    }

    /// <summary>-ρ. With ρ = 1, c is b.</summary>
    private Vector<float> Back => new(isFinal ? -1 : -step.Rho);

    /// <summary>Takes the lines on which any filter has power.</summary>
    public void Prepare(Predicate<int> hasPower) => relaxed.Keep(hasPower);

    /// <summary>Turns the right-hand side into c, or into b if it is the final step, and fills the components' spectra too if asked.</summary>
    public void Apply(Step parameters, bool withComponents, bool final, Team team)
    {
        (step, keepComponents, isFinal) = (parameters, withComponents && components.Length > 0, final);
        if (step.CorrectsPadding)
        {
            Array.ForEach(paddings, padding => padding.Begin(team));
            team.ForApart(fft.Lines, SamplePadding);
            Array.ForEach(paddings, padding => padding.Solve(team));
        }

        int tasksPerTile = Sensitivity.BlocksPerTile(fft);
        team.ForApart(fft.Tiles * tasksPerTile, (task, worker) =>
        {
            int first = task % tasksPerTile * Sensitivity.BlockLines, tileStart = task / tasksPerTile * fft.LinesPerTile;
            sensitivity?.Clear(task);
            for (int line = tileStart + first; line < tileStart + Math.Min(first + Sensitivity.BlockLines, fft.LinesPerTile); line++)
            {
                Apply(task, line, worker);
            }
        });
    }

    /// <summary>Leaves the line transformed, which in 2D is in place.</summary>
    private void SamplePadding(int line, int worker)
    {
        if (relaxed[line] is not null)
        {
            ComplexLanes* values = Open(spectrum, image, line, null, worker);
            Vector<float>* power = merged.Line(line, buffers[worker].Power);
            foreach (PaddingCorrection padding in paddings)
            {
                padding.Sample(line, values, relaxed[line], power, step.Beta);
            }
        }
    }

    private void Apply(int task, int line, int worker)
    {
        ComplexLanes* state = relaxed[line];
        if (state is null)
        {
            Erase(spectrum, line, worker);
            foreach (Spectrum component in keepComponents ? components : [])
            {
                Erase(component, line, worker);
            }

            return;
        }

        if (step.First)
        {
            new Span<ComplexLanes>(state, fft.LineLength).Clear();
        }

        ComplexLanes* values = step.CorrectsPadding ? fft.BlankLine(spectrum, line, null)
            : Open(spectrum, image, line, buffers[worker].Line, worker);
        foreach (PaddingCorrection padding in step.CorrectsPadding ? paddings : [])
        {
            padding.AddSource(line, values);
        }

        Vector<float>* power = merged.Line(line, buffers[worker].Power);
        if (line >= splitLines && sensitivity is null && !keepComponents)
        {
            Filter(line, values, state, power, worker);
        }
        else
        {
            Solve(task, line, values, state, power, worker);
        }

        Close(spectrum, image, line, values, worker);
    }

    /// <summary>Takes L m from r̂, and writes 1 / (1/β + T L), or 0 at the mean, which the total variation does not see. Then corrects the gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resolve(int line, ComplexLanes* values, ComplexLanes* prior, Vector<float>* power, int worker)
    {
        Vector<float>* resolvent = buffers[worker].Resolvent;
        Vector<float> across = laplacian.X(line) + laplacian.Middle(line), inverseBeta = new(1 / step.Beta);
        float[] along = laplacian.AlongLine;
        for (int i = 0; i < along.Length; i++)
        {
            Vector<float> l = across + new Vector<float>(along[i]);
            values[i] = values[i].PlusScaled(-l, prior[i]);
            resolvent[i] = Vector<float>.One / Vector.MultiplyAddEstimate(power[i], l, inverseBeta);
        }

        resolvent[0] &= Vector.GreaterThan<float>(across, default);

        // The coarse grid takes in the gap too.
        if (!step.CorrectsPadding)
        {
            gap?.Correct(values, prior, power, resolvent, across, step.Beta, worker);
        }
    }

    /// <summary>The whole step on a line that has only merged filters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(int line, ComplexLanes* values, ComplexLanes* state, Vector<float>* power, int worker)
    {
        Resolve(line, values, state, power, worker);
        Vector<float>* resolvent = buffers[worker].Resolvent;
        Vector<float> back = Back, scale = new(-inverseCount);
        for (int i = 0, count = fft.LineLength; i < count; i++)
        {
            ComplexLanes m = state[i];
            values[i] = (state[i] = m.PlusScaled(back, m.PlusScaled(power[i], values[i] * resolvent[i]))) * scale;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(int task, int line, ComplexLanes* values, ComplexLanes* state, Vector<float>* power, int worker)
    {
        // The line y holds m at first.
        Buffers work = buffers[worker];
        ComplexLanes* y = work.Solution;
        ComplexLanes* prior = state;
        Vector<float>* total = power, resolvent = work.Resolvent;
        int count = fft.LineLength;
        for (int s = 0; s < splits.Length; s++)
        {
            if (line < splits[s].Lines)
            {
                splits[s].Add(line, work.SplitLine(s), prior, total, y, work.Total, worker);
                prior = y;
                total = work.Total;
            }
        }

        Resolve(line, values, prior, total, worker);
        Vector<float> back = Back, scale = new(inverseCount);
        for (int i = 0; i < count; i++)
        {
            ComplexLanes solution = values[i] * resolvent[i];
            values[i] = (state[i] = state[i].PlusScaled(back, prior[i].PlusScaled(total[i], solution))) * -scale;
            y[i] = solution * scale;
        }

        for (int s = 0; s < splits.Length; s++)
        {
            if (keepComponents)
            {
                Spectrum target = components[splits[s].Filter];
                ComplexLanes* component = fft.BlankLine(target, line, work.Component);
                splits[s].WriteComponent(line, work.SplitLine(s), y, inverseCount, component);
                Close(target, image, line, component, worker);
            }

            splits[s].Correct(line, work.SplitLine(s), y, worker);
        }

        if (sensitivity is not null)
        {
            Damp(line, total, resolvent);
            sensitivity.Add(task, line, y, resolvent, worker);
        }

        foreach (int filter in keepComponents ? merged.Members : [])
        {
            Vector<float>* share = merged.Share(filter, line, work.Power);
            ComplexLanes* component = fft.BlankLine(components[filter], line, work.Component);
            for (int i = 0; i < count; i++)
            {
                component[i] = y[i] * share[i];
            }

            Close(components[filter], image, line, component, worker);
        }
    }

    /// <summary>The damping at a β of at most 1, about the total variation's own curvature, because it is to tell how the converged noise responds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Damp(int line, Vector<float>* total, Vector<float>* damping)
    {
        Vector<float> across = laplacian.X(line) + laplacian.Middle(line), scale = new(inverseCount), softness = new(1 / Math.Min(step.Beta, 1));
        float[] along = laplacian.AlongLine;
        for (int i = 0; i < along.Length; i++)
        {
            Vector<float> l = across + new Vector<float>(along[i]);
            damping[i] = l * scale / Vector.MultiplyAddEstimate(total[i], l, softness);
        }
    }

    private ComplexLanes* Open(Spectrum source, Shape corner, int line, ComplexLanes* buffer, int worker)
    {
        ComplexLanes* values = fft.OpenLine(source, corner, line, buffer);
        fft.ForwardLine(values, worker);
        return values;
    }

    private void Close(Spectrum target, Shape corner, int line, ComplexLanes* values, int worker)
    {
        fft.InverseLine(values, worker);
        fft.CloseLine(target, corner, line, values);
    }

    private void Erase(Spectrum target, int line, int worker)
    {
        ComplexLanes* values = fft.BlankLine(target, line, buffers[worker].Line);
        new Span<ComplexLanes>(values, fft.LineLength).Clear();
        fft.CloseLine(target, image, line, values);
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
