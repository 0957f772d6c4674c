using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Pipeline;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>A copy of some planes' signal after a warp, in units of their typical gradient.</summary>
internal sealed class StraightView : IDisposable
{
    // Squares of three gradients this large still fit a float.
    private const float Farthest = 1e15f;

    private readonly Arena arena;
    private readonly PixelScale scale;
    private readonly Team team;
    private Arena? doubles;

    public StraightView(Problem planes, Warp warp, Team team)
    {
        (Warp, this.team) = (warp, team);
        scale = PixelScale.Probe(planes, false, new RowReader(planes.Shape.Width), team.Poll) ?? new PixelScale(0, 1);
        arena = Arena.Allocate(memory => new RealGrid(warp.Straight, memory), out RealGrid values);
        Values = values;
        if (warp.IsIdentity)
        {
            Load(planes, values);
            Bands.ForRows(Shape, team, row => values.WholeRow(row)[Shape.Width..].Fill(float.NaN));
            return;
        }

        using var memory = Arena.Allocate(room => new RealGrid(warp.Loaded, room), out RealGrid image);
        Load(planes, image);
        warp.Straighten(image, values, team);
    }

    public Warp Warp { get; }

    /// <summary>NaN where pixels do not count.</summary>
    public RealGrid Values { get; }

    public Shape Shape => Warp.Straight;

    /// <summary>What a value of 0 is in the signal.</summary>
    public double Centre => scale.Centre;

    /// <summary>What a value of 1 is in the signal.</summary>
    public double Unit => scale.Unit;

    /// <summary>With stripes of an angle down the columns.</summary>
    public static StraightView Along(Problem planes, double angle, Team team, double fan = 0) => new(planes, new Shear(planes.Shape, angle, fan), team);

    /// <summary>The middle of the planes, at most so many pixels a side.</summary>
    public static Problem Middle(Problem planes, int width, int height)
    {
        (width, height) = (Math.Min(width, planes.Shape.Width), Math.Min(height, planes.Shape.Height));
        return planes.Crop((planes.Shape.Width - width) / 2, (planes.Shape.Height - height) / 2, width, height);
    }

    /// <summary>As many of the middle planes as have so many pixels between them, and at least one.</summary>
    public static Problem Few(Problem planes, long pixels)
    {
        int count = (int)Math.Clamp(pixels * planes.Shape.Depth / planes.Shape.Count, 1, planes.Shape.Depth);
        return planes.Slab((planes.Shape.Depth - count) / 2, count);
    }

    /// <summary>The view in the signal's own unit, for the other stages to judge. It can be had once, and lasts as long as the view.</summary>
    public Problem ToProblem()
    {
        doubles = Arena.AllocateImage(PixelType.Float64, Shape, out Image pixels);
        return Straightened.ToProblem(Values, pixels, scale, team);
    }

    public void Dispose()
    {
        arena.Dispose();
        doubles?.Dispose();
    }

    private void Load(Problem planes, RealGrid grid)
    {
        int width = planes.Shape.Width;
        var scratch = new (RowReader Reader, float[] Rows)?[team.Size];
        Bands.For(planes.Shape, team, (band, worker) =>
        {
            (RowReader reader, float[] rows) = scratch[worker] ??= (new RowReader(width), new float[Warp.Transposed ? Bands.Rows * Bands.Pitch(width) : 0]);
            for (int i = 0; i < band.Count; i++)
            {
                Span<float> row = Warp.Transposed ? rows.AsSpan(i * Bands.Pitch(width)) : grid.WholeRow((long)band.Z * grid.Shape.Height + band.First + i);
                reader.ReadScaled(planes, band.Z, band.First + i, (scale.Centre, scale.Unit, Farthest), row);
            }

            if (Warp.Transposed)
            {
                Bands.Store(rows, band, width, grid, transposed: true);
            }
        });
    }
}
