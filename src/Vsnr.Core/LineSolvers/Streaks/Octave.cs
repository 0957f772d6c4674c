using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Simd;
using static Vsnr.LineSolvers.RowFilters;

namespace Vsnr.LineSolvers;

/// <summary>
/// The stripes c of one octave of width, in a band d of a Laplacian pyramid across the rays. Along each ray it minimises
/// Σ w (d - c)² + (c(y) - ρ c(y - 1))² / ((1 - ρ²) v), by a Kalman filter and smoother (Rauch, Tung and Striebel, 1965).
/// The weight w falls where the specimen is busy, and the variance v comes from <see cref="StreakPower"/>.
/// </summary>
internal sealed unsafe class Octave(Octave.Sizes sizes, Arena arena)
{
    // The most rays that one task smooths. Wide strips suit the processor's prefetching.
    private const int Strip = 2048;

    // What the slopes of the coarser octaves, across the rays and along them, add to the specimen's variance. An edge is in all octaves.
    private const double SlopeAcross = 4.5, SlopeAlong = 0.22;

    // What the stripes found so far, in this octave and the next finer one, add to the variance: a wide shadow has edges.
    private const float Own = 0.27f, Finer = 0.3f;

    private readonly StreakPower power = new(sizes, arena);

    public Sizes Size => sizes;

    /// <summary>In turn the pyramid's level, its band, and the sum of the stripes of this and all wider octaves.</summary>
    public PaddedGrid Band { get; } = new(sizes.Width, sizes.Height, arena);

    /// <summary>How much each cell counts, from 0 to 1.</summary>
    public PaddedGrid Light { get; } = new(sizes.Width, sizes.Height, arena);

    private PaddedGrid Stripes { get; } = new(sizes.Width, sizes.Height, arena);

    /// <summary>Forgets the last plane, and takes the light from the next finer octave, if there is one.</summary>
    public void Reset(Octave? finer, StreakRoom room, Team team) => room.ForRows(sizes.Height, team, (y, spare) =>
    {
        new Span<float>(Stripes[y], sizes.Width).Clear();
        new Span<float>(Band[y], sizes.Width).Clear();
        finer?.Shrink(finer.Light, y, Light[y], spare[0]);
    });

    /// <summary>Splits the level of the residual's pyramid that <see cref="Band"/> holds into its band and the next level, and finds the stripes anew.</summary>
    public void Solve(Octave? finer, Octave? wider, double level, StreakRoom room, Team team)
    {
        PaddedGrid smooth = room.Smooth.Part(sizes.Width, sizes.Height), weights = room.Weights.Part(sizes.Width, sizes.Height);
        room.ForRows(sizes.Next.Height, team, (y, spare) => Split(y, smooth, wider, spare));
        room.ForRows(sizes.Height, team, (y, spare) => SpecimenVariance(y, smooth, weights[y], spare[0]));
        float floor = StreakRoom.Median(weights, Light) / 2 + 1e-8f;
        room.ForRows(sizes.Height, team, (y, _) => Weigh(y, floor, weights[y]));
        power.Measure(Band, weights, level, room, team);
        room.ForRows(sizes.Height, team, (y, spare) => StripeVariance(y, finer, (float)level, smooth[y], spare));
        int rays = Math.Min(Strip, Lanes.RoundUp(sizes.Width / team.Size + 1, Lanes.Widest));
        team.For((sizes.Width + rays - 1) / rays, (strip, _) => SmoothRays(strip * rays, Math.Min(rays, sizes.Width - strip * rays), weights, smooth));
    }

    /// <summary>Puts the sum of its stripes and those of all wider octaves into <see cref="Band"/>.</summary>
    public void Gather(Octave? wider, StreakRoom room, Team team) => room.ForRows(sizes.Height, team, (y, spare) =>
    {
        if (wider is null)
        {
            new Span<float>(Stripes[y], sizes.Width).CopyTo(new Span<float>(Band[y], sizes.Width));
            return;
        }

        Between(wider.Band, sizes.RowsInNext, y, spare[0]);
        if (!sizes.IsFinest)
        {
            Widen(spare[0], spare[1], sizes.Width);
        }

        Mix(1, Stripes[y], 1, spare[sizes.IsFinest ? 0 : 1], Band[y], sizes.Width);
    });

