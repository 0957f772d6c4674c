using static System.FormattableString;

namespace Vsnr.Review;

/// <summary>The pictures and curves of a <see cref="Page"/>.</summary>
internal static class Drawing
{
    private const int CurveWidth = 240;
    private const int CurveHeight = 44;

    /// <summary>One of the three thumbnails as an address that holds it, from every <paramref name="step"/>th pixel.</summary>
    /// <remarks>It is a BMP file, which needs no compressor. Photon noise would leave one little to gain.</remarks>
    public static string Picture(Thumbnails shown, int index, int step)
    {
        const int FileHeader = 14, ImageHeader = 40, Greys = 256;
        (int width, int height) = ((shown.Width + step - 1) / step, (shown.Height + step - 1) / step);
        int pitch = (width + 3) / 4 * 4, start = FileHeader + ImageHeader + 4 * Greys;
        using MemoryStream file = new();
        using BinaryWriter writer = new(file);
        writer.Write("BM"u8);

        // A negative height puts the top row first. The next number is one plane of 8 bits.
        int[] header = [start + pitch * height, 0, start, ImageHeader, width, -height, 1 | 8 << 16, 0, 0, 0, 0, Greys, 0];
        Array.ForEach([.. header, .. Enumerable.Range(0, Greys).Select(grey => grey * 0x010101)], writer.Write);
        byte[] row = new byte[pitch];
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                row[x] = shown.Greys[(index * shown.Height + y * step) * shown.Width + x * step];
            }

            writer.Write(row);
        }

        return "data:image/bmp;base64," + Convert.ToBase64String(file.GetBuffer(), 0, (int)file.Length);
    }

    /// <summary>Figures through a stack on one scale, as SVG with a caption. Where planes share a point, it shows their highest.</summary>
    public static string Curves(Row row, string caption, double leastTop, params (string Style, Func<PlaneFigures, double> Figure)[] curves)
    {
        double top = Math.Max(leastTop, curves.Max(curve => row.Planes.Values.Max(curve.Figure)));
        IEnumerable<string> Points(Func<PlaneFigures, double> figure) => row.Planes
            .GroupBy(plane => (long)plane.Key * CurveWidth / Math.Max(1, row.Depth - 1), plane => figure(plane.Value))
            .Select(point => Invariant($"{point.Key},{(top > 0 ? CurveHeight * (1 - point.Max() / top) : CurveHeight):0.#}"));
        string lines = string.Concat(curves.Select(curve => $"<polyline class={curve.Style} points=\"{string.Join(' ', Points(curve.Figure))}\"/>"));
        return Invariant($"<figure><svg width={CurveWidth} height={CurveHeight}>{lines}</svg><figcaption>{caption}, 0 to {PlaneFigures.Short(top)}</figcaption></figure>");
    }
}
