using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>
/// One iteration of the <see cref="ShadowSolver"/>. Each split is kept as one sum, the split variable plus its scaled dual, from which
/// a shrinkage gives both. Bands of rows update them and make the right-hand side; strips of columns then solve for the step in c.
/// </summary>
internal sealed unsafe class ShadowSweep
{
    private const int BandRows = 32;
    private const int StripColumns = 256;
    private const float Relaxation = 1.6f;

    // A stripe that starts outside the image costs this share of α.
    private const float Outside = 0.3f;

    // Keeps the recursion clear of subnormal numbers, which are slow on some processors.
    private const float Tiny = 1e-18f;

    private readonly Shape plane;
    private readonly float fade;
    private readonly float[] blur;
    private readonly double stiffness;
    private readonly int columns;
    private readonly RealGrid stripes, across, along, sources, right, above, below, scratch;

    public ShadowSweep(Shape plane, double fade, double width, int workers, Arena arena)
    {
        (this.plane, this.fade, columns) = (plane, (float)fade, Lanes.RoundUp(plane.Width, Lanes.Widest));
        double[] bell = [.. Enumerable.Range(0, (int)Math.Min(3 * width + 0.5, plane.Width) + 1).Select(x => x == 0 ? 1 : Math.Exp(-x * x / (2 * width * width)))];
        Peak = 1 / (2 * bell.Sum() - 1);
        blur = [.. bell.Select(value => (float)(value * Peak))];

        // The largest eigenvalue of the blur followed by the difference across, which the linearisation must not fall short of.
        stiffness = Enumerable.Range(1, 64).Select(i => Math.PI * i / 64 / Math.Max(1, width / 2))
            .Max(k => (2 - 2 * Math.Cos(k)) * Math.Pow(Peak * (2 * bell.Select((value, x) => value * Math.Cos(k * x)).Sum() - 1), 2));
        (stripes, across, along, sources, right) = (new(plane, arena), new(plane, arena), new(plane, arena), new(plane, arena), new(plane, arena));
        (above, below) = (new(plane with { Height = BandCount }, arena), new(plane with { Height = BandCount }, arena));
        scratch = new(new Shape(columns + 2 * Margin, 6, workers), arena);
    }

    /// <summary>The middle of the blur, whose sum is 1.</summary>
    public double Peak { get; }

    private int BandCount => (plane.Height + BandRows - 1) / BandRows;

    private int Margin => Lanes.RoundUp(blur.Length, Lanes.Widest);

    public void Reset(Team team) => Bands.ForRows(plane, team, row => Array.ForEach([stripes, across, along, sources], grid => grid.WholeRow(row).Clear()));

    /// <summary>Returns the norm of the step over that of the stripes. The duals are rescaled from the penalty <paramref name="before"/>.</summary>
    public double Iterate(RealGrid values, int z, ShadowWeights weights, double beta, double before, double ratio, Team team)
    {
        // The step solves (κ + ∇ᵀ∇ + μ DᵀD) δ = right down each column, all over β.
        double mu = ratio * stiffness, first = mu * (1 - fade * fade + 1e-4), off = -(1 + mu * fade);
        float[] pivots = new float[plane.Height];
        for (int y = 0; y < pivots.Length; y++)
        {
            double diagonal = stiffness + (y > 0 ? 1 + mu - off * off * pivots[y - 1] : first) + (y + 1 < pivots.Length ? 1 + mu * fade * fade : 0);
            pivots[y] = (float)(1 / diagonal);
        }

        team.For(BandCount, (band, worker) => Update(values, z, weights, band, worker, (float)(1 / beta), (float)(before / beta), (float)mu, (float)first));
        var norms = new (double Step, double Stripes)[(columns + StripColumns - 1) / StripColumns];
        team.ForApart(norms.Length, (strip, _) => norms[strip] = Step(strip * StripColumns, pivots, (float)off));
        return Math.Sqrt(norms.Sum(norm => norm.Step) / Math.Max(norms.Sum(norm => norm.Stripes), 1e-6 * plane.Count));
    }

