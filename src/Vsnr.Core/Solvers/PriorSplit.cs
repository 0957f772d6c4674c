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
/// Between sweeps the spectrum goes from 2v - s to δ, and the state holds all of the new s but ρδ.
/// A kernel that is constant along x keeps λ constant along x, so its split has a grid of one column.
/// </summary>
internal sealed unsafe class PriorSplit
{
    private const double LongestReach = 120;

    private readonly RealFft fft;
    private readonly Spectrum spectrum;
    private readonly RealGrid state;
    private readonly RealGrid[] buffers;
    private readonly double* squares;

    // The pixels that each value of the state stands for.
    private readonly int copies;

    // At most 1. See NextPenalty.
    private readonly double softness;

    public PriorSplit(int filter, Prior prior, SampledSpectrum kernel, Pattern pattern, RealFft shared, int workers, Arena arena)
    {
        bool wholeLines = pattern.IsConstant(0);
        (Filter, Prior, Kernel, IsSparse) = (filter, prior, kernel, prior == Prior.L1 && !wholeLines);
        fft = wholeLines ? new RealFft(shared.Grid with { Width = 1 }, 1, workers, arena) : shared;
        double reach = Enumerable.Range(0, 3).Select(pattern.Reach).Where(double.IsFinite).DefaultIfEmpty().Max();
        softness = IsSparse ? Math.Pow(Math.Clamp(reach, 1, LongestReach), -0.22) : 1;
        copies = shared.Grid.Width / fft.Grid.Width;
        state = new(fft.Grid, arena);
        buffers = [.. Enumerable.Range(0, workers).Select(_ => new RealGrid(new Shape(fft.Grid.Width, fft.GroupRows), arena))];
        squares = arena.Take<double>(2 * fft.Grid.Rows);
        spectrum = fft.NewSpectrum(arena);
    }

    /// <summary>The filter's index.</summary>
    public int Filter { get; }

    public Prior Prior { get; }

    public SampledSpectrum Kernel { get; }

    /// <summary>
    /// Whether it has to find where along the stripes their few sources lie. Neighbouring sources make nearly the same
    /// noise, so they gather slowly, long after the picture has stopped changing.
    /// </summary>
    public bool IsSparse { get; }

    /// <summary>The kernel is 0 on all but this many of the solver's first lines.</summary>
    public int Lines => fft.Lines;

    /// <summary>γ.</summary>
    public float Penalty { get; private set; }

    /// <summary>Sweeps with the weight of <see cref="Weights"/>: one over the l1 norm's factor, or the bound on |λ|.</summary>
    public void Apply(Step step, int iteration, double weight, Team team)
    {
        float before = Penalty;
        Penalty = (float)NextPenalty(step, iteration);
        before = step.First ? Penalty : before;
        float limit = (float)Math.Min(Prior == Prior.L1 ? 1 / (weight * before) : weight, 1e30);
        team.ForApart(fft.GroupsIn(fft.Grid), (group, worker) =>
        {
            RealGrid buffer = buffers[worker];
            if (!step.First)
            {
                fft.InverseGroup(spectrum, fft.Grid, group, buffer.Row(0), worker);
            }

            for (int i = 0; i < fft.RowsIn(fft.Grid, group); i++)
            {
                long row = fft.FirstRow(fft.Grid, group) + i;
                if (step.First)
                {
                    buffer.WholeRow(i).Clear();
                    state.WholeRow(row).Clear();
                }

                // The room past the row stays 0, so that it adds nothing to the sums.
                buffer.WholeRow(i)[fft.Grid.Width..].Clear();
                UpdateRow(state.Row(row), buffer.Row(i), squares + 2 * row, step, limit, before / Penalty);
            }

            fft.ForwardGroup(buffer.Row(0), fft.Grid, spectrum, group, worker);
        });
    }

    /// <summary>Transforms a line of c = 2v - s, and writes m + ψ̂ĉ and T + |ψ̂|²/γ, which may be in place. The buffer holds the line until <see cref="Correct"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int line, ComplexLanes* buffer, ComplexLanes* m, Vector<float>* power, ComplexLanes* newM, Vector<float>* newPower, int worker)
    {
        ComplexLanes* c = fft.OpenLine(spectrum, fft.Grid, line, buffer), kernel = Kernel.Response(line);
        fft.ForwardLine(c, worker);
        Vector<float> inverseGamma = new(1 / Penalty);
        for (int i = 0, count = fft.LineLength; i < count; i++)
        {
            newM[i] = m[i] + c[i] * kernel[i];
            newPower[i] = Vector.MultiplyAddEstimate(kernel[i].Power, inverseGamma, power[i]);
        }
    }

