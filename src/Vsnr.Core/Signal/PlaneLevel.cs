using System.Runtime.CompilerServices;

namespace Vsnr.Signal;

/// <summary>A plane's signal in three numbers, from short pieces of a few rows. All are 0 if no pixel counts.</summary>
/// <param name="Brightness">The mean.</param>
/// <param name="Contrast">The standard deviation of the pieces' means.</param>
/// <param name="Grain">What the contrast would be if the plane held only its noise from pixel to pixel.</param>
internal readonly record struct PlaneLevel(double Brightness, double Contrast, double Grain)
{
    /// <summary>The rows that tell whether a plane recorded anything.</summary>
    public const int UsualRows = 24;

    private const int Piece = 8;

    public static PlaneLevel Of(Problem planes, int z, int mostRows = UsualRows)
    {
        (int width, int height, _) = planes.Shape;
        RowReader reader = new(width);
        double[] row = reader.NewRow();
        (int rows, int piece) = (Math.Min(height, mostRows), Math.Min(width, Piece));
        List<double> means = new(rows * (width / piece)), steps = new(means.Capacity);
        for (int i = 0; i < rows; i++)
        {
            reader.ReadSignalOrNaN(planes, z, (int)((2L * i + 1) * height / (2 * rows)), row);
            Gather(row.AsSpan(0, width), piece, means, steps);
        }

        if (means.Count == 0)
        {
            return default;
        }

        double first = means[0], mean = first + means.Sum(value => (value - first) / means.Count), root = Math.Sqrt(means.Count);
        return new PlaneLevel(mean, Magnitude.NormOf([.. means.Select(value => value - mean)]) / root, Magnitude.NormOf([.. steps]) / root / Math.Sqrt(2 * piece));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(ReadOnlySpan<double> row, int piece, List<double> means, List<double> steps)
    {
        for (int x = 0; x + piece <= row.Length; x += piece)
        {
            double sum = 0;
            foreach (double value in row.Slice(x, piece))
            {
                sum += value;
            }

            if (double.IsFinite(sum))
            {
                means.Add(sum / piece);
                steps.Add(row[x + piece / 2] - row[x + (piece - 1) / 2]);
            }
        }
    }
}
