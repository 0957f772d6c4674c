using System.Numerics;
using System.Runtime.InteropServices;
using Vsnr.Execution;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>A plane that is read row by row, NaN where pixels do not count.</summary>
/// <param name="Width">Its columns.</param>
/// <param name="Height">Its rows.</param>
/// <param name="Read">Writes a row to the start of a span that is padded to whole vectors. It is also told the worker.</param>
internal sealed record PlaneRows(int Width, int Height, PlaneRows.Reader Read)
{
    public delegate void Reader(int y, int worker, Span<float> row);

    /// <summary>The pixels across the seams that run down the columns, or else along the rows.</summary>
    public int Across(bool turned) => turned ? Height : Width;
}

/// <summary>The means of a plane's rectangles, turned so that the seams in question run down the columns.</summary>
/// <param name="Rows">The means; NaN where fewer than half of the pixels count.</param>
/// <param name="Bin">The pixels of a cell across the seams.</param>
/// <param name="Pool">Its pixels along them.</param>
internal sealed record Cells(float[][] Rows, int Bin, int Pool)
{
    public int Width => Rows[0].Length;

    /// <summary>Pixels that do not fill a last cell are left out.</summary>
    public static Cells Of(PlaneRows plane, bool turned, int bin, int pool, Team team)
    {
        (bin, pool) = (Math.Clamp(bin, 1, plane.Across(turned)), Math.Clamp(pool, 1, plane.Across(!turned)));
        (int wide, int high) = turned ? (pool, bin) : (bin, pool);
        (int columns, int padded) = (plane.Width / wide, Lanes.RoundUp(plane.Width, Lanes.Widest));
        float[][] means = new float[plane.Height / high][];
        float[]?[] scratch = new float[team.Size][];
        team.For(means.Length, (i, worker) =>
        {
            Span<float> all = scratch[worker] ??= new float[3 * padded], row = all[..padded], sums = all.Slice(padded, padded), counts = all[(2 * padded)..];
            all[padded..].Clear();
            for (int y = i * high; y < (i + 1) * high; y++)
            {
                plane.Read(y, worker, row);
                Add(row, sums, counts);
            }

            means[i] = Means(sums, counts, columns, wide, high);
        });
        return new Cells(turned ? Transposed(means) : means, bin, pool);
    }

    /// <summary>Larger cells, each of so many of these across and along the seams.</summary>
    public Cells Coarser(int bin, int pool, Team team) =>
        Of(new PlaneRows(Width, Rows.Length, (y, _, row) => Rows[y].CopyTo(row)), turned: false, bin, pool, team) is var coarse
            ? coarse with { Bin = coarse.Bin * Bin, Pool = coarse.Pool * Pool } : this;

    private static void Add(Span<float> row, Span<float> sums, Span<float> counts)
    {
        Span<Vector<float>> values = MemoryMarshal.Cast<float, Vector<float>>(row), total = MemoryMarshal.Cast<float, Vector<float>>(sums),
            number = MemoryMarshal.Cast<float, Vector<float>>(counts);
        for (int i = 0; i < values.Length; i++)
        {
            Vector<float> counted = Vector.Equals<float>(values[i], values[i]);
            total[i] += values[i] & counted;
            number[i] += Vector<float>.One & counted;
        }
    }

    private static float[] Means(Span<float> sums, Span<float> counts, int columns, int wide, int high)
    {
        float[] means = new float[columns];
        for (int i = 0; i < columns; i++)
        {
            (float sum, float count) = (0, 0);
            for (int x = i * wide; x < (i + 1) * wide; x++)
            {
                (sum, count) = (sum + sums[x], count + counts[x]);
            }

            means[i] = 2 * count < wide * high ? float.NaN : sum / count;
        }

        return means;
    }

    private static float[][] Transposed(float[][] rows)
    {
        float[][] columns = [.. rows[0].Select(_ => new float[rows.Length])];
        for (int y = 0; y < rows.Length; y++)
        {
            for (int x = 0; x < columns.Length; x++)
            {
                columns[x][y] = rows[y][x];
            }
        }

        return columns;
    }
}