    /// <summary>Writes a line of ψ̂ (ĉ + δ̂) times <paramref name="scale"/>, which y already has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteComponent(int line, ComplexLanes* buffer, ComplexLanes* y, float scale, ComplexLanes* component)
    {
        if (line >= Lines)
        {
            new Span<ComplexLanes>(component, fft.LineLength).Clear();
            return;
        }

        ComplexLanes* c = fft.BlankLine(spectrum, line, buffer), kernel = Kernel.Response(line);
        Vector<float> inverseGamma = new(1 / Penalty), factor = new(scale);
        for (int i = 0, count = fft.LineLength; i < count; i++)
        {
            component[i] = c[i] * kernel[i] * factor + y[i] * (kernel[i].Power * inverseGamma);
        }
    }

    /// <summary>Replaces a line of ĉ by δ̂ = conj(ψ̂) y / γ, and transforms it back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(int line, ComplexLanes* buffer, ComplexLanes* y, int worker)
    {
        if (line >= Lines)
        {
            return;
        }

        ComplexLanes* values = fft.BlankLine(spectrum, line, buffer), kernel = Kernel.Response(line);
        Vector<float> inverseGamma = new(1 / Penalty);
        for (int i = 0, count = fft.LineLength; i < count; i++)
        {
            values[i] = y[i] * kernel[i].Conjugate * inverseGamma;
        }

        fft.InverseLine(values, worker);
        fft.CloseLine(spectrum, fft.Grid, line, values);
    }

    /// <summary>
    /// γ heads for the size of the dual variable over that of λ, by steps that shrink so that ADMM converges. Sparse sources
    /// still grow as they gather, and are all 0 at first, so their γ aims lower and is slow to rise, the more so the more their kernels overlap.
    /// </summary>
    private double NextPenalty(Step step, int iteration)
    {
        double usual = Math.Max(Kernel.MaxPowerLaplacian, 1e-12);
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

        double fall = 10 / (iteration + 20.0), rise = Math.Pow(softness, 3) * fall;
        double wanted = primal + dual == 0 ? 1 : softness * Math.Sqrt(dual / primal);
        return Math.Clamp(Penalty * Math.Clamp(wanted, 1 / (1 + fall), 1 + rise), 1e-4 * usual, 100 * usual);
    }

    /// <summary>Also writes the sums of the squares of v and of the dual variable, from folds that are 16 wide on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateRow(float* partial, float* values, double* sums, Step step, float limit, float dualScale)
    {
        Vector<float> high = new(limit), low = -high, oldRho = new(step.OldRho), rescale = new(dualScale), relax = new(1 - step.Rho);
        Vector<float> scale = new(copies);
        bool shrinks = Prior == Prior.L1;
        float* folds = stackalloc float[2 * Lanes.Widest];
        new Span<float>(folds, 2 * Lanes.Widest).Clear();
        for (int x = 0, width = fft.Grid.Width; x < width; x += Lanes.Count)
        {
            Vector<float> s = Vector.MultiplyAddEstimate(oldRho, Vector.Load(values + x), Vector.Load(partial + x));
            Vector<float> clamped = Vector.MinNative(Vector.MaxNative(s, low), high), rest = s - clamped;
            Vector<float> v = shrinks ? rest : clamped, dual = (shrinks ? clamped : rest) * rescale;
            Vector.MultiplyAddEstimate(relax, dual, v).Store(partial + x);
            ((v - dual) * scale).Store(values + x);
            float* fold = folds + (x & (Lanes.Widest - 1));
            Vector.MultiplyAddEstimate(v, v, Vector.Load(fold)).Store(fold);
            Vector.MultiplyAddEstimate(dual, dual, Vector.Load(fold + Lanes.Widest)).Store(fold + Lanes.Widest);
        }

        sums[0] = Sums.Of(new Span<float>(folds, Lanes.Widest));
        sums[1] = Sums.Of(new Span<float>(folds + Lanes.Widest, Lanes.Widest));
    }
}
