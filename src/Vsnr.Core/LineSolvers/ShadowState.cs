using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>The grids of the <see cref="ShadowSolver"/>, and the way from one <see cref="ShadowLevel"/> to the next. A level uses their first rows.</summary>
internal sealed unsafe class ShadowState
{
    private const int StripColumns = 256;

    private readonly RealGrid stripes;
    private readonly RealGrid zeros;
    private RealGrid values;
    private Extent[] extents = [];
    private int z;

    public ShadowState(Shape plane, int pool, double width, Arena arena)
    {
        (Plane, Pool, Blur, Columns) = (plane, pool, new CrossBlur(width, plane.Width), Lanes.RoundUp(plane.Width, Lanes.Widest));
        Grid = plane with { Height = (plane.Height + pool - 1) / pool };
        stripes = new(Grid with { Width = Columns + 2 * Blur.Margin }, arena);
        (Across, Along, Sources) = (new(Grid, arena), new(Grid, arena), new(Grid, arena));

        // A coarser level leaves the lower half free, and keeps its signal there.
        Right = new(Grid with { Height = Grid.Height + 1 }, arena);
        zeros = new(Grid with { Height = 1 }, arena);
    }

    public Shape Plane { get; }

    /// <summary>The rows of the plane in one row of the finest level.</summary>
    public int Pool { get; }

    /// <summary>The size of the finest level.</summary>
    public Shape Grid { get; }

    /// <summary>The width, in whole vectors.</summary>
    public int Columns { get; }

    public Extent Whole => new(0, Columns);

    public CrossBlur Blur { get; }

    public ShadowLevel Level { get; private set; }

    /// <summary>What the next sweep adds the relaxed gradient to, to get total variation's split plus its scaled dual.</summary>
    public RealGrid Across { get; }

    public RealGrid Along { get; }

    /// <summary>The split of λ plus its scaled dual.</summary>
    public RealGrid Sources { get; }

    /// <summary>The right-hand side of a step.</summary>
    public RealGrid Right { get; }

    public float* Zeros => zeros.Row(0);

    /// <summary>A row of c, between margins of zeros.</summary>
    public float* Stripes(int y) => stripes.Row(y) + Blur.Margin;

    /// <summary>A row of the level's signal, NaN where it does not count.</summary>
    public float* Signal(int y) => Level.Pool == Pool ? FinestSignal(y) : Right.Row(Grid.Height - y);

    /// <summary>A row of the finest level's signal. It takes the place of the first row that it is the mean of.</summary>
    public float* FinestSignal(int y) => values.Row(z, y * Pool);

    /// <summary>The columns in which the pixels of some rows of the level can move c. Oblique stripes leave half of the grid empty.</summary>
    public Extent Filled(int top, int end)
    {
        int ratio = Level.Pool / Pool;
        Extent[] rows = extents[(top * ratio)..Math.Min(extents.Length, end * ratio)];
        int left = Math.Max(0, rows.Min(row => row.Left) - Blur.Margin);
        return new(left, Math.Clamp(rows.Max(row => row.Right) + Blur.Margin, left, Columns));
    }

    /// <summary>Begins with no stripes in a plane, and uses the plane up.</summary>
    public void Start(RealGrid planes, int plane, ShadowLevel level, Team team)
    {
        (values, z, Level, extents) = (planes, plane, level, new Extent[Grid.Height]);
        Bands.ForRows(Grid with { Height = level.Height }, team, row =>
        {
            int y = (int)row, ratio = level.Pool / Pool;
            RowPool.Mean(values, z, y * level.Pool, level.Pool, Signal(y));
            for (int i = y * ratio; i < Math.Min(Grid.Height, (y + 1) * ratio); i++)
            {
                RowPool.Mean(values, z, i * Pool, ratio > 1 ? Pool : 1, FinestSignal(i));
                extents[i] = Counting(FinestSignal(i));
            }

            Array.ForEach([stripes, Across, Along, Sources], grid => grid.WholeRow(row).Clear());
        });
    }

    /// <summary>Goes on to a finer level. Each stripe starts in the first of the rows that it was pooled from, and may move to the others.</summary>
    public void Refine(ShadowLevel finer, ShadowWeights weights, float radius, Team team)
    {
        ShadowLevel coarser = Level;
        team.ForApart((Columns + StripColumns - 1) / StripColumns, (strip, _) => Spread(strip * StripColumns, coarser, finer, weights, radius));
        Level = finer;
    }

    /// <summary>Replaces the plane by its noise.</summary>
    public void WriteNoise(Team team) => Bands.ForRows(Plane, team, y =>
        Blur.Add(Zeros, MathF.Pow(Level.Fade, (y % Level.Pool - (Level.Pool - 1) / 2f) / Level.Pool), Stripes((int)y / Level.Pool), values.Row(z, (int)y), Whole));

    private Extent Counting(float* row)
    {
        bool IsEmpty(int x) => !new ReadOnlySpan<float>(row + x, Lanes.Widest).ContainsAnyExcept(float.NaN);

        (int left, int right) = (0, Columns);
        for (; left < Columns && IsEmpty(left); left += Lanes.Widest)
        {
        }

        for (; right > 0 && IsEmpty(right - Lanes.Widest); right -= Lanes.Widest)
        {
        }

        return new(left, right);
    }

    /// <summary>Works upwards, so that no row is overwritten before it has been read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int left, ShadowLevel coarser, ShadowLevel finer, ShadowWeights weights, float radius)
    {
        (int ratio, int end) = (coarser.Pool / finer.Pool, Math.Min(Columns, left + StripColumns));
        float Share(int y) => MathF.Pow(finer.Fade, y % ratio - (ratio - 1) / 2f);
        for (int y = finer.Height - 1; y >= 0; y--)
        {
            int from = y / ratio;
            float* stripe = Stripes(from), before = Stripes(Math.Max(0, y - 1) / ratio), sums = Sources.Row(from), alphas = weights.OfSources(from * coarser.Pool);
            float* newStripe = Stripes(y), newSums = Sources.Row(y);
            Vector<float> share = new(Share(y)), kept = new(finer.FadeAt(y) * Share(Math.Max(0, y - 1))), bound = new(radius * coarser.BoundAt(from)),
                rescale = new(finer.BoundAt(y) / coarser.BoundAt(from) * (from == 0 && y > 0 ? ShadowLevel.Outside : 1));
            for (int x = left; x < end; x += Lanes.Count)
            {
                Vector<float> value = Vector.Load(stripe + x) * share, limit = bound * Vector.Load(alphas + x);
                (value - kept * Vector.Load(before + x) + rescale * Vector.ClampNative(Vector.Load(sums + x), -limit, limit)).Store(newSums + x);
                value.Store(newStripe + x);
            }

            Across.WholeRow(from)[left..end].CopyTo(Across.WholeRow(y)[left..]);
            Along.WholeRow(from)[left..end].CopyTo(Along.WholeRow(y)[left..]);
        }
    }
}
