using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Signal;

/// <summary>Walks an image in bands of rows, the unit in which pixels are moved to and from a grid that may be transposed.</summary>
internal static unsafe class Bands
{
    public const int Rows = Lanes.Widest;

    public static int Count(Shape shape) => checked(PerPlane(shape) * shape.Depth);

    /// <summary>Runs body(band, worker) for each band of an image.</summary>
    public static void For(Shape shape, Team team, Action<Band, int> body) =>
        team.ForApart(Count(shape), (index, worker) =>
        {
            int first = index % PerPlane(shape) * Rows;
            body(new Band(index, index / PerPlane(shape), first, Math.Min(Rows, shape.Height - first)), worker);
        });

    /// <summary>Runs body(row) for each row of a grid, counted through all planes.</summary>
    public static void ForRows(Shape grid, Team team, Action<long> body) =>
        team.ForApart((int)((grid.Rows + Rows - 1) / Rows), (task, _) =>
        {
            for (long row = (long)task * Rows; row < Math.Min((task + 1L) * Rows, grid.Rows); row++)
            {
                body(row);
            }
        });

    /// <summary>The floats from one row of a band's buffer to the next.</summary>
    public static int Pitch(int width) => Lanes.RoundUp(width, Lanes.Widest) | Lanes.Widest;

    /// <summary>Copies a band of image rows from a buffer to its place in the grid.</summary>
    public static void Store(float[] buffer, Band band, int width, RealGrid grid, bool transposed)
    {
        if (transposed)
        {
            fixed (float* rows = buffer)
            {
                Lanes.Transpose(rows, Pitch(width), grid.Row(band.Z, 0) + band.First, grid.Pitch, band.Count, width);
            }

            return;
        }

        for (int i = 0; i < band.Count; i++)
        {
            buffer.AsSpan(i * Pitch(width), width).CopyTo(grid.Values(band.Z, band.First + i));
        }
    }

    /// <summary>Undoes <see cref="Store"/>.</summary>
    public static void Fetch(RealGrid grid, bool transposed, Band band, int width, float[] buffer)
    {
        if (transposed)
        {
            fixed (float* rows = buffer)
            {
                Lanes.Transpose(grid.Row(band.Z, 0) + band.First, grid.Pitch, rows, Pitch(width), width, band.Count);
            }

            return;
        }

        for (int i = 0; i < band.Count; i++)
        {
            grid.Values(band.Z, band.First + i)[..width].CopyTo(buffer.AsSpan(i * Pitch(width)));
        }
    }

    /// <summary>Copies a grid that may be transposed to one that is not.</summary>
    public static void Copy(RealGrid source, bool transposed, RealGrid target, Team team) => For(target.Shape, team, (band, _) =>
    {
        float[] rows = new float[Rows * Pitch(target.Shape.Width)];
        Fetch(source, transposed, band, target.Shape.Width, rows);
        Store(rows, band, target.Shape.Width, target, transposed: false);
    });

    private static int PerPlane(Shape shape) => (shape.Height + Rows - 1) / Rows;
}

/// <summary><paramref name="Count"/> rows of plane <paramref name="Z"/>, from row <paramref name="First"/> on.</summary>
internal readonly record struct Band(int Index, int Z, int First, int Count);
