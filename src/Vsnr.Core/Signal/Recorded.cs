using System.Numerics;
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
            Bands.For(problem.Shape, team, (band, _) => Mark(new Problem(problem.Input, problem.Mask), blanks, band, mask));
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

    private static void Mark(Problem problem, Blanks blanks, Band band, Image mask)
    {
        RowReader reader = new(problem.Shape.Width);
        double[] marks = reader.NewRow(), sums = new double[marks.Length + Side];
        double[][] excess = [.. Enumerable.Range(0, blanks.Empty is null ? 0 : Side).Select(_ => reader.NewRow())];
        Vector<double> low = new(blanks.ClipLow ?? double.NegativeInfinity), high = new(blanks.ClipHigh ?? double.PositiveInfinity),
            padding = new(blanks.Padding ?? double.NaN);
        for (int y = band.First, next = y - Side / 2; y < band.First + band.Count; y++)
        {
            for (; blanks.Empty is { } empty && next <= y + Side / 2; next++)
            {
                ReadExcess(reader, problem, band.Z, next, empty, excess[(next + Side) % Side]);
            }

            for (int x = 0; x < marks.Length && excess.Length > 0; x += Vector<double>.Count)
            {
                Vector<double> sum = default;
                for (int i = 0; i < Side; i++)
                {
                    sum += new Vector<double>(excess[(y + i) % Side], x);
                }

                sum.CopyTo(sums, x + Side / 2);
            }

            reader.Read(problem, band.Z, y);
            for (int x = 0; x < marks.Length; x += Vector<double>.Count)
            {
                Vector<double> value = new(reader.Values, x), around = excess.Length > 0 ? default : Vector<double>.One;
                for (int i = 0; i < excess.Length; i++)
                {
                    around += new Vector<double>(sums, x + i);
                }

                Vector<double> kept = Vector.GreaterThan<double>(value, low) & Vector.LessThan<double>(value, high) & Vector.GreaterThan<double>(around, default);
                Vector<double> mark = Vector.ConditionalSelect(Vector.Equals<double>(new(reader.Pixels, x), padding), new(LikePadding), Vector<double>.One);
                (mark & kept).CopyTo(marks, x);
            }

            mask.WriteRow(band.Z, y, marks);
        }
    }

    /// <summary>What a row's pixels exceed a level by; 0 outside the image and where they do not count.</summary>
    private static void ReadExcess(RowReader reader, Problem problem, int z, int y, double level, double[] excess)
    {
        Array.Clear(excess);
        if (y >= 0 && y < problem.Shape.Height)
        {
            reader.Read(problem, z, y);
            for (int x = 0; x < excess.Length; x += Vector<double>.Count)
            {
                Vector<double> value = new(reader.Values, x);
                Vector.AndNot(value - new Vector<double>(level), Vector.IsNaN(value)).CopyTo(excess, x);
            }
        }
    }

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
}
