using System.Drawing;
using Vsnr.Signal;

namespace Vsnr.Filling;

/// <summary>The holes that lost rows or columns leave in a plane, each with what the next frames show there.</summary>
internal sealed class LostLines
{
    // A dark band at the border that is wider than this is padding.
    private const int WidestAtBorder = 3;

    private readonly Shape shape;
    private readonly bool columns;
    private readonly LostRows rows;
    private readonly List<LostBand> bands;

    public LostLines(Problem planes, int z, bool columns, double level)
    {
        (shape, this.columns) = (planes.Shape, columns);
        rows = new LostRows(columns ? planes.View(image => image.Transposed()) : planes, z);
        bands = rows.Find(level);
    }

    private int Count => columns ? shape.Width : shape.Height;

    /// <summary>What may be lost, as far as the plane alone can tell: all bands but dark ones at the border.</summary>
    public IEnumerable<Hole> Suspects() => bands.Where(band => !band.IsAtBorder(Count) || rows.IsBright(band)).Select(band => HoleOf(band, []));

    /// <param name="neighbours">The next frames. They are only asked for if a line is lost.</param>
    public IEnumerable<Hole> Holes(IEnumerable<LostLines> neighbours)
    {
        LostLines[] frames = bands.Count == 0 ? [] : [.. neighbours];
        return bands.Where(band => !band.IsAtBorder(Count) || band.Runs.Length <= WidestAtBorder || rows.IsFlash(band, frames.Select(frame => frame.rows)))
            .Select(band => HoleOf(band, frames));
    }

    private Hole HoleOf(LostBand band, LostLines[] frames)
    {
        Rectangle gaps = Rectangle.FromLTRB(band.Start, band.First - Math.Max(1, band.Above), band.Stop, band.End + Math.Max(1, band.Below));
        Hole hole = new(Hole.Around(Turned(gaps), shape), columns ? 90 : 0);
        Visit(hole, (i, x, y, value) => hole.Lost[i] = band.Holds(x, y, value));

        // A flaw that is blurred from line to line reaches into the next planes too, even where they are not lost.
        hole.Guide = frames.Length == 0 || band.IsBlurred ? null : MeanOf(frames, hole);
        return hole;
    }

    private static double[] MeanOf(LostLines[] frames, Hole hole)
    {
        (double[] sums, int[] counts) = (new double[hole.Lost.Length], new int[hole.Lost.Length]);
        foreach (LostLines frame in frames)
        {
            Rectangle box = frame.Turned(hole.Box);
            LostBand[] near = [.. frame.bands.Where(band => band.First - band.Above <= box.Bottom && band.End + band.Below >= box.Top)];
            frame.Visit(hole, (i, x, y, value) =>
            {
                if (!double.IsNaN(value) && !Array.Exists(near, band => band.Holds(x, y, value)))
                {
                    (sums[i], counts[i]) = (sums[i] + value, counts[i] + 1);
                }
            });
        }

        return [.. sums.Zip(counts, (sum, count) => sum / count)];
    }

    private Rectangle Turned(Rectangle box) => columns ? new(box.Y, box.X, box.Height, box.Width) : box;

    /// <summary>Calls visit(index in the hole, place along the line, line, value) for each pixel of a hole's box.</summary>
    private void Visit(Hole hole, Action<int, int, int, double> visit)
    {
        Rectangle box = Turned(hole.Box);
        for (int line = box.Top; line < box.Bottom; line++)
        {
            ReadOnlySpan<double> values = rows.Row(line);
            for (int x = box.Left; x < box.Right; x++)
            {
                visit(columns ? hole.IndexOf(line, x) : hole.IndexOf(x, line), x, line, values[x]);
            }
        }
    }
}
