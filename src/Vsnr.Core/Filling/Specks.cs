using Vsnr.Signal;

namespace Vsnr.Filling;

/// <summary>
/// Clipped pixels that have recorded ones close by on both sides, across the stripes. A stripe pushed them over the limit, and they
/// would stay there while the rest of their line is cleaned.
/// </summary>
internal sealed class Specks
{
    private const int Widest = 3;

    private readonly Shape shape;

    // For each pixel: 1 if it is clipped high, -1 if low, 0 if it is recorded, and Absent if it does not count.
    private const sbyte Absent = 2;
    private readonly sbyte[][] sides;

    public Specks(Problem planes, int z, Blanks blanks)
    {
        shape = planes.Shape;
        sides = new sbyte[shape.Height][];
        RowReader reader = new(shape.Width);
        (double low, double high) = (blanks.ClipLow ?? double.NegativeInfinity, blanks.ClipHigh ?? double.PositiveInfinity);
        for (int y = 0; y < shape.Height; y++)
        {
            reader.Read(planes with { Domain = default }, z, y);
            sides[y] = new sbyte[shape.Width];
            for (int x = 0; x < shape.Width; x++)
            {
                double value = reader.Values[x];
                sides[y][x] = value >= high ? (sbyte)1 : value <= low ? (sbyte)-1 : double.IsNaN(value) ? Absent : (sbyte)0;
            }
        }
    }

    /// <summary>The columns of a row's specks, under stripes that run down the columns or along the rows.</summary>
    public int[] In(int y, bool columns) => sides[y].AsSpan().ContainsAny((sbyte)1, (sbyte)-1)
        ? [.. Enumerable.Range(0, shape.Width).Where(x => sides[y][x] is 1 or -1 && Run(x, y, columns, -1) + Run(x, y, columns, 1) < Widest)]
        : [];

    public IEnumerable<Hole> Holes(bool columns) => Hole.Gather(shape, y => In(y, columns), box =>
        new Hole(box, columns ? 90 : 0) { Beyond = [.. sides[box.Top..box.Bottom].SelectMany(row => row[box.Left..box.Right])] });

    /// <summary>The clipped pixels that follow one on a side, up to a recorded one; too many if there is none.</summary>
    private int Run(int x, int y, bool columns, int step)
    {
        for (int run = 0; run < Widest; run++)
        {
            (x, y) = columns ? (x + step, y) : (x, y + step);
            if (x < 0 || y < 0 || x == shape.Width || y == shape.Height)
            {
                break;
            }

            if (sides[y][x] == 0)
            {
                return run;
            }
        }

        return Widest;
    }
}
