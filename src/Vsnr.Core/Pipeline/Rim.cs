using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>
/// The pixels just inside the edge of a selection. A selected band that kept its mean would spread a broad stripe over its
/// whole width, and stand out as a slab with a step on each side. Its rim shows by how much.
/// </summary>
internal sealed class Rim
{
    // Enough lines that ordinary stripes seldom all have one sign, and few enough to lie beside a band that was selected with some room.
    private const int Depth = 4;

    // The share of the rim that may disagree about a step, such as where the stripe itself crosses it.
    private const double Dissent = 0.1;

    private readonly Image mask;

    private Rim(Image mask) => this.mask = mask;

    /// <summary>Null unless the mask selects the smaller part of the image. The larger part is what sets the brightness.</summary>
    public static Rim? Of(Image? mask)
    {
        if (mask is null)
        {
            return null;
        }

        (double[] row, long selected) = (new double[mask.Shape.Width], 0);
        for (int i = 0; i < mask.Shape.Depth * mask.Shape.Height; i++)
        {
            mask.ReadRow(i / mask.Shape.Height, i % mask.Shape.Height, row);
            selected += row.Length - row.AsSpan().Count(0.0);
        }

        return 2 * selected < (long)mask.Shape.Width * mask.Shape.Height * mask.Shape.Depth ? new Rim(mask) : null;
    }

    /// <summary>The median of the noise on the rim, if nearly all of it has one sign; or else 0.</summary>
    public static double Step(IEnumerable<double> noise)
    {
        double[] sorted = [.. noise.Order()];
        int aside = (int)(Dissent * sorted.Length);
        return sorted.Length > 0 && (sorted[aside] > 0 || sorted[^(aside + 1)] < 0) ? sorted[sorted.Length / 2] : 0;
    }

    /// <summary>Adds the noise of a row's pixels that count and lie on the rim.</summary>
    public void Collect(int z, int y, NoiseRows rows, int parts, List<double> noise)
    {
        (int width, int height) = (mask.Shape.Width, mask.Shape.Height);
        double[][] near = [.. new[] { y, Math.Max(y - Depth, 0), Math.Min(y + Depth, height - 1) }.Select(Row)];
        for (int x = 0; x < width; x++)
        {
            bool besideEdge = near[0][Math.Max(x - Depth, 0)] == 0 || near[0][Math.Min(x + Depth, width - 1)] == 0;
            bool aboveOrBelowEdge = near[1][x] == 0 || near[2][x] == 0;
            if (rows.Reader.Counts[x] > 0 && (besideEdge || aboveOrBelowEdge))
            {
                noise.Add(rows.Parts.Take(parts).Sum(part => part[x]));
            }
        }

        double[] Row(int at)
        {
            double[] row = new double[width];
            mask.ReadRow(z, at, row);
            return row;
        }
    }
}
