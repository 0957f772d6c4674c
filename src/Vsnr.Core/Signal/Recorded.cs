using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;

namespace Vsnr.Signal;

/// <summary>A problem whose mask also leaves out the <see cref="Blanks"/>: padding, clipped pixels and the empty field.</summary>
internal sealed class Recorded : IDisposable
{
    /// <summary>A pixel is in the empty field by the mean of the square of this side around it, which sees through the read noise.</summary>
    public const int Side = 5;

    // What the mask holds besides 0 and 1 while it is made: a pixel with the padding's value, and one of those that reaches the border.
    private const byte LikePadding = 2;
    private const byte Padding = 3;

    private readonly Arena? arena;

    public Recorded(Problem problem, Blanks blanks, Team team)
    {
        Problem = problem;
        if (blanks == default)
        {
            return;
        }

        arena = Arena.AllocateImage(PixelType.UInt8, problem.Shape, out Image mask);
        Problem = problem with { Mask = mask };
        try
        {
            var markers = new Marker?[team.Size];
            Bands.For(problem.Shape, team, (band, worker) => (markers[worker] ??= new Marker(new Problem(problem.Input, problem.Mask), blanks)).Mark(band, mask));
            team.For(blanks.Padding is null ? 0 : problem.Shape.Depth, (z, _) => ClearPadding(mask, z));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Problem Problem { get; }

    public void Dispose() => arena?.Dispose();

    /// <summary>Walks in from each border along the rows and columns, as far as the padding goes. Pixels further in that have its value count.</summary>
    private static void ClearPadding(Image mask, int z)
    {
        (int width, int height, _) = mask.Shape;
        bool[] open = new bool[width];
        for (int pass = 0; pass < 2; pass++)
        {
            Array.Fill(open, true);
            for (int i = 0; i < height; i++)
            {
                Span<byte> row = mask.Row<byte>(z, pass == 0 ? i : height - 1 - i);
                if (!row.ContainsAny(LikePadding, Padding) && !open.Contains(true))
                {
                    continue;
                }

                (int first, int last) = (row.IndexOf((byte)1), row.LastIndexOf((byte)1));
                for (int x = 0; x < width; x++)
                {
                    open[x] &= row[x] != 1;
                    row[x] = row[x] >= LikePadding && (open[x] || x < first || x > last) ? Padding : row[x];
                }

                row.Replace(Padding, pass == 0 ? Padding : (byte)0);
            }
        }
    }

    /// <summary>One thread's rows for writing the mask.</summary>
    private sealed class Marker
    {
        private readonly Problem problem;
        private readonly Blanks blanks;
        private readonly RowReader reader;
        private readonly double[] marks, sums;

        // The pixels of the last few rows, with NaN where they do not count. Row y is at y modulo their number.
        private readonly double[][] rows;

        public Marker(Problem problem, Blanks blanks)
        {
            (this.problem, this.blanks, reader) = (problem, blanks, new RowReader(problem.Shape.Width));
            marks = reader.NewRow();
            (sums, rows) = (new double[marks.Length + Side], [.. Enumerable.Range(0, blanks.Empty is null ? 1 : Side).Select(_ => reader.NewRow())]);
        }

        public void Mark(Band band, Image mask)
        {
            for (int y = band.First, next = y - rows.Length / 2; y < band.First + band.Count; y++)
            {
                for (; next <= y + rows.Length / 2; next++)
                {
                    Read(band.Z, next, rows[(next + Side) % rows.Length]);
                }

                if (blanks.Empty is { } empty)
                {
                    SumExcess(y, new Vector<double>(empty));
                }

                Judge(rows[y % rows.Length]);
                mask.WriteRow(band.Z, y, marks);
            }
        }

        private void Read(int z, int y, double[] row)
        {
            if (y >= 0 && y < problem.Shape.Height)
            {
                reader.ReadSignalOrNaN(problem, z, y, row);
                return;
            }

            Array.Fill(row, double.NaN);
        }

        /// <summary>Sums down the columns what the pixels around a row exceed a level by.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private unsafe void SumExcess(int y, Vector<double> level)
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            static Vector<double> Excess(double* pixels, Vector<double> level) => Vector.AndNot(Vector.Load(pixels) - level, Vector.IsNaN(Vector.Load(pixels)));

            fixed (double* a = rows[y % Side], b = rows[(y + 1) % Side], c = rows[(y + 2) % Side], d = rows[(y + 3) % Side], e = rows[(y + 4) % Side], sum = &sums[Side / 2])
            {
                for (nint x = 0, end = marks.Length; x < end; x += Vector<double>.Count)
                {
                    (Excess(a + x, level) + Excess(b + x, level) + Excess(c + x, level) + Excess(d + x, level) + Excess(e + x, level)).Store(sum + x);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private unsafe void Judge(double[] row)
        {
            Vector<double> low = new(blanks.ClipLow ?? double.NegativeInfinity), high = new(blanks.ClipHigh ?? double.PositiveInfinity), padding = new(blanks.Padding ?? double.NaN);
            fixed (double* values = row, excess = sums, target = marks)
            {
                bool hasField = blanks.Empty is not null;
                for (nint x = 0, end = marks.Length; x < end; x += Vector<double>.Count)
                {
                    double* near = excess + x;
                    Vector<double> value = Vector.Load(values + x), around = !hasField ? Vector<double>.One
                        : Vector.Load(near) + Vector.Load(near + 1) + Vector.Load(near + 2) + Vector.Load(near + 3) + Vector.Load(near + 4);
                    Vector<double> kept = Vector.GreaterThan<double>(value, low) & Vector.LessThan<double>(value, high) & Vector.GreaterThan<double>(around, default);
                    (Vector.ConditionalSelect(Vector.Equals<double>(value, padding), new(LikePadding), Vector<double>.One) & kept).Store(target + x);
                }
            }
        }
    }
}