    /// <summary>Writes a row of the next octave's size, as the means of this one's cells.</summary>
    private void Shrink(PaddedGrid source, int y, float* target, float* spare)
    {
        Mix(0.5f, source[y * sizes.RowsInNext], 0.5f, source[(y + 1) * sizes.RowsInNext - 1], sizes.IsFinest ? target : spare, sizes.Width);
        if (!sizes.IsFinest)
        {
            Halve(spare, target, sizes.Width);
        }
    }

    /// <summary>Does the rows that make up one row of the next level.</summary>
    private void Split(int next, PaddedGrid smooth, Octave? wider, PaddedGrid spare)
    {
        int first = next * sizes.RowsInNext, count = Math.Min(sizes.RowsInNext, sizes.Height - first);
        for (int i = 0, y = first; i < count; i++, y++)
        {
            Blur(Band[y], sizes.IsFinest ? smooth[y] : spare[i], sizes.Width);
            if (!sizes.IsFinest)
            {
                Halve(spare[i], spare[i], sizes.Width);
                Widen(spare[i], smooth[y], sizes.Width);
            }

            Extend(smooth[y], sizes.Width);
            Mix(1, Band[y], -1, smooth[y], Band[y], sizes.Width);
        }

        if (wider is not null)
        {
            Mix(0.5f, sizes.IsFinest ? smooth[first] : spare[0], 0.5f, sizes.IsFinest ? smooth[first] : spare[count - 1], wider.Band[next], wider.Band.Width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SpecimenVariance(int y, PaddedGrid smooth, float* variance, float* spare)
    {
        float across = (float)(SlopeAcross * Math.Pow(sizes.Deviation / sizes.ColumnPixels / 2, 2)), along = (float)(SlopeAlong * Math.Pow(sizes.Deviation / sizes.RowPixels / 2, 2));
        float* rest = Band[y], here = smooth[y], above = smooth[y - 1], below = smooth[y + 1];
        for (nint x = 0, width = sizes.Width; x < width; x += Lanes.Count)
        {
            Vector<float> value = Vector.Load(rest + x), sideways = Vector.Load(here + x + 1) - Vector.Load(here + x - 1), down = Vector.Load(below + x) - Vector.Load(above + x);
            (value * value + across * sideways * sideways + along * down * down).Store(variance + x);
        }

        BlurTwice(variance, spare, sizes.Width);
    }

    /// <summary>Turns the specimen's variance into weights, and gives the band back the stripes that were taken from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int y, float floor, float* weights)
    {
        float* light = Light[y];
        for (nint x = 0, width = sizes.Width; x < width; x += Lanes.Count)
        {
            (floor * Vector.Load(light + x) / (Vector.Load(weights + x) + new Vector<float>(floor))).Store(weights + x);
        }

        Mix(1, Band[y], 1, Stripes[y], Band[y], sizes.Width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StripeVariance(int y, Octave? finer, float level, float* variance, PaddedGrid spare)
    {
        float* own = Stripes[y], edges = spare[0], measured = spare[1], precision = spare[2];
        finer?.SquaresOfStripes(y, edges, spare[1]);
        edges = finer is null ? own : edges;

        // Wide stripes are short for their width, so less of their power lies in a window's steady part.
        float wide = (float)Math.Pow(sizes.Deviation / 4, 0.2), borrowed = finer is null ? 0 : Finer * wide * wide * wide;
        for (nint x = 0, width = sizes.Width; x < width; x += Lanes.Count)
        {
            (Own * Vector.Load(own + x) * Vector.Load(own + x) + borrowed * Vector.Load(edges + x)).Store(variance + x);
        }

        BlurTwice(variance, spare[0], sizes.Width);
        power.Read(y, measured, precision);
        for (nint x = 0, width = sizes.Width; x < width; x += Lanes.Count)
        {
            Vector<float> sum = 1.2f * wide * Vector.Load(measured + x) + Vector.Load(variance + x) * Vector.Load(precision + x);
            Vector.ClampNative(level * sum, new(1e-9f), new(1e6f)).Store(variance + x);
        }
    }

    /// <summary>Writes a row of the next octave's size, as the means of the squares of this one's stripes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SquaresOfStripes(int y, float* target, float* spare)
    {
        float* upper = Stripes[y * sizes.RowsInNext], lower = Stripes[(y + 1) * sizes.RowsInNext - 1], squares = sizes.IsFinest ? target : spare;
        for (nint x = 0, width = sizes.Width; x < width; x += Lanes.Count)
        {
            (0.5f * (Vector.Load(upper + x) * Vector.Load(upper + x) + Vector.Load(lower + x) * Vector.Load(lower + x))).Store(squares + x);
        }

        if (!sizes.IsFinest)
        {
            Halve(spare, target, sizes.Width);
        }
    }

    /// <summary>Filters a strip of rays downwards and smooths it upwards. The variances make way for the smoother's gains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SmoothRays(int left, int count, PaddedGrid weights, PaddedGrid variances)
    {
        float fade = (float)Math.Exp(-sizes.RowPixels / (25 + 1.8 * sizes.Deviation));
        float* errors = stackalloc float[Strip], start = stackalloc float[Strip];
        new Span<float>(variances[0] + left, count).CopyTo(new Span<float>(errors, count));
        new Span<float>(start, Strip).Clear();
        for (int y = 0; y < sizes.Height; y++)
        {
            float* band = Band[y] + left, weight = weights[y] + left, variance = variances[y] + left, stripes = Stripes[y] + left, before = y > 0 ? Stripes[y - 1] + left : start;
            for (nint x = 0; x < count; x += Lanes.Count)
            {
                // The small number keeps a fading stripe from the subnormal numbers, which are slow.
                Vector<float> carried = fade * Vector.Load(errors + x), error = fade * carried + (1 - fade * fade) * Vector.Load(variance + x);
                Vector<float> guess = fade * Vector.Load(before + x) + new Vector<float>(1e-12f), after = error / (Vector<float>.One + error * Vector.Load(weight + x));
                (guess + after * Vector.Load(weight + x) * (Vector.Load(band + x) - guess)).Store(stripes + x);
                (carried / error).Store(variance + x);
                after.Store(errors + x);
            }
        }

        for (int y = sizes.Height - 2; y >= 0; y--)
        {
            float* stripes = Stripes[y] + left, below = Stripes[y + 1] + left, gain = variances[y + 1] + left;
            for (nint x = 0; x < count; x += Lanes.Count)
            {
                (Vector.Load(stripes + x) + Vector.Load(gain + x) * (Vector.Load(below + x) - fade * Vector.Load(stripes + x))).Store(stripes + x);
            }
        }
    }

    /// <summary>An octave's grid, the pixels across and along the rays in one of its cells, and the standard deviation across its stripes.</summary>
    internal readonly record struct Sizes(int Width, int Height, int ColumnPixels, int RowPixels, double Deviation)
    {
        /// <summary>Whether it is the upper half of the pyramid's first band, and so has the next octave's grid.</summary>
        public bool IsFinest => Deviation < 1;

        /// <summary>Cells get wider until they are square, and then grow both ways.</summary>
        public int RowsInNext => !IsFinest && ColumnPixels >= RowPixels ? 2 : 1;

        public Sizes Next => IsFinest ? this with { Deviation = 2 * Deviation }
            : new((Width + 1) / 2, (Height + RowsInNext - 1) / RowsInNext, 2 * ColumnPixels, RowsInNext * RowPixels, 2 * Deviation);
    }
}