    /// <summary>A row less its noise. It lasts until the worker asks for the same slot again.</summary>
    public Span<float> Cleaned(RealGrid values, int z, int y, int worker, int slot)
    {
        Clean(values.Row(z, y), y, worker, Scratch(worker, slot));
        return new(Scratch(worker, slot), plane.Width);
    }

    /// <summary>Adds |λ| in a row to sums.</summary>
    public void AddSources(int y, Span<float> sums)
    {
        for (int x = 0; y > 0 && x < columns; x += Lanes.Count)
        {
            (new Vector<float>(sums[x..]) + Vector.Abs(Vector.Load(stripes.Row(y) + x) - fade * Vector.Load(stripes.Row(y - 1) + x))).CopyTo(sums[x..]);
        }
    }

    public void WriteNoise(RealGrid values, int z, Team team) => team.For(plane.Height, (y, worker) => Blur(stripes.Row(y), values.Row(z, y), worker));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Clip(Vector<float> value, Vector<float> limit) => Vector.MinNative(Vector.MaxNative(value, -limit), limit);

    /// <summary>The share of a vector that lies within a radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Within(Vector<float> x, Vector<float> y, Vector<float> radius) =>
        radius / Vector.MaxNative(Vector.SquareRoot(x * x + y * y), radius);

