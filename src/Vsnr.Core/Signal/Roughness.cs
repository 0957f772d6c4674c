namespace Vsnr.Signal;

/// <summary>The usual size of a signal's differences.</summary>
/// <param name="Step">The first difference along the calmer axis, which stripes along an axis leave alone.</param>
/// <param name="DetailX">The third difference along x, which holds little but the finest detail.</param>
/// <param name="DetailY">That along y.</param>
internal readonly record struct Roughness(double Step, double DetailX, double DetailY)
{
    private const int Strips = 48;
    private const int InStrip = 128;

    public static Roughness Of(Problem planes)
    {
        (int width, int height, int depth) = planes.Shape;
        RowReader reader = new(width);
        double[][] rows = [reader.NewRow(), reader.NewRow(), reader.NewRow(), reader.NewRow()];
        List<double>[] sizes = [[], [], [], []];
        for (int strip = 0; strip < Strips; strip++)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                reader.ReadSignalOrNaN(planes, strip % depth, (int)(strip * 0.618034 % 1 * (height - 3)) + i, rows[i]);
            }

            double[] top = rows[0];
            for (int x = strip % 2; x + 3 < width; x += (width / InStrip) | 1)
            {
                sizes[0].Add(top[x + 1] - top[x]);
                sizes[1].Add(rows[1][x] - top[x]);
                sizes[2].Add(top[x + 3] - top[x] - 3 * (top[x + 2] - top[x + 1]));
                sizes[3].Add(rows[3][x] - top[x] - 3 * (rows[2][x] - rows[1][x]));
            }
        }

        return new Roughness(Math.Min(Usual(sizes[0]), Usual(sizes[1])), Usual(sizes[2]), Usual(sizes[3]));
    }

    /// <summary>A mean that edges do not raise. Unlike a median, it does not jump from one grey level to the next.</summary>
    public static double Usual(List<double> differences)
    {
        (double[] sizes, int count, double sum) = (new double[differences.Count + 1], 0, 0);
        foreach (double difference in differences)
        {
            sizes[count] = Math.Abs(difference);
            count += double.IsFinite(difference) ? 1 : 0;
        }

        double most = Statistics.QuantileInPlace(sizes.AsSpan(0, count), 0.8);
        foreach (double difference in differences)
        {
            sum += double.IsFinite(difference) ? double.MinNative(Math.Abs(difference), most) : 0;
        }

        return sum / Math.Max(1, count);
    }
}
