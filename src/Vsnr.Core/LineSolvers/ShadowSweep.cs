using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>Total variation's penalty β in the iteration before, in this one and in the next. The duals are rescaled from each to the following.</summary>
internal readonly record struct Penalties(double Before, double Now, double Next);

/// <summary>
/// One iteration of the <see cref="ShadowSolver"/>. Each split is kept as one sum, the split variable plus its scaled dual, from which
/// a shrinkage gives both. Bands of rows update them and make the right-hand side; strips of columns then solve for the step in c.
/// </summary>
internal sealed unsafe class ShadowSweep(ShadowState state, ShadowWeights weights, int workers, Arena arena)
{
    private const int BandRows = 32;
    private const float Relaxation = 1.6f;

    // The step's size is measured on every so many rows, where pixels count.
    private const int MeasuredRows = 4;

    // Keeps the recursion clear of subnormal numbers, which are slow on some processors.
    private const float Tiny = 1e-18f;

    private readonly RealGrid above = new(state.Grid with { Height = BandsIn(state.Grid.Height) }, arena);
    private readonly RealGrid below = new(state.Grid with { Height = BandsIn(state.Grid.Height) }, arena);
    private readonly RealGrid scratch = new(new Shape(state.Columns + 2 * state.Blur.Margin, 4, workers), arena);

    // For each column: the squared norms of the step and of the stripes, the step in the row below, and a tiny number.
    private readonly RealGrid columns = new(state.Plane with { Height = 4 }, arena);

    /// <summary>Returns the norm of the step over that of the stripes.</summary>
    public double Iterate(Penalties beta, Team team)
    {
        // The step solves (κ + ∇ᵀ∇ + μ DᵀD) δ = right down each column, all over β. κ must not fall short of what the linearisation leaves out.
        ShadowLevel level = state.Level;
        double along = level.Slope * level.Slope, off = -(along + level.Mu * level.Fade);
        float[] pivots = new float[level.Height];
        for (int y = 0; y < pivots.Length; y++)
        {
            double diagonal = state.Blur.Stiffness + level.MuAt(y) + (y > 0 ? along - off * off * pivots[y - 1] : 0)
                + (y + 1 < pivots.Length ? along + level.Mu * level.Fade * level.Fade : 0);
            pivots[y] = (float)(1 / diagonal);
        }

        team.ForApart(BandsIn(level.Height), (band, worker) => Update(band, worker, beta));

        // Wide strips stream best from memory. Every column has its own sums, so their width changes no result.
        int wide = Lanes.RoundUp((state.Columns + team.Size - 1) / team.Size, Lanes.Widest), strips = (state.Columns + wide - 1) / wide;
        team.For(strips, (strip, _) => Step(strip * wide, Math.Min(wide, state.Columns - strip * wide), pivots, (float)off));
        double Norm(int row) => Sums.Of(columns.Values(0, row));
        return Math.Sqrt(Norm(0) / Math.Max(Norm(1), 1e-6 * state.Plane.Width * level.Height / MeasuredRows));
    }

    /// <summary>
    /// Sets total variation's split to the gradient wherever the two are further apart than a limit. Over-relaxation answers a gap between the
    /// two with a swing of its size, and that of a hot pixel would outlast the iterations.
    /// </summary>
    public void Anchor(float limit, Team team) => team.ForApart(BandsIn(state.Level.Height), (band, worker) =>
    {
        (int top, int height) = (band * BandRows, state.Level.Height);
        Extent filled = state.Filled(top, top + BandRows);
        Clean(top, Scratch(worker, top % 2), filled);
        for (int y = top; y < Math.Min(height, top + BandRows); y++)
        {
            float* here = Scratch(worker, y % 2), next = Scratch(worker, (y + 1) % 2), sumsX = state.Across.Row(y), sumsY = state.Along.Row(y);
            Clean(Math.Min(y + 1, height - 1), next, filled);
            for (int x = filled.Left; x < filled.Right; x += Lanes.Count)
            {
                Vector<float> value = Vector.Load(here + x), dx = Vector.Load(here + x + 1) - value, dy = (Vector.Load(next + x) - value) * state.Level.Slope;
                Vector<float> wantedX = (dx & Vector.Equals<float>(dx, dx)) * (1 - Relaxation), wantedY = (dy & Vector.Equals<float>(dy, dy)) * (1 - Relaxation);
                Vector<float> sx = Vector.Load(sumsX + x), sy = Vector.Load(sumsY + x), far = Vector.GreaterThan<float>(Vector.Abs(sx - wantedX) + Vector.Abs(sy - wantedY), new(limit));
                Vector.ConditionalSelect(far, wantedX, sx).Store(sumsX + x);
                Vector.ConditionalSelect(far, wantedY, sy).Store(sumsY + x);
            }
        }
    });