    private float* Scratch(int worker, int slot) => scratch.Row(worker, slot) + Margin;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Blur(float* source, float* target, int worker)
    {
        float* padded = Scratch(worker, 5);
        new Span<float>(source, plane.Width).CopyTo(new(padded, plane.Width));
        for (int x = 0; x < columns; x += Lanes.Count)
        {
            Vector<float> sum = blur[0] * Vector.Load(padded + x);
            for (int k = 1; k < blur.Length; k++)
            {
                sum += blur[k] * (Vector.Load(padded + x - k) + Vector.Load(padded + x + k));
            }

            sum.Store(target + x);
        }

        new Span<float>(target + plane.Width, columns - plane.Width).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Clean(float* values, int y, int worker, float* cleaned)
    {
        Blur(stripes.Row(y), cleaned, worker);
        for (int x = 0; x < columns; x += Lanes.Count)
        {
            (Vector.Load(values + x) - Vector.Load(cleaned + x)).Store(cleaned + x);
        }

        cleaned[columns] = float.NaN;
    }

    /// <summary>What a band adds to the rows above and below it is kept aside for <see cref="Step"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(RealGrid values, int z, ShadowWeights weights, int band, int worker, float radius, float kept, float mu, float first)
    {
        (int top, int end) = (band * BandRows, Math.Min(plane.Height, (band + 1) * BandRows));
        float* here = Scratch(worker, 0), next = Scratch(worker, 1), pushed = Scratch(worker, 2), force = Scratch(worker, 3);
        new Span<float>(pushed, columns).Clear();
        above.WholeRow(band).Clear();
        Clean(values.Row(z, top), top, worker, here);
        for (int y = top; y < end; y++)
        {
            if (y + 1 < plane.Height)
            {
                Clean(values.Row(z, y + 1), y + 1, worker, next);
            }
            else
            {
                new Span<float>(next, columns).Fill(float.NaN);
            }

            Variation(here, next, y, weights.OfVariation(y), radius, kept, pushed, force);
            Blur(force, right.Row(y), worker);
            Sparsity(y, weights.OfSources(y), y > 0 ? radius / mu : Outside * radius / first, kept, y > 0 ? mu : first, y > top ? right.Row(y - 1) : above.Row(band));
            float* used = here;
            here = next;
            next = used;
        }

        Blur(pushed, below.Row(band), worker);
    }

    /// <summary>Updates total variation's split in a row, and gives its force on the noise. Differences to a NaN count as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Variation(float* here, float* next, int y, float* weights, float radius, float kept, float* pushed, float* force)
    {
        float* sumsX = across.Row(y), sumsY = along.Row(y);
        float earlier = 1 / kept;
        Vector<float> before = default, one = Vector<float>.One;
        for (int x = 0; x < columns; x += Lanes.Count)
        {
            Vector<float> value = Vector.Load(here + x), dx = Vector.Load(here + x + 1) - value, dy = Vector.Load(next + x) - value;
            Vector<float> hasX = Vector.Equals<float>(dx, dx), hasY = Vector.Equals<float>(dy, dy), limit = radius * Vector.Load(weights + x);
            Vector<float> sx = Vector.Load(sumsX + x), sy = Vector.Load(sumsY + x), dual = Within(sx, sy, limit * earlier);
            Vector<float> carried = kept * dual + (1 - Relaxation) * (one - dual);
            sx = (sx * carried + Relaxation * dx) & hasX;
            sy = (sy * carried + Relaxation * dy) & hasY;
            sx.Store(sumsX + x);
            sy.Store(sumsY + x);
            Vector<float> reflected = 2 * Within(sx, sy, limit) - one, px = (dx + sx * reflected) & hasX, py = (dy + sy * reflected) & hasY;
            (Lanes.OneBack(before, px) - px + Vector.Load(pushed + x) - py).Store(force + x);
            py.Store(pushed + x);
            before = px;
        }
    }

    /// <summary>Updates the split of λ in a row, and adds its force to this row and the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sparsity(int y, float* alphas, float scale, float kept, float mu, float* earlier)
    {
        float* here = stripes.Row(y), before = stripes.Row(Math.Max(0, y - 1)), sums = sources.Row(y), target = right.Row(y);
        float rho = y > 0 ? fade : 0;
        for (int x = 0; x < columns; x += Lanes.Count)
        {
            Vector<float> source = Vector.Load(here + x) - rho * Vector.Load(before + x), limit = scale * Vector.Load(alphas + x), sum = Vector.Load(sums + x);
            Vector<float> dual = Clip(sum, limit * (1 / kept));
            sum = kept * dual + (1 - Relaxation) * (sum - dual) + Relaxation * source;
            sum.Store(sums + x);
            Vector<float> force = mu * (source - sum + 2 * Clip(sum, limit));
            (Vector.Load(target + x) - force).Store(target + x);
            (Vector.Load(earlier + x) + rho * force).Store(earlier + x);
        }
    }

    /// <summary>Thomas's algorithm down a strip of columns. Returns the squared norms of the step and of the stripes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Step, double Stripes) Step(int left, float[] pivots, float off)
    {
        int count = Math.Min(StripColumns, columns - left);
        float* carried = stackalloc float[3 * StripColumns], steps = carried + StripColumns, sizes = steps + StripColumns;
        new Span<float>(carried, 3 * StripColumns).Clear();
        for (int y = 0; y < pivots.Length; y++)
        {
            (int band, int place) = Math.DivRem(y, BandRows);
            float* row = right.Row(y) + left;
            float* aside = place == 0 && band > 0 ? below.Row(band - 1) + left : place == BandRows - 1 && band + 1 < BandCount ? above.Row(band + 1) + left : null;
            for (int x = 0; x < count; x += Lanes.Count)
            {
                Vector<float> value = (Vector.Load(row + x) + (aside is null ? new(Tiny) : Vector.Load(aside + x)) - off * Vector.Load(carried + x)) * pivots[y];
                value.Store(row + x);
                value.Store(carried + x);
            }
        }

        new Span<float>(carried, count).Clear();
        for (int y = pivots.Length - 1; y >= 0; y--)
        {
            float* row = right.Row(y) + left, target = stripes.Row(y) + left;
            for (int x = 0; x < count; x += Lanes.Count)
            {
                Vector<float> step = Vector.Load(row + x) - off * pivots[y] * Vector.Load(carried + x), value = Vector.Load(target + x) + step;
                step.Store(carried + x);
                value.Store(target + x);
                (Vector.Load(steps + x) + step * step).Store(steps + x);
                (Vector.Load(sizes + x) + value * value).Store(sizes + x);
            }
        }

        (double Step, double Stripes) norms = default;
        for (int x = 0; x < count; x++)
        {
            norms = (norms.Step + steps[x], norms.Stripes + sizes[x]);
        }

        return norms;
    }
}