    private static int BandsIn(int height) => (height + BandRows - 1) / BandRows;

    private float* Scratch(int worker, int slot) => scratch.Row(worker, slot) + state.Blur.Margin;

    private void Clean(int y, float* cleaned, Extent filled)
    {
        state.Blur.Add(state.Signal(y), -1, state.Stripes(y), cleaned, filled);
        cleaned[filled.Right] = float.NaN;
    }

    /// <summary>Takes a force on the noise to one on c.</summary>
    private void Push(float* force, float* target, Extent filled)
    {
        state.Blur.Add(state.Zeros, 1, force, target, filled);
        Span<float> row = new(target, state.Columns);
        row[..filled.Left].Clear();
        row[Math.Min(filled.Right, state.Plane.Width)..].Clear();
    }

    /// <summary>What a band adds to the rows above and below it is kept aside for <see cref="Step"/>.</summary>
    private void Update(int band, int worker, Penalties beta)
    {
        (int top, int height) = (band * BandRows, state.Level.Height);
        float* here = Scratch(worker, 0), next = Scratch(worker, 1), pushed = Scratch(worker, 2), force = Scratch(worker, 3);
        Extent filled = state.Filled(top, top + BandRows);
        new Span<float>(pushed, state.Columns).Clear();
        new Span<float>(force, state.Columns).Clear();
        above.WholeRow(band).Clear();
        Clean(top, here, filled);
        for (int y = top; y < Math.Min(height, top + BandRows); y++)
        {
            if (y + 1 < height)
            {
                Clean(y + 1, next, filled);
            }
            else
            {
                new Span<float>(next, state.Columns).Fill(float.NaN);
            }

            Variation(here, next, y, beta, pushed, force, filled);
            Push(force, state.Right.Row(y), filled);
            Sparsity(y, beta, y > top ? state.Right.Row(y - 1) : above.Row(band));
            float* used = here;
            here = next;
            next = used;
        }

        Push(pushed, below.Row(band), filled);
    }

    /// <summary>Updates total variation's split in a row, and gives its force on the noise. Differences to a NaN count as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Variation(float* here, float* next, int y, Penalties beta, float* pushed, float* force, Extent filled)
    {
        float* sumsX = state.Across.Row(y), sumsY = state.Along.Row(y), edges = weights.OfVariation(y * state.Level.Pool + state.Level.Pool / 2);
        Vector<float> radius = new((float)(1 / beta.Now)), kept = new((float)(beta.Now / beta.Next) + Relaxation - 1), slope = new(state.Level.Slope), before = default;
        for (nint x = filled.Left, end = filled.Right; x < end; x += Lanes.Count)
        {
            Vector<float> value = Vector.Load(here + x), dx = Vector.Load(here + x + 1) - value, dy = (Vector.Load(next + x) - value) * slope, limit = radius * Vector.Load(edges + x);
            (dx, dy) = (dx & Vector.Equals<float>(dx, dx), dy & Vector.Equals<float>(dy, dy));
            Vector<float> sx = Vector.MultiplyAddEstimate(new(Relaxation), dx, Vector.Load(sumsX + x)), sy = Vector.MultiplyAddEstimate(new(Relaxation), dy, Vector.Load(sumsY + x));
            Vector<float> dual = limit / Vector.MaxNative(Vector.SquareRoot(Vector.MultiplyAddEstimate(sx, sx, sy * sy)), limit);
            Vector<float> carried = Vector.MultiplyAddEstimate(kept, dual, new(1 - Relaxation)), reflected = Vector.MultiplyAddEstimate(new(2), dual, new(-1));
            (sx * carried).Store(sumsX + x);
            (sy * carried).Store(sumsY + x);
            Vector<float> px = Vector.MultiplyAddEstimate(sx, reflected, dx), py = Vector.MultiplyAddEstimate(sy, reflected, dy) * slope;
            (Lanes.OneBack(before, px) - px + Vector.Load(pushed + x) - py).Store(force + x);
            py.Store(pushed + x);
            before = px;
        }
    }

    /// <summary>Updates the split of λ in a row, and adds its force to this row and the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Sparsity(int y, Penalties beta, float* earlier)
    {
        ShadowLevel level = state.Level;
        float* here = state.Stripes(y), before = state.Stripes(Math.Max(0, y - 1)), sums = state.Sources.Row(y), target = state.Right.Row(y), alphas = weights.OfSources(y * level.Pool);
        Vector<float> fade = new(-level.FadeAt(y)), bound = new((float)(level.BoundAt(y) / beta.Now)), boundBefore = new((float)(level.BoundAt(y) / beta.Before));
        Vector<float> kept = new((float)(beta.Before / beta.Now) + Relaxation - 1), own = new(-level.MuAt(y)), passed = new(level.MuAt(y) * level.FadeAt(y));
        for (nint x = 0, end = state.Columns; x < end; x += Lanes.Count)
        {
            Vector<float> source = Vector.MultiplyAddEstimate(fade, Vector.Load(before + x), Vector.Load(here + x)), alpha = Vector.Load(alphas + x), sum = Vector.Load(sums + x);
            Vector<float> limit = boundBefore * alpha, dual = Vector.MinNative(Vector.MaxNative(sum, -limit), limit);
            sum = Vector.MultiplyAddEstimate(kept, dual, Vector.MultiplyAddEstimate(new(1 - Relaxation), sum, Relaxation * source));
            sum.Store(sums + x);
            limit = bound * alpha;
            Vector<float> force = Vector.MultiplyAddEstimate(new(2), Vector.MinNative(Vector.MaxNative(sum, -limit), limit), source - sum);
            Vector.MultiplyAddEstimate(own, force, Vector.Load(target + x)).Store(target + x);
            Vector.MultiplyAddEstimate(passed, force, Vector.Load(earlier + x)).Store(earlier + x);
        }
    }

    /// <summary>Thomas's algorithm down a strip of columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int left, int count, float[] pivots, float off)
    {
        float* steps = columns.Row(0) + left, sizes = columns.Row(1) + left, carried = columns.Row(2) + left, tiny = columns.Row(3) + left;
        for (int row = 0; row < columns.Shape.Height; row++)
        {
            columns.WholeRow(row).Slice(left, count).Fill(row < 3 ? 0 : Tiny);
        }

        for (int y = 0; y < pivots.Length; y++)
        {
            (int band, int place) = Math.DivRem(y, BandRows);
            float* row = state.Right.Row(y) + left, last = y > 0 ? state.Right.Row(y - 1) + left : carried;
            float* aside = place == 0 && band > 0 ? below.Row(band - 1) + left : place == BandRows - 1 && y + 1 < pivots.Length ? above.Row(band + 1) + left : tiny;
            Vector<float> pivot = new(pivots[y]), coupling = new(-off);
            for (nint x = 0; x < count; x += Lanes.Count)
            {
                (Vector.MultiplyAddEstimate(coupling, Vector.Load(last + x), Vector.Load(row + x) + Vector.Load(aside + x)) * pivot).Store(row + x);
            }
        }

        for (int y = pivots.Length - 1; y >= 0; y--)
        {
            float* row = state.Right.Row(y) + left, target = state.Stripes(y) + left, signal = state.Signal(y) + left;
            Vector<float> coupling = new(-off * pivots[y]);
            for (nint x = 0; x < count; x += Lanes.Count)
            {
                Vector<float> step = Vector.MultiplyAddEstimate(coupling, Vector.Load(carried + x), Vector.Load(row + x));
                step.Store(carried + x);
                (Vector.Load(target + x) + step).Store(target + x);
            }

            for (nint x = 0; y % MeasuredRows == 0 && x < count; x += Lanes.Count)
            {
                Vector<float> missing = Vector.IsNaN(Vector.Load(signal + x)), step = Vector.AndNot(Vector.Load(carried + x), missing), value = Vector.AndNot(Vector.Load(target + x), missing);
                (Vector.Load(steps + x) + step * step).Store(steps + x);
                (Vector.Load(sizes + x) + value * value).Store(sizes + x);
            }
        }
    }
}
